"""Which columns name the stocks, and whose each row is."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence

from engine.numbers import spoken
from workspace.readers import limits
from workspace.readers.collector import Collector, some_of
from workspace.readers.tables.cells import is_missing
from workspace.readers.tables.columns import ask, declined, given, is_numeric
from workspace.readers.tables.names import squashed
from workspace.readers.tables.table import Table


def stock_columns(
    table: Table, year: int, rows: list[int], taken: Sequence[int], found: Collector
) -> list[int]:
    """The column that names the stocks, and any that it needs, as a river needs a species."""
    if declined("stock", found):
        return []
    keys = [year, *table.with_role("assessment_year")]

    def series(*naming: int) -> int:
        texts = [table.texts(column) for column in (*keys, *naming)]
        return len({tuple([text[row] for text in texts]) for row in rows})

    asked = given(table, "stock", found)
    named = _named(table, rows, taken) if asked is None else [asked]
    whole = series(*named)
    enough = [column for column in named if not named[1:] or series(column) == whole]
    if enough[1:] and len(table.groups(rows, *enough)) > len(table.groups(rows, enough[0])):
        ask(table, "stock", "more than one column could name the stock", named)
    naming = enough[:1] or named[:1]
    distinct = whole if enough or not named else series(*naming)
    for column in dict.fromkeys([*named, *table.with_role("species", "label", "region")]):
        if naming and distinct < len(rows) and column not in (*naming, *taken):
            finer = series(*naming, column)
            # A column that parts a single row is hiding a duplicate.
            if finer > distinct + 1:
                naming, distinct = [*naming, column], finer
    if naming[1:]:
        labels = spoken(table.labels[column] for column in naming)
        found.note(f"{table.place}: stocks are named by {labels} together.")
    if not naming and distinct < 0.75 * len(rows):
        free = [n for n in range(len(table.labels)) if n != year and n not in taken]
        few = [column for column in free if len(table.groups(rows, column)) <= len(rows) / 3]
        if dividing := [column for column in few if series(column) == len(rows)]:
            ask(table, "stock", "the years repeat, and no column is headed stock", dividing)
    return naming


def _named(table: Table, rows: list[int], taken: Sequence[int]) -> list[int]:
    """The columns whose headings could name the stock, the likeliest first."""

    def filled(*roles: str) -> list[int]:
        return [n for n in table.with_role(*roles) if n not in taken and table.first(n, rows)]

    named = filled("stock")
    if not named:
        # "Cod" under species, or "SAM" under model, describes a stock and does not name it.
        sizes = {n: len(table.groups(rows, n)) for n in filled("label", "species")}
        names = ("name", "river", "system")
        named = [
            column
            for column, size in sizes.items()
            if size < len(rows) and (size > 1 or squashed(table.headings[column]) in names)
        ]
    if not named and table.with_role("complete"):
        named = [n for n in filled("") if not is_numeric(table, n)][:1]
        named = [column for column in named if len(table.groups(rows, column)) <= len(rows) / 3]
    if named[1:]:
        whole = [n for n in named if not any(is_missing(table.columns[n][row]) for row in rows)]
        named = whole or named
    return sorted(
        named,
        key=lambda n: (
            squashed(table.headings[n]) != "stock",
            table.meanings[n].role == "species",
            is_numeric(table, n),
        ),
    )


def by_stock(
    table: Table,
    naming: int | Sequence[int] | None,
    year: int,
    rows: list[int],
    name: str,
    found: Collector,
) -> dict[str, list[int]]:
    """Each stock's rows. Without a column that names stocks, all belong to `name`."""
    parts = naming if isinstance(naming, Sequence) else [naming]
    texts = table.texts(next(iter(parts), None))
    for column in parts[1:]:
        texts = [f"{a} {b}".strip() for a, b in zip(texts, table.texts(column), strict=True)]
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
