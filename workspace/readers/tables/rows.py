"""Which rows hold data, and whose they are."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence

from engine.errors import InputError
from workspace.readers import limits
from workspace.readers.collector import Collector, some_of
from workspace.readers.tables.cells import FOOTNOTE_MARKS, clean_text, is_missing, is_number
from workspace.readers.tables.names import meaning_of
from workspace.readers.tables.table import Table

SUMMARY = re.compile(
    r"(?i)\W*((grand|sub|arith\w*|geo\w*|long.term)\W*)?(totals?|totalt|sum|summe?|mean|average|avg"
    r"|median|gm|min|max|minimum|maximum|sd|virg|virgin|init|initial|unfished|s/rcurve|units?)\b"
)
REMARK = re.compile(r"[#*†‡]|.*:|\S+ \S+ \S")


def data_rows(table: Table, year: int, values: Sequence[int], found: Collector) -> list[int]:
    """The rows that are not remarks or totals. A mistyped year stays, to be reported."""
    years = table.all_years(year)
    last = len(years) - 1
    while last > 0 and not (years[last] >= 0 and _has_number(table, last, values)):
        last -= 1
    kept, dropped = [], []
    for row, opening in enumerate(table.columns[0]):
        if isinstance(opening, str) and re.match(r"#(?!\d|N/A)", opening):
            aside = True
        elif years[row] >= 0:
            # Below the data, "1 Provisional" is a footnote and not the year 1.
            aside = row > last and years[row] < 10 and years[last] > 1000
        else:
            aside = _is_aside(table, row, year, values, row > last)
        if not aside:
            kept.append(row)
        elif _has_number(table, row, values):
            dropped.append(str(table.lines[row]))
    if not kept:
        raise InputError(f"{table.place}: there are no rows of data.")
    if dropped:
        found.note(f"{table.place}: left out as a total or a remark: line {some_of(dropped)}.")
    for column in (year, *values):
        for row in kept:
            cell = table.columns[column][row]
            if isinstance(cell, str) and cell[1:] and cell[-1] in FOOTNOTE_MARKS:
                found.note(f"{table.where(row)}: footnote marks, as in '{cell}', were ignored.")
                break
    if re.fullmatch(r"\d{4} ?[-/] ?\d+", season := table.texts(year)[kept[0]]):
        found.note(f"{table.place}: a season such as {season} is listed under its first year.")
    return kept


def by_stock(
    table: Table, column: int | None, year: int, rows: list[int], name: str, found: Collector
) -> dict[str, list[int]]:
    """Each stock's rows. Without a column that names stocks, all belong to `name`."""
    texts = table.texts(column)
    counts = Counter(texts[row] for row in rows)
    blanks = counts.pop("", 0)
    if not counts:
        return {name: rows}
    limits.require_within(len(counts), limits.MAX_STOCKS, "stocks", table.place)
    # Merged cells name a stock only in its first row.
    merged = bool(blanks and texts[rows[0]]) and max(counts.values()) == 1
    stocks: dict[str, list[int]] = defaultdict(list)
    current = ""
    for row in rows:
        current = texts[row] or (current if merged else "")
        stocks[current].append(row)
    if nameless := stocks.pop("", None):
        lines = some_of([str(table.lines[row]) for row in nameless])
        found.problems.append(("", f"{table.place}: no stock is named on line {lines}."))
    # Yearclass writes such names behind an apostrophe, so that spreadsheets keep them as text.
    return {
        re.sub(r"^'(?='*[=+\-@])", "", text): members
        for text, members in _respelled(stocks, table, year, found).items()
    }


def _respelled(
    stocks: dict[str, list[int]], table: Table, year: int, found: Collector
) -> dict[str, list[int]]:
    """Join "Cod" and "cod." where their years show them to be one series."""
    spellings = defaultdict(list)
    for name in stocks:
        spellings[unicodedata.normalize("NFKC", name).casefold().rstrip(".")].append(name)
    joined = {}
    for names in spellings.values():
        rows = sorted(row for name in names for row in stocks[name])
        if names[1:] and len(set(table.all_years(year)[rows])) == len(rows):
            usual = max(names, key=lambda name: len(stocks[name]))
            found.note(f"the spellings {some_of(names)} were read as one stock.", usual)
            joined[usual] = rows
        else:
            joined |= {name: stocks[name] for name in names}
    return joined


def _has_number(table: Table, row: int, columns: Sequence[int]) -> bool:
    return any(is_number(table.columns[column][row]) for column in columns)


def _is_aside(table: Table, row: int, year: int, values: Sequence[int], below: bool) -> bool:
    cells = [clean_text(column[row]) for column in table.columns]
    roles = [meaning_of(cell).role for cell in cells]
    if {"year", "recruitment"} <= set(roles) and row not in table.faults:
        if roles != [meaning.role for meaning in table.meanings]:
            raise InputError(
                f"{table.where(row)}: a second table starts here, with other columns. "
                "Put it in a file or sheet of its own."
            )
        return True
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
