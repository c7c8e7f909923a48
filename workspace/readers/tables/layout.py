"""One block of cells made into a table, whichever way round it lies."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, zip_longest

from workspace.readers import limits
from workspace.readers.contract import ReadOptions, UnrecognisedFile
from workspace.readers.tables.cells import as_number, clean_text, is_number
from workspace.readers.tables.grid import Grid, Row, cell_at
from workspace.readers.tables.header import (
    SEARCHED_ROWS,
    Header,
    find_header,
    year_headings,
    years_across,
)
from workspace.readers.tables.headings import first_data_row, headings_of
from workspace.readers.tables.names import YEARS, plain_role
from workspace.readers.tables.table import Table
from workspace.readers.tables.years import is_calendar_year


def to_table(grid: Grid, options: ReadOptions) -> Table:
    """Find the headings, and make columns of the rows below them."""
    header = find_header(grid.rows, options)
    above = grid.rows[: max(header.row, 0) if header else 0]
    if not (header and header.named) and (top := years_across(grid.rows)) is not None:
        grid, header, above = _turned(grid, top), Header(0, 0), _title_above(grid.rows, top)
    if header is None:
        headed = any(year_headings(row, options) for row in grid.rows[:SEARCHED_ROWS] if row[1:])
        reason = "there are headings but no years below them" if headed else "no table was found"
        raise UnrecognisedFile(
            f"{grid.place}: {reason}. It needs a column of years and one of recruitment."
        )
    start = first_data_row(grid.rows, header)
    headings = headings_of(grid.rows, header, start, grid.spaced)
    body, lines = grid.rows[start:], grid.lines[start:]
    width = len(headings)
    limits.require_within(width * len(body), limits.MAX_CELLS, "cells", grid.place)
    faults = {
        index: fault
        for index, (row, line) in enumerate(zip(body, lines, strict=True))
        if (fault := grid.faults.get(line) or (len(row) != width and misfit(row, width, grid)))
    }
    padded = (
        row if len(row) == width else [*row[:width], *[""] * (width - len(row))] for row in body
    )
    headed_width = max((n for n, heading in enumerate(headings, 1) if heading), default=width)
    return Table(
        grid.place,
        headings,
        list(zip(*padded, strict=True)) or [() for _ in headings],
        lines,
        grid.separator,
        options.decimal,
        "\n".join(" ".join(filter(None, map(clean_text, row))) for row in above),
        (_split_thousands(body) if grid.separator == "," else {}) | faults,
        {index for index, row in enumerate(body) if any(row[headed_width:])},
    )


def misfit(row: Row, width: int, grid: Grid) -> str:
    """Why a row cannot be matched to so many headings, or nothing."""
    extra = [cell for cell in row[width:] if cell != ""]
    remark = bool(extra) and is_number(row[width - 1]) and not is_number(extra[0])
    if extra and not remark:
        return f"has {len(row)} fields under {width} headings; is a separator part of a value?"
    if len(row) < width and grid.spaced:
        return f"has {len(row)} values under {width} headings; write NA for a missing one"
    return ""


def _split_thousands(body: Sequence[Row]) -> dict[int, str]:
    """Rows longer than the others, in which an unquoted 4,480 stands among values of its size."""
    lengths = Counter(map(len, body))
    if len(lengths) < 2:
        return {}
    usual = lengths.most_common(1)[0][0]
    faults, model = {}, next(row for row in body if len(row) == usual)
    for index, row in enumerate(body):
        if len(row) == usual:
            model = row
        for column, (first, second) in enumerate(pairwise(row) if len(row) > usual else ()):
            joined = f"{first},{second}"
            if re.fullmatch(r"[1-9]\d{0,2},\d{3}(\.\d+)?", joined):
                expected = as_number(cell_at(model, column), ".") or 0
                if expected > 30 * float(first):
                    faults[index] = f"has {joined} without quotes, which makes it two fields"
    return faults


def _title_above(rows: Sequence[Row], top: int) -> list[Row]:
    """The rows above years that run across, and the corner cell, which may name the stock."""
    corner = clean_text(rows[top][0])
    named = corner and not plain_role(corner) and not is_calendar_year(corner)
    return [*rows[:top], *([[corner]] if named else [])]


def _turned(grid: Grid, top: int) -> Grid:
    years = grid.rows[top]
    first = next(column for column, cell in enumerate(years) if is_calendar_year(cell))
    series = [row for row in grid.rows[top + 1 :] if any(map(is_number, row[first:]))]
    limits.require_within(len(series) * len(years), limits.MAX_CELLS, "cells", grid.place)
    corner = clean_text(years[0])
    year = corner if plain_role(corner) in YEARS else "year"
    headings = [year, *(" ".join(map(clean_text, row[:first])).strip() for row in series)]
    rows = list(zip_longest(*(row[first:] for row in (years, *series)), fillvalue=""))
    place = f"{grid.place} (columns read as lines)"
    return replace(
        grid,
        place=place,
        rows=[headings, *rows],
        lines=range(first, first + len(rows) + 1),
        faults={},
    )
