"""Where the table lies among titles, units and notes, and which way round it is."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise, zip_longest

from workspace.readers import limits
from workspace.readers.contract import ReadOptions, UnrecognisedFile
from workspace.readers.tables.cells import Cell, as_year, clean_text, is_calendar_year, is_number
from workspace.readers.tables.names import meaning_of, squashed
from workspace.readers.tables.table import Table

SEARCHED_ROWS = 200
# Rows of units, rules or virgin values may stand between the headings and the first year.
LOOK_AHEAD = 12
Row = Sequence[Cell]


@dataclass(frozen=True)
class Grid:
    """The rows of a file or sheet that are not blank, and their line numbers."""

    place: str
    rows: Sequence[Row]
    lines: Sequence[int]
    separator: str = ""
    # What is wrong with a line, by its number.
    faults: Mapping[int, str] = field(default_factory=dict)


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


def to_table(grid: Grid, options: ReadOptions) -> Table:
    """Find the headings, and make columns of the rows below them."""
    header = find_header(grid.rows, options)
    if not (header and header.named) and (top := years_across(grid.rows)) is not None:
        grid, header = _turned(grid, top), Header(0, 0)
    if header is None:
        headed = any(_year_columns(row, options) for row in grid.rows[:SEARCHED_ROWS] if row[1:])
        reason = "there are headings but no years below them" if headed else "no table was found"
        raise UnrecognisedFile(
            f"{grid.place}: {reason}. It needs a column of years and one of recruitment."
        )
    start = header.row + 1
    while header.year is not None and start < len(grid.rows):
        if any(is_number(cell) or as_year(cell) for cell in grid.rows[start][header.year :][:1]):
            break
        if sum(is_number(cell) and not _is_scale(cell) for cell in grid.rows[start]):
            break
        start += 1
    headings = _headings(grid.rows, header, start)
    body, lines = grid.rows[start:], grid.lines[start:]
    width = len(headings)
    limits.require_within(width * len(body), limits.MAX_CELLS, "cells", grid.place)
    faults = {
        index: fault
        for index, (row, line) in enumerate(zip(body, lines, strict=True))
        if (fault := grid.faults.get(line) or (len(row) != width and _misfit(row, width, grid)))
    }
    padded = (
        row if len(row) == width else [*row[:width], *[""] * (width - len(row))] for row in body
    )
    columns = list(zip(*padded, strict=True)) or [() for _ in headings]
    title = " ".join(clean_text(cell) for row in grid.rows[: max(header.row, 0)] for cell in row)
    return Table(
        grid.place, headings, columns, lines, grid.separator, options.decimal, title, faults
    )


def _year_columns(row: Row, options: ReadOptions) -> list[int]:
    asked = squashed(options.year_column or "")
    return [
        column
        for column, cell in enumerate(row)
        if isinstance(cell, str) and not cell[:1].isdigit()
        if meaning_of(cell).role in ("year", "year_class") or (asked and squashed(cell) == asked)
    ]


def _by_heading(rows: Sequence[Row], options: ReadOptions) -> Header | None:
    for index, row in enumerate(rows):
        columns = _year_columns(row, options) if row[1:] else []
        below = rows[index + 1 : index + 1 + LOOK_AHEAD]
        for later in below if columns else ():
            if later[1:] and _year_columns(later, options):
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


def _turned(grid: Grid, top: int) -> Grid:
    years = grid.rows[top]
    first = next(column for column, cell in enumerate(years) if is_calendar_year(cell))
    series = [row for row in grid.rows[top + 1 :] if any(map(is_number, row[first:]))]
    limits.require_within(len(series) * len(years), limits.MAX_CELLS, "cells", grid.place)
    headings = ["year", *(" ".join(map(clean_text, row[:first])).strip() for row in series)]
    rows = list(zip_longest(*(row[first:] for row in (years, *series)), fillvalue=""))
    place = f"{grid.place} (columns read as lines)"
    return replace(
        grid,
        place=place,
        rows=[headings, *rows],
        lines=range(first, first + len(rows) + 1),
        faults={},
    )


def _headings(rows: Sequence[Row], header: Header, start: int) -> list[str]:
    if header.row < 0:
        return [""] * len(rows[0])
    headings = [""] * header.row_names + [
        clean_text(cell).lstrip("# ") for cell in rows[header.row]
    ]
    for row in rows[header.row + 1 : start]:
        lower = [clean_text(cell).strip("()[]") for cell in row]
        if len(lower) == len(headings) and not all(re.fullmatch(r"[-=:+]*", c) for c in lower):
            pairs = zip(_spanned(headings), headings, lower, strict=True)
            headings = [_joined(upper, own, below) for upper, own, below in pairs]
    recruitment = [text for text in headings if meaning_of(text).role == "recruitment"]
    if header.row > 0 and (not recruitment or len(set(recruitment)) < len(recruitment)):
        above = _spanned([clean_text(cell) for cell in rows[header.row - 1]])
        if len(above) == len(headings) and len(set(above) - {""}) > 1:
            joined = [
                text if column == header.year else f"{upper} {text}".strip()
                for column, (upper, text) in enumerate(zip(above, headings, strict=True))
            ]
            if any(meaning_of(text).role == "recruitment" for text in joined):
                return joined
    return headings


def _joined(spanning: str, own: str, below: str) -> str:
    """A heading with the cell below it, which is a unit, a bound, or the quantity of a stock."""
    if not below:
        return own
    if meaning_of(below).role in ("recruitment", "ssb") and not meaning_of(spanning).role:
        return f"{spanning} {below}".strip()
    return f"{spanning} ({below})" if spanning else below


def _spanned(cells: list[str]) -> list[str]:
    """Headings with each merged cell repeated over the blanks to its right."""
    filled: list[str] = []
    for cell in cells:
        filled.append(cell or (filled[-1] if filled else ""))
    return filled


def _is_scale(cell: Cell) -> bool:
    return re.fullmatch(r"1?0{3,}", clean_text(cell)) is not None


def _misfit(row: Row, width: int, grid: Grid) -> str:
    extra = [cell for cell in row[width:] if cell != ""]
    remark = bool(extra) and is_number(row[width - 1]) and not is_number(extra[0])
    if extra and not remark:
        return f"has {len(row)} fields under {width} headings; is a separator part of a value?"
    if len(row) < width and grid.separator.isspace() and grid.separator != "\t":
        return f"has {len(row)} values under {width} headings; write NA for a missing one"
    return ""
