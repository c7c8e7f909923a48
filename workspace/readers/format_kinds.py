"""The kinds of line in the table of formats, by what their reader is given."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from engine.stock import Stock
from workspace.readers.collector import Collector
from workspace.readers.contract import File
from workspace.readers.r.objects import RObject
from workspace.readers.tables.grid import Grid
from workspace.readers.tables.table import Table


@dataclass(frozen=True)
class FileSet:
    """Files that make a stock only together. `read` is given all that match, once.

    Any files that it returns are of no set after all, and are read one by one.
    """

    matches: Callable[[File], bool]
    read: Callable[[Sequence[File], Collector], Sequence[File] | None]
    # The paths on disk that a named file brings with it.
    brings: Callable[[File], list[Path]] = lambda file: []


@dataclass(frozen=True)
class Companion:
    """A file that adds to the stock of another file. `attach` refuses a stock that it misfits."""

    matches: Callable[[File], bool]
    attach: Callable[[Stock, File, Collector], Stock]
    # The name, in lower case, under which a named file would have it beside it on disk.
    name_beside: Callable[[File], str | None]


@dataclass(frozen=True)
class RunFolder:
    """A model's working folder. `wanted` drops the inputs and logs from a list of its files."""

    wanted: Callable[[list[str]], list[str]]


@dataclass(frozen=True)
class Database:
    """Tables that are known by name, as sheets or as R objects. `main` must be among them."""

    main: str
    tables: Sequence[str]
    read: Callable[[Mapping[str, Table], Collector], None]
    # Of an archive's files, those that hold the database, if any does.
    in_archive: Callable[[list[str]], list[str]]


@dataclass(frozen=True)
class TextFormat:
    """A text that is not a table."""

    matches: Callable[[str], bool]
    read: Callable[[str, File, Collector], None]


@dataclass(frozen=True)
class Markup:
    """A text that has tables in it. `cells` is given the file's name, for its errors."""

    matches: Callable[[str], bool]
    cells: Callable[[str, str], Grid]


@dataclass(frozen=True)
class RModel:
    """An object in an R file of any form. `read` is given the name for its stock."""

    name: str
    matches: Callable[[RObject], bool]
    read: Callable[[RObject, str, Collector], Stock | Sequence[Stock]]
    # A part of an assessment, which is left out where the file has a whole one too.
    partial: bool = False


@dataclass(frozen=True)
class RIndex:
    """An R object that holds a survey's indices. `read` is given its name and its file's."""

    matches: Callable[[RObject], bool]
    read: Callable[[RObject, str, str, Collector], None]


@dataclass(frozen=True)
class GridFormat:
    """The cells of a sheet or text, where they have no single row of headings."""

    matches: Callable[[Grid], bool]
    read: Callable[[Grid, Collector], None]


@dataclass(frozen=True)
class TableFormat:
    """A table with known headings. `read` is given a name for a stock that has none."""

    matches: Callable[[Table], bool]
    read: Callable[[Table, str, Collector], None]
    # If not, it is read as a plain table when the user names the column of recruitment.
    takes_columns: bool = False
