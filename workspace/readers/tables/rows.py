"""Which rows hold data, and what the user should know of how they were read."""

import re
from collections.abc import Sequence

import numpy as np

from engine.errors import InputError
from workspace.readers.collector import Collector, some_of
from workspace.readers.tables.cells import (
    BRACKETED,
    FOOTNOTE_MARKS,
    FOOTNOTED,
    LONGEST_ANNOTATED,
    Cell,
    clean_text,
    is_missing,
    is_number,
    plain,
)
from workspace.readers.tables.table import Table
from workspace.readers.tables.vocabulary import SUMMARY
from workspace.readers.tables.years import DRESSED, FORECAST, MIDYEAR, SEASON

REMARK = re.compile(r"[#*†‡]|.*:|\S+ \S+ \S")
SPAN = re.compile(r"\d{3}0'?s|\d{4} ?(?:[-–]|to|à|a|bis) ?(?:\d\d|\d{4})(?!\d)")
# More rows than this with no year, below a series, have lost their years and are not its totals.
MOST_TOTALS = 4


def data_rows(table: Table, year: int, values: Sequence[int], found: Collector) -> list[int]:
    """The rows that are not remarks or totals. A mistyped year stays, to be reported."""
    years = table.all_years(year)
    last = len(years) - 1
    while last > 0 and not (years[last] >= 0 and _has_number(table, last, values)):
        last -= 1
    totals = _totals(table, year, values)
    kept, dropped = [], []
    for row, opening in enumerate(table.columns[0]):
        if isinstance(opening, str) and re.match(r"#(?!\d|N/A)", opening):
            aside = True
        elif years[row] >= 0:
            # Below the data, "1 Provisional" is a footnote and not the year 1.
            aside = row > last and years[row] < 10 and years[last] > 1000
        else:
            aside = row in totals or _is_aside(table, row, year, values, row > last)
        if not aside:
            kept.append(row)
        elif _has_number(table, row, values):
            dropped.append(str(table.lines[row]))
    if not kept:
        raise InputError(f"{table.place}: there are no rows of data.")
    if dropped:
        found.note(
            f"{table.place}: left out as a total, a remark or a row with no year: "
            f"line {some_of(dropped)}."
        )
    _note_spellings(table, year, values, kept, found)
    return kept


def forecast_rows(table: Table, columns: Sequence[int], rows: Sequence[int]) -> list[bool]:
    """Whether each row has a cell such as "2002 (forecast)" or "4500 (assumed)"."""
    cells = [table.columns[column] for column in columns]
    return [
        any(isinstance(c := column[row], str) and c[8:] and FORECAST.search(c) for column in cells)
        for row in rows
    ]


def _note_spellings(
    table: Table, year: int, values: Sequence[int], rows: list[int], found: Collector
) -> None:
    for column in (year, *values):
        cells = table.columns[column]
        if (row := next((row for row in rows if _is_footnoted(cells[row])), None)) is not None:
            found.note(f"{table.where(row)}: footnote marks, as in '{cells[row]}', were ignored.")
    first = plain(table.texts(year)[rows[0]])
    if SEASON.fullmatch(first):
        found.note(f"{table.place}: a season such as {first} is listed under its first year.")
    if MIDYEAR.fullmatch(first):
        found.note(f"{table.place}: a year such as {first} was read as the middle of {first[:4]}.")
    if lines := [str(table.lines[row]) for row in rows if row in table.overlong]:
        found.note(
            f"{table.place}: line {some_of(lines)} has more cells than there are headings. "
            "Check that its values are under the right ones."
        )


def _is_footnoted(cell: Cell) -> bool:
    if not isinstance(cell, str) or cell[-1:].isdecimal() or not 1 < len(cell) < LONGEST_ANNOTATED:
        return False
    text = plain(cell)
    marked = FOOTNOTED.fullmatch(text) or BRACKETED.fullmatch(text) or re.search(r"\(\d\)$", text)
    dressed = DRESSED.fullmatch(text)
    return bool(cell[-1] in FOOTNOTE_MARKS or marked or (dressed and dressed["remark"]))


def _totals(table: Table, year: int, values: Sequence[int]) -> set[int]:
    """Rows at the end of a series whose year is blank, a word, or a span such as 1990-2001."""
    years, totals = table.all_years(year), set()
    undated = np.flatnonzero(years < 0)
    for run in np.split(undated, np.flatnonzero(np.diff(undated) > 1) + 1):
        if len(run) == 0 or run[0] < 2:
            continue
        earlier, before = years[run[0] - 2 : run[0]]
        after = years[run[-1] + 1 :][:1]
        restarts = len(after) == 0 or (after[0] - before) * (before - earlier) < 0
        labels = {row: table.texts(year)[row] for row in run.tolist()}
        numbered = [row for row in labels if _has_number(table, row, values)]
        if restarts and sum(is_missing(labels[row]) for row in numbered) <= MOST_TOTALS:
            totals |= {row for row in numbered if not re.search(r"\d\w\w|\w\w\d", labels[row])}
        totals |= {row for row in numbered if restarts and SPAN.match(labels[row])}
    return totals


def _has_number(table: Table, row: int, columns: Sequence[int]) -> bool:
    return any(is_number(table.columns[column][row]) for column in columns)


def _is_aside(table: Table, row: int, year: int, values: Sequence[int], below: bool) -> bool:
    cells = [clean_text(column[row]) for column in table.columns]
    words = [cell for cell in cells if not is_missing(cell) and not is_number(cell)]
    if not _has_number(table, row, values):
        # Among the data, a row typed with another separator is a mistake and not a note.
        return below or not any(re.search(r"\d{4}[,;\t ]+[\d.]+([,;]|$| \d)", w) for w in words)
    if re.fullmatch(r"# ?\d+", cells[year]) or any(SUMMARY.match(word) for word in words):
        return True
    # "Source: ICES, 2020" puts a number under recruitment.
    sentence = " ".join(cells) if table.separator == " " and words[1:] else cells[0]
    repeated = row > 0 and cells[0] == table.texts(0)[row - 1]
    return below and not repeated and not is_number(cells[0]) and bool(REMARK.match(sentence))
