"""A text or a workbook: which of its tables hold stocks, and what those are called."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from engine.errors import InputError
from workspace.readers import limits
from workspace.readers.collector import Collector, some_of
from workspace.readers.contract import AmbiguousFile, UnrecognisedFile
from workspace.readers.format_kinds import Database, GridFormat
from workspace.readers.formats import formats
from workspace.readers.tables.cells import clean_text
from workspace.readers.tables.contents import Holds, headed_by_caption, holds
from workspace.readers.tables.grid import Grid
from workspace.readers.tables.header import LOOK_AHEAD
from workspace.readers.tables.kinds import read_table
from workspace.readers.tables.names import meaning_of
from workspace.readers.tables.sections import Section, sections
from workspace.readers.tables.spawners import read_spawners
from workspace.readers.tables.table import Table
from workspace.readers.tables.workbook import Workbook
from workspace.readers.tables.years import FORECAST


@dataclass(frozen=True)
class _Entry:
    """A table, with its title only if its sheet has others."""

    sheet: str
    title: str
    table: Table
    holds: Holds


def read_grid(grid: Grid, name: str, found: Collector) -> None:
    """Read the cells of a text file."""
    _read_sheets({"": grid}, name, found)


def read_workbook(book: Workbook, found: Collector) -> None:
    """Read each sheet that holds stocks and is not hidden."""
    asked = found.options.sheet
    for database in formats(Database):
        if database.main in book.sheets and asked is None:
            grids = book.grids([sheet for sheet in database.tables if sheet in book.sheets])
            database.read({key: _sheet_table(grid) for key, grid in grids.items()}, found)
            return
    if asked is not None:
        sheet = _sheet_named(book, asked)
        _read_sheets(book.grids([sheet]), sheet, found)
        return
    hidden = f"Hidden sheets are left out: {some_of(book.hidden)}. --sheet reads one."
    try:
        # Hiding one of two stocks does not rename the other.
        sole = len(book.visible) == 1 and any(map(_has_recruits, book.grids(book.hidden).values()))
        _read_sheets(book.grids(book.visible), book.visible[0] if sole else book.file.stem, found)
    except UnrecognisedFile as error:
        raise UnrecognisedFile(f"{error} {hidden}" if book.hidden else str(error)) from None
    if book.hidden:
        found.note(f"{book.file.name}: {hidden}")


def _has_recruits(grid: Grid) -> bool:
    cells = (cell for row in grid.rows[:LOOK_AHEAD] for cell in row if isinstance(cell, str))
    return any(meaning_of(cell).role == "recruitment" for cell in cells)


def _read_sheets(grids: dict[str, Grid], name: str, found: Collector) -> None:
    before, problems = len(found.stocks), len(found.problems)
    failures: list[InputError] = []
    entries: list[_Entry] = []
    for sheet, grid in grids.items():
        with _kept_in(failures):
            if known := next((each for each in formats(GridFormat) if each.matches(grid)), None):
                known.read(grid, found)
            else:
                entries += _entries(sheet, sections(grid, found), found)
    series = [entry for entry in entries if entry.holds is Holds.RECRUITMENT]
    sheets = {entry.sheet for entry in series}
    titled = len(series) > len(sheets)
    own = {_without_quantity(entry.title or entry.sheet) for entry in series} - {""}

    def name_of(entry: _Entry) -> str:
        parts = (entry.sheet if len(sheets) > 1 else "", entry.title if titled else "")
        return " ".join(filter(None, map(_without_quantity, parts))) or name

    for entry in sorted(entries, key=lambda entry: entry.holds is Holds.SSB):
        with _kept_in(failures):
            if entry.holds is Holds.SSB and series:
                caption = _without_quantity(entry.title or entry.sheet)
                # "Haddock SSB" is not the SSB of the one table of recruitment, if that is cod's.
                foreign = own and caption not in own and caption != (entry.title or entry.sheet)
                read_spawners(entry.table, (foreign and caption) or name_of(entry), before, found)
            else:
                read_table(entry.table, name_of(entry), found)
    read_nothing = len(found.stocks) == before and len(found.problems) == problems
    _report(failures, read_nothing, len(grids) > 1, found)


def _entries(sheet: str, parts: list[Section], found: Collector) -> list[_Entry]:
    """Beside a table of recruitment, forecasts and tables of other things are left out."""
    entries = []
    for part in parts:
        table = headed_by_caption(part.table, part.title or sheet, found)
        entries.append(_Entry(sheet, part.title if parts[1:] else "", table, holds(table, found)))
    series = [entry for entry in entries if entry.holds is Holds.RECRUITMENT]
    history = [entry for entry in series if not FORECAST.search(entry.title)] or series[:1]
    if not history:
        return entries
    kept = []
    for entry in entries:
        forecast = entry is not history[0] and FORECAST.search(entry.title)
        if forecast or entry.holds is Holds.OTHER:
            why = "it is a forecast" if forecast else "it has no recruitment"
            lines = "".join(f" at line {line}" for line in entry.table.lines[:1])
            found.note(f"{entry.table.place}: the table{lines} is left out, as {why}.")
        else:
            kept.append(entry)
    return kept


def _without_quantity(caption: str) -> str:
    """Cod, from "Cod recruitment" and from "Cod SSB (t)", so that the two tables meet."""
    meaning = meaning_of(caption)
    if meaning.role not in ("recruitment", "ssb") or meaning.rest.startswith("age "):
        return caption
    return meaning.rest if len(re.findall(r"\w+", caption)) < 7 else caption


@contextmanager
def _kept_in(failures: list[InputError]) -> Iterator[None]:
    try:
        yield
    except limits.LimitExceeded:
        raise
    except InputError as error:
        failures.append(error)


def _report(failures: list[InputError], read_nothing: bool, sheets: bool, found: Collector) -> None:
    """One table's failure stops the file only if no other was read, or an answer serves all."""
    for failure in sorted(failures, key=lambda error: isinstance(error, UnrecognisedFile)):
        question = failure.option if isinstance(failure, AmbiguousFile) else ""
        if read_nothing or (question in ("decimal", "log_base") and not sheets):
            raise failure
        if question:
            left = "The sheet is left out; --sheet reads it alone" if sheets else "It is left out"
            found.note(f"{failure} {left}.")
        elif not isinstance(failure, UnrecognisedFile):
            found.problems.append(("", str(failure)))


def _sheet_named(book: Workbook, asked: str) -> str:
    for sheet in sorted(book.sheets, key=lambda sheet: sheet != asked):
        if sheet.casefold() == asked.casefold():
            return sheet
    raise AmbiguousFile(
        f"{book.file.name}: there is no sheet '{asked}'. "
        f"Choose among {some_of(book.sheets, 8)} with --sheet.",
        "sheet",
        tuple(book.sheets),
    )


def _sheet_table(grid: Grid) -> Table:
    """A sheet of a database, whose first row is always the headings."""
    headings = [clean_text(cell) for row in grid.rows[:1] for cell in row]
    columns = list(zip(*grid.rows[1:], strict=True)) or [() for _ in headings]
    return Table(grid.place, headings, columns, grid.lines[1:], decimal=".")
