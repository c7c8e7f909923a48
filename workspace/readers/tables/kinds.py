"""Tables, grids and workbooks: those of a known format, and the layouts of a plain table."""

from engine.errors import InputError
from workspace.readers import limits
from workspace.readers.collector import Collector, some_of
from workspace.readers.contract import AmbiguousFile, UnrecognisedFile
from workspace.readers.format_kinds import Database, GridFormat, TableFormat
from workspace.readers.formats import formats
from workspace.readers.tables import columns
from workspace.readers.tables.by_age import is_by_age, read_by_age
from workspace.readers.tables.cells import clean_text
from workspace.readers.tables.layout import Grid, find_header, to_table
from workspace.readers.tables.long import read_long
from workspace.readers.tables.names import meaning_of
from workspace.readers.tables.stacked import unstacked
from workspace.readers.tables.stock_list import is_stock_list, read_stock_list
from workspace.readers.tables.table import Table
from workspace.readers.tables.wide import read_if_wide
from workspace.readers.tables.workbook import Workbook


def read_table(table: Table, name: str, found: Collector) -> None:
    """Read a table of any kind. `name` is for one that names no stock."""
    automatic = found.options.recruitment_column is None
    usable = (each for each in formats(TableFormat) if automatic or each.takes_columns)
    if known := next((each for each in usable if each.matches(table)), None):
        known.read(table, name, found)
    elif wide := unstacked(table, found):
        read_table(wide, name, found)
    elif automatic and is_by_age(table):
        read_by_age(table, name, found)
    elif automatic and found.options.year_column is None and is_stock_list(table):
        read_stock_list(table, found)
    else:
        year = columns.year_column(table, found)
        if not read_if_wide(table, year, name, found):
            read_long(table, year, name, found)


def read_grid(grid: Grid, name: str, found: Collector) -> None:
    """Read the cells of a text file or a sheet."""
    if known := next((each for each in formats(GridFormat) if each.matches(grid)), None):
        known.read(grid, found)
    else:
        read_table(to_table(grid, found.options), name, found)


def read_workbook(book: Workbook, found: Collector) -> None:
    """Read each sheet that holds stocks. A sheet names its stock if there are several."""
    for database in formats(Database):
        if database.main in book.sheets and found.options.sheet is None:
            grids = book.grids([sheet for sheet in database.tables if sheet in book.sheets])
            database.read({key: _sheet_table(grid) for key, grid in grids.items()}, found)
            return
    sheets = _sheets(book, found.options.sheet)
    before, problems = len(found.stocks), len(found.problems)
    failures: list[InputError] = []
    grids = book.grids(sheets)
    several = sum(_has_recruitment(grid, found) for grid in grids.values()) > 1
    for sheet, grid in grids.items():
        try:
            read_grid(grid, sheet if several or found.options.sheet else book.file.stem, found)
        except limits.LimitExceeded:
            raise
        except InputError as error:
            failures.append(error)
    added = found.stocks[before:]
    failures.sort(key=lambda error: isinstance(error, UnrecognisedFile))
    if not added and len(found.problems) == problems and failures:
        raise failures[0]
    for failure in failures:
        if isinstance(failure, AmbiguousFile):
            found.note(f"{failure} The sheet is left out; --sheet reads it alone.")
        elif not isinstance(failure, UnrecognisedFile):
            found.problems.append(("", str(failure)))


def _has_recruitment(grid: Grid, found: Collector) -> bool:
    header = find_header(grid.rows, found.options)
    if header is None or found.options.recruitment_column:
        return header is not None
    cells = [cell for row in grid.rows[max(header.row - 1, 0) : header.row + 2] for cell in row]
    return any(meaning_of(str(cell)).role == "recruitment" for cell in cells)


def _sheets(book: Workbook, asked: str | None) -> list[str]:
    if asked is None:
        return book.sheets
    for sheet in sorted(book.sheets, key=lambda sheet: sheet != asked):
        if sheet.casefold() == asked.casefold():
            return [sheet]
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
