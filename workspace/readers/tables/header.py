"""Where the row of headings is among titles and notes, and which way the years run."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from workspace.readers.contract import ReadOptions
from workspace.readers.tables.cells import clean_text, is_number
from workspace.readers.tables.grid import Row
from workspace.readers.tables.names import YEARS, meaning_of, plain_role, squashed
from workspace.readers.tables.years import as_year, is_calendar_year

SEARCHED_ROWS = 200
# Rows of units, rules or virgin values may stand between the headings and the first year.
LOOK_AHEAD = 12


@dataclass(frozen=True)
class Header:
    """The row of headings (-1 if there is none), and the column of years below it."""

    row: int
    year: int | None
    named: bool = True
    # R writes no heading over its row names.
    row_names: bool = False


def find_header(rows: Sequence[Row], options: ReadOptions) -> Header | None:
    """By a heading that says year, else by a run of years, else as a list of stocks."""
    rows = rows[:SEARCHED_ROWS]
    return _by_heading(rows, options) or _by_values(rows) or _of_stock_list(rows)


def years_across(rows: Sequence[Row]) -> int | None:
    """The row along which the years run, in a table that lies on its side."""
    for index, row in enumerate(rows[:SEARCHED_ROWS]):
        years = [as_year(cell) or 0 for cell in row[1:6] if is_calendar_year(cell)]
        if len(years) >= 4 and all(abs(b - a) == 1 for a, b in pairwise(years)):
            return index
    return None


def year_headings(row: Row, options: ReadOptions) -> list[int]:
    """The cells of a row that say year."""
    asked = squashed(options.year_column or "")
    return [
        column
        for column, cell in enumerate(row)
        if isinstance(cell, str) and not cell[:1].isdigit()
        if plain_role(cell) in YEARS or (asked and squashed(cell) == asked)
    ]


def _by_heading(rows: Sequence[Row], options: ReadOptions) -> Header | None:
    for index, row in enumerate(rows):
        columns = year_headings(row, options) if row[1:] else []
        below = rows[index + 1 : index + 1 + LOOK_AHEAD]
        for later in below if columns else ():
            if later[1:] and year_headings(later, options):
                break
            for column in columns:
                cell, beside = (*later[column : column + 2], "", "")[:2]
                if len(later) == len(row) + 1 and is_calendar_year(beside) > is_calendar_year(cell):
                    return Header(index, column + 1, row_names=True)
                if as_year(cell) is not None and later[1:] and not _is_sideways(row):
                    return Header(index, column)
    return None


def _is_sideways(row: Row) -> bool:
    return years_across([row]) is not None


def _by_values(rows: Sequence[Row]) -> Header | None:
    for index, (row, following) in enumerate(pairwise(rows)):
        for column, (cell, below) in enumerate(zip(row, following, strict=False)):
            years = is_calendar_year(cell) and is_calendar_year(below)
            if not years or abs((as_year(below) or 0) - (as_year(cell) or 0)) != 1 or not row[1:]:
                continue
            if (stock_list := _of_stock_list(rows[:index])) and stock_list.row >= 0:
                return stock_list
            for above in range(index - 1, max(index - 4, -1), -1):
                cells = rows[above]
                headed = len(cells) >= len(row) - 1 and not is_calendar_year((*cells, "")[column])
                if headed and any(clean_text(each) and not is_number(each) for each in cells):
                    return Header(above, column, False, len(cells) == len(row) - 1)
            return Header(index - 1, column, named=False) if index == 0 else None
    return None


def _of_stock_list(rows: Sequence[Row]) -> Header | None:
    """The headings of a table that describes stocks and has no series."""
    for index, row in enumerate(rows[:10]):
        roles = {meaning_of(clean_text(cell)).role for cell in row}
        described = roles & {"species", "region", "recruitment_age", "licence", "fao_area"}
        if "stock" in roles and described and not roles & {"year", "year_class"}:
            measures = [meaning_of(clean_text(cell)) for cell in row]
            if not any(each.role == "recruitment" and not each.rest for each in measures):
                return Header(index, None)
    return None
