"""Text split into cells, at whichever separator makes a table of it."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import replace

from engine.errors import InputError
from workspace.readers import limits
from workspace.readers.contract import ReadOptions
from workspace.readers.tables.grid import Grid
from workspace.readers.tables.header import SEARCHED_ROWS, find_header, years_across
from workspace.readers.tables.years import as_year, is_calendar_year

# Two spaces stand for columns aligned with blanks, whose names may hold single spaces.
SEPARATORS = ("\t", ";", ",", "|", " ", "  ")
WORD = re.compile(r'"[^"\n]*"|[^ \t]+(?: (?:±|\+/-) ?[^ \t]+| [(\[][^()\[\]]{0,40}[)\]])?')
PHRASE = re.compile(r"[^ \t]+(?: [^ \t]+)*")
SAMPLE_CHARACTERS = 2_000_000


def split_text(text: str, place: str, options: ReadOptions, otherwise: str | None = None) -> Grid:
    """The cells of CSV, tab-separated, Markdown or space-aligned text.

    `otherwise` is the separator to use if none gives a column headed year.
    """
    limits.require_within(text.count("\n"), limits.MAX_ROWS, "rows", place)
    sample = "\n".join(text[:SAMPLE_CHARACTERS].split("\n", SEARCHED_ROWS)[:SEARCHED_ROWS])
    fits = {each: _fit(sample, each, options) for each in SEPARATORS if each in sample}
    separator = max(fits, key=lambda each: fits[each], default=",")
    if otherwise and fits.get(separator, (0,))[0] < 2:
        separator = otherwise
    elif not any(fits.get(separator, ())):
        # With no table in the first lines, the rest need not be split to say so.
        return _grid(sample, "," if "," in sample else separator, place)
    if separator.strip(" "):
        limits.require_within(text.count(separator), limits.MAX_CELLS, "cells", place)
    grid = _grid(text, separator, place)
    if separator in (" ", "  "):
        return _aligned(grid, text, options)
    last, before = grid.rows[-1], grid.rows[-4:-1]
    unfinished = separator != "\t" and not text.endswith("\n")
    if unfinished and before and all(len(row) > len(last) for row in before):
        return replace(grid, faults={grid.lines[-1]: "stops short; is the file cut off?"})
    return grid


def _fit(sample: str, separator: str, options: ReadOptions) -> tuple[int, ...]:
    """How well a separator does: headings found, then rows with a year, then rows that fit."""
    try:
        rows = _grid(sample, separator, "", checked=False).rows
    except InputError:
        return (0,)
    header = find_header(rows, options)
    if not (header and header.named) and years_across(rows) is not None:
        return (2, 0, 0)
    if header is None:
        return (0,)
    width = len(rows[max(header.row, 0)]) + header.row_names
    body = rows[header.row + 1 :]
    if (year := header.year) is not None:
        body = [row for row in body if year < len(row) and as_year(row[year]) is not None]
    fitting = [row for row in body if len(row) >= width and not any(row[width:])]
    return (3 if header.named else 1, len(body), len(fitting))


def _grid(text: str, separator: str, place: str, checked: bool = True) -> Grid:
    rows, lines, cells = [], [], 0
    spaced = separator in (" ", "  ")
    for line, row in (
        _words(text, separator) if spaced else _fields(text, separator, place, checked)
    ):
        if any(row):
            rows.append(row)
            lines.append(line)
            cells += len(row)
            limits.require_within(cells, limits.MAX_CELLS, "cells", place)
    return Grid(place, rows, lines, separator)


def _words(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    pattern = WORD if separator == " " else PHRASE
    for number, line in enumerate(text.split("\n"), 1):
        # "# year rec" has two headings, not three.
        line = re.sub(r"^\s*#\s+", "#", line) if "#" in line else line
        yield number, [word.strip('"').strip() for word in pattern.findall(line)]


def _fields(
    text: str, separator: str, place: str, checked: bool
) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    line = 1
    swallowed = re.compile(rf"\n(?:.*[{separator}])?\s*\d+\s*[{separator}]")
    try:
        for row in reader:
            if checked and reader.line_num > line and any(map(swallowed.search, row)):
                raise csv.Error
            yield line, [cell.strip() for cell in row]
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(f"{place}, line {line}: a quotation mark is never closed.") from None


def _aligned(grid: Grid, text: str, options: ReadOptions) -> Grid:
    """Where columns line up, place the values of each short row under their headings."""
    header = find_header(grid.rows, options)
    if header is None or header.row < 0 or header.row_names:
        return grid
    pattern = WORD if grid.separator == " " else PHRASE
    lines, width = text.split("\n"), len(grid.rows[header.row])
    if all(len(row) >= width for row in grid.rows[header.row :]):
        return grid

    def spans(index: int) -> list[tuple[int, int]]:
        return [word.span() for word in pattern.finditer(lines[grid.lines[index] - 1].expandtabs())]

    body = range(header.row + 1, len(grid.rows))
    full = [index for index in body if len(grid.rows[index]) == width]
    # Values may line up with each other and not with their headings.
    for model in (header.row, *full[-1:]):
        starts = {start: column for column, (start, _) in enumerate(spans(model))}
        ends = {end: column for column, (_, end) in enumerate(spans(model))}
        rows = list(grid.rows)
        for index in body:
            columns = [ends.get(end, starts.get(start, -1)) for start, end in spans(index)]
            if -1 not in columns and len(set(columns)) == len(rows[index]):
                placed = dict(zip(columns, rows[index], strict=False))
                rows[index] = [placed.get(column, "") for column in range(width)]
            elif len(rows[index]) == width and any(map(is_calendar_year, rows[index])):
                break
        else:
            # Values of one length, parted by single spaces, line up whichever is missing.
            if model == header.row or "  " in lines[grid.lines[model] - 1].strip():
                return replace(grid, rows=rows)
    return grid
