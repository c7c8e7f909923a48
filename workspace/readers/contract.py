"""What every reader takes and gives."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from pydantic import Field

from engine.errors import InputError
from engine.records import Floats, Integers, Record
from engine.stock import MAX_RECRUITMENT_AGE, Stock


@dataclass(frozen=True)
class File:
    """A file's name and bytes, whether it came from disk, an upload or an archive."""

    name: str
    content: bytes

    @property
    def folder(self) -> str:
        """The part of the name before the last slash, if any."""
        return self.name.replace("\\", "/").rpartition("/")[0]

    @property
    def basename(self) -> str:
        """The name without its folder."""
        return self.name.replace("\\", "/").rpartition("/")[2]

    @property
    def stem(self) -> str:
        """The name without folder or extensions: cod.27.7e-k for data/cod.27.7e-k.csv.gz."""
        extensions = r"(?i)(?<=.)(\.[a-z]{2,5})?(\.(gz|bz2|xz|zst))?$"
        stem = re.sub(extensions, "", self.basename, count=1)
        return stem.encode(errors="replace").decode().strip() or "Stock"


class ReadOptions(Record):
    """What the user says of a file. Each field is a command-line flag and a keyword in Python.

    A field left at None is taken from the file.
    """

    stock: str | None = Field(default=None, description="Read only the stock of this name.")
    recruitment_age: int | None = Field(
        default=None,
        title="Recruitment age",
        description="Age of the recruits, which pairs them with the SSB that many years earlier.",
        ge=0,
        le=MAX_RECRUITMENT_AGE,
    )
    by_year_class: bool | None = Field(
        default=None, description="Recruitment is already listed under its spawning year."
    )
    recruitment_unit: str | None = Field(default=None, description="Unit of recruitment.")
    ssb_unit: str | None = Field(default=None, description="Unit of SSB.")
    stock_column: str | None = Field(default=None, description="Column that names the stock.")
    year_column: str | None = Field(default=None, description="Column that holds the year.")
    recruitment_column: str | None = Field(
        default=None,
        description="Column that holds recruitment, or 'all' if each column is one stock's.",
    )
    ssb_column: str | None = Field(default=None, description="Column that holds SSB, or 'none'.")
    decimal: Literal[".", ","] | None = Field(
        default=None, title="Decimal mark", description="The decimal mark, where 1,234 is unclear."
    )
    log_base: Literal["e", "10"] | None = Field(
        default=None, title="Base of logarithms", description="The base of a column headed log."
    )
    plus_group: bool | None = Field(
        default=None, description="The oldest age holds all older fish, and does not die out."
    )
    sheet: str | None = Field(default=None, description="Read only this sheet of a workbook.")
    encoding: str | None = Field(
        default=None, description="Text encoding, such as cp1252, where names come out garbled."
    )
    logged_surveys: str | None = Field(
        default=None,
        description="Surveys whose indices are logarithms already, joined by commas, or all.",
    )
    main_deviations: bool | None = Field(
        default=None,
        description="Keep only the main recruitment-deviation years of a Stock Synthesis report.",
    )


AS_IN_FILE = ReadOptions()


class UnrecognisedFile(InputError):
    """A file that holds no stock. In a folder or an archive it is passed over."""


class AmbiguousFile(InputError):
    """A file that can be read in more than one way. The message names the flag that settles it."""

    def __init__(self, message: str, option: str, choices: tuple[str, ...]) -> None:
        super().__init__(message)
        # The field of `ReadOptions` to set, and the values that a page should offer for it.
        self.option = option
        self.choices = choices


@dataclass(frozen=True, eq=False)
class NamedSeries:
    """Values by year that a file names, without saying what they are."""

    name: str
    years: Integers
    values: Floats
    # What the file says of their pairing, should they be recruits.
    age: int | None = None
    by_year_class: bool = False
    # Where the years stand apart from the values: their name, and all that fit if several do.
    dated_by: str = ""
    rival_years: tuple[str, ...] = ()


@dataclass(frozen=True)
class SeriesList:
    """The series of one file, among which recruitment and SSB are picked."""

    kind: str
    series: tuple[NamedSeries, ...]
    # The names of recruitment and SSB, where the format leaves no doubt.
    stated: tuple[str, str] | None = None
    # What the user picked, which is worth remembering.
    picked: ReadOptions | None = None


class UnpickedSeries(AmbiguousFile):
    """A file of named series, of which the user has yet to pick recruitment or SSB."""

    def __init__(self, message: str, option: str, listed: SeriesList, trouble: str) -> None:
        super().__init__(message, option, tuple(each.name for each in listed.series))
        self.listed = listed
        # The message without its flags and names, for a page that shows the series.
        self.trouble = trouble


@dataclass(frozen=True)
class Reading:
    """What was understood. One bad stock is a problem here, and never stops the others."""

    stocks: tuple[Stock, ...]
    # The kind of file, such as "Table" or "Stock Synthesis report".
    format: str
    # Why each stock that was left out could not be read, naming the stock and the year or line.
    problems: tuple[str, ...] = ()
    # Choices that the reader made and the user should know of.
    notes: tuple[str, ...] = ()
    # For a table: every column, and which one each `*_column` option resolved to.
    columns: tuple[str, ...] = ()
    chosen: Mapping[str, str] | None = None
    # Each note with the stocks that it is about. An empty name stands for the whole file.
    subjects: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    # For a file of named series: those that recruitment and SSB were picked from.
    series: SeriesList | None = None
