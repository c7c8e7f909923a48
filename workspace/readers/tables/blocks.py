"""The blocks of a sheet or text: tables that stand side by side, or one below another."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from workspace.readers import limits
from workspace.readers.contract import ReadOptions
from workspace.readers.tables.cells import clean_text, is_missing, is_number
from workspace.readers.tables.grid import Grid, Row, cell_at
from workspace.readers.tables.header import (
    LOOK_AHEAD,
    SEARCHED_ROWS,
    find_header,
    year_headings,
    years_across,
)
from workspace.readers.tables.layout import misfit
from workspace.readers.tables.names import YEARS, meaning_of, plain_role, squashed
from workspace.readers.tables.vocabulary import OTHER_QUANTITY
from workspace.readers.tables.years import as_year, is_calendar_year


def blocks(grid: Grid, options: ReadOptions) -> list[Grid]:
    """Each block with its titles, from left to right and from top to bottom."""
    parts = [
        block
        for strip in _side_by_side(grid, _gaps(grid, options), options)
        for band in _stacked(strip, options)
        for part in _side_by_side(band, _gaps(band, options), options)
        for block in _side_by_side(part, _repeated_years(part, options), options)
    ]
    # A model's report has rows of years too, over series that need not be on those years.
    report = grid.spaced and any(years_across(p.rows) is not None for p in parts)
    return [grid] if report else parts


def _gaps(grid: Grid, options: ReadOptions) -> list[int]:
    """The blank columns that part two tables, and do not merely space the columns of one."""
    rows = grid.rows
    width = max(map(len, rows), default=0)
    dated = _dated_columns(rows, options)
    if not dated or width * len(rows) > limits.MAX_CELLS:
        return []
    body = rows[min(dated.values()) :]
    blank = [n for n in range(width) if all(cell_at(row, n) == "" for row in body)]
    spans = [range(a + 1, b) for a, b in pairwise([-1, *blank, width]) if b > a + 1]
    gaps, seen_years, apart = [], False, False
    for span in spans:
        has_years = len(span) > 1 and any(column in dated for column in span)
        aside = not has_years and _is_side_note(body, span)
        if span != spans[0] and (aside or apart or (has_years and seen_years)):
            gaps.append(span.start)
        seen_years, apart = seen_years or has_years, aside
    return gaps


def _dated_columns(rows: Sequence[Row], options: ReadOptions) -> dict[int, int]:
    """The columns that have years under a heading that says so, and the row of that heading."""
    dated: dict[int, int] = {}
    for index, row in enumerate(rows[:SEARCHED_ROWS]):
        for column in year_headings(row, options):
            below = rows[index + 1 : index + 1 + LOOK_AHEAD]
            if any(as_year(cell_at(later, column)) is not None for later in below):
                dated.setdefault(column, index)
    return dated


def _is_side_note(body: Sequence[Row], span: range) -> bool:
    """Whether these columns are a short list of names and values, such as reference points."""
    filled = [row for row in body if any(cell != "" for cell in row[span.start : span.stop])]
    names = [row[span.start] for row in filled[1:]]
    worded = sum(not is_number(name) and not is_missing(name) for name in names)
    return len(span) > 1 and len(filled) < 0.75 * len(body) and 2 * worded > len(names)


def _repeated_years(grid: Grid, options: ReadOptions) -> list[int]:
    """Where another column of years opens a table, whatever stands between them."""
    header = find_header(grid.rows, options)
    if header is None or header.row < 0 or header.year is None or header.row_names:
        return []
    headings = [clean_text(cell) for cell in grid.rows[header.row]]
    body = grid.rows[header.row + 1 : header.row + 1 + LOOK_AHEAD]
    recruits = [n for n, text in enumerate(headings) if meaning_of(text).role == "recruitment"]
    first, years = _letters(headings[header.year]), [header.year]
    for column in range(header.year + 1, len(headings)):
        # A year class or a year of return beside the year belongs to the same table.
        repeated = first != "" and _letters(headings[column]) == first
        between = bool(recruits) and recruits[0] < column < recruits[-1]
        unnamed = not plain_role(headings[column]) and (between or not headings[column])
        if (repeated and plain_role(first) in YEARS) or (unnamed and _counts_years(body, column)):
            years.append(column)
    if any(b - a < 2 for a, b in pairwise([*years, len(headings)])):
        return []
    lead = years[0]
    return [n - lead if headings[n - lead : n] == headings[:lead] else n for n in years[1:]]


def _letters(heading: str) -> str:
    """R and pandas number a repeated heading: year.1."""
    return squashed(heading).rstrip("0123456789")


def _counts_years(rows: Sequence[Row], column: int) -> bool:
    cells = [cell_at(row, column) for row in rows]
    years = [as_year(cell) or 0 for cell in cells if is_calendar_year(cell)]
    return len(years) > 2 and all(abs(b - a) == 1 for a, b in pairwise(years))


def _side_by_side(grid: Grid, starts: list[int], options: ReadOptions) -> list[Grid]:
    if not starts or (options.year_column and plain_role(options.year_column) not in YEARS):
        return [grid]
    limits.require_within(len(starts) * len(grid.rows), limits.MAX_CELLS, "cells", grid.place)
    headers = [row for row in grid.rows[:SEARCHED_ROWS] if year_headings(row, options)]
    width = max(map(len, headers or grid.rows))
    faults = {
        line: fault
        for row, line in zip(grid.rows, grid.lines, strict=True)
        if len(row) != width and (fault := misfit(row, width, grid))
    }
    parts = []
    for start, end in pairwise([0, *starts, None]):
        cut = ((line, row[start:end]) for line, row in zip(grid.lines, grid.rows, strict=True))
        kept = {line: row for line, row in cut if any(cell != "" for cell in row)}
        rows, lines = list(kept.values()), list(kept)
        parts.append(replace(grid, rows=rows, lines=lines, faults={**faults, **grid.faults}))
    return parts


def _stacked(grid: Grid, options: ReadOptions) -> list[Grid]:
    header = find_header(grid.rows, options)
    if not (header and header.named) and years_across(grid.rows) is not None:
        tops = [index for index, row in enumerate(grid.rows) if years_across([row]) is not None]
    elif header and header.year is not None:
        tops = _header_rows(grid.rows, header.row, header.year, options)
    else:
        return [grid]
    starts = [_title_start(grid.rows, before, top) for before, top in pairwise(tops)]
    return [
        replace(grid, rows=grid.rows[start:end], lines=grid.lines[start:end]) if starts else grid
        for start, end in pairwise([0, *starts, None])
    ]


def _header_rows(rows: Sequence[Row], first: int, year: int, options: ReadOptions) -> list[int]:
    tops, has_data = [first], False
    for index in range(first + 1, len(rows)):
        row = rows[index]
        if as_year(cell_at(row, year)) is not None:
            has_data = True
        elif has_data and _is_header(row, rows[index + 1 : index + 1 + LOOK_AHEAD], year, options):
            tops.append(index)
            year, has_data = next(iter(year_headings(row, options)), year), False
        else:
            has_data = has_data or (len(tops) > 1 and any(map(is_number, row)))
    return tops


def _is_header(row: Row, below: Sequence[Row], year: int, options: ReadOptions) -> bool:
    """Whether a row among the data heads another table, and is not a remark or a total."""
    words = [n for n, cell in enumerate(row) if not is_missing(cell) and not is_number(cell)]
    if not below or not words:
        return False
    if years_across([row]) is not None:
        return True
    if years := year_headings(row, options):
        dated = any(as_year(cell_at(later, years[0])) is not None for later in below)
        return dated and any(cell != "" for n, cell in enumerate(row) if n != years[0])
    if any(map(is_number, row)) or not any(map(is_number, below[0])):
        return False
    if any(meaning_of(clean_text(row[n])).role == "recruitment" for n in words[1:]):
        return True
    if words[1:] and any(OTHER_QUANTITY.fullmatch(clean_text(row[n])) for n in words):
        return True
    filled = {n for n, cell in enumerate(below[0]) if cell != "" and n != year}
    # A mistyped row is followed by the next year, and has no word over each of its values.
    dated = is_calendar_year(cell_at(below[0], year))
    return len(words) > 1 and (filled <= set(words) or not dated) and not _has_digits(row, year)


def _has_digits(row: Row, year: int) -> bool:
    return any(map(str.isdigit, clean_text(cell_at(row, year))))


def _title_start(rows: Sequence[Row], before: int, top: int) -> int:
    """The first of the rows of text just above a header."""
    start = top
    while start - 1 > before and _is_title(rows[start - 1]):
        start -= 1
    return start


def _is_title(row: Row) -> bool:
    """Text, perhaps with a year after it, as in "Hake, 2021"."""
    first, *others = [cell for cell in row if cell != ""]
    dated = len(others) == 1 and is_calendar_year(others[0])
    return (
        not is_number(first)
        and as_year(first) is None
        and (dated or not any(map(is_number, others)))
    )
