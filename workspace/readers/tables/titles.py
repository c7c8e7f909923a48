"""The titles above a table, and the subtitles among its rows that open another."""

import re
from dataclasses import replace
from itertools import pairwise

from workspace.readers.tables.cells import clean_text, is_missing, is_number
from workspace.readers.tables.names import YEARS
from workspace.readers.tables.table import Table
from workspace.readers.tables.vocabulary import OTHER_QUANTITY
from workspace.readers.tables.years import FORECAST

FOOTNOTE = re.compile(
    r"(?i)[*†‡¹²³]|(\d\)?|[a-c]\)?) |#? ?(source|notes?|quelle|fuente|kilde)\b|sep="
)
CONTINUED = re.compile(r"(?i)\b(continued|cont|contd|suite|continuación|fortsetzung|forts)\b|続き")
NUMBERING = re.compile(
    r"(?i)^#+ *|^(tab(le|leau|la|elle|ell)?\.?|表) ?[\d.]*\d[a-z]?[.:]? *|^stock: *"
)


def title_lines(table: Table) -> list[str]:
    """Those that could name a stock, without their numbering."""
    lines = (line for line in table.title.split("\n") if not FOOTNOTE.match(line))
    cleaned = (NUMBERING.sub("", line).strip(" :.") for line in lines)
    return [line for line in cleaned if any(map(str.isalnum, line))] or _named_in_headings(table)


def _named_in_headings(table: Table) -> list[str]:
    """Cod, from the heading cod_rec, or from Cod over the years."""
    names = [table.meanings[column].rest for column in table.with_role("recruitment")]
    if not table.with_role(*YEARS) and not table.meanings[0].role:
        names.append(table.headings[0])
    return [name for name in names if name.replace(" ", "").isalpha()][:1]


def by_subtitle(table: Table) -> list[Table]:
    """Part a table where a line of text opens another stock, or a forecast, under one header."""
    year = next(iter(table.with_role(*YEARS)), None)
    if year is None or table.with_role("stock"):
        return [table]
    years = table.all_years(year).tolist()
    subtitles = {
        row: words[0]
        for row, (this, following) in enumerate(pairwise(years))
        if this < 0 <= following and len(words := _words(table, row)) == 1
        if not is_number(words[0]) and not re.match(r"\d{4}", words[0])
    }
    starts: dict[int, str] = {}
    seen: set[int] = set()
    for row, this in enumerate(years):
        if (text := subtitles.get(row)) and not FOOTNOTE.match(text):
            parted = table.lines[row] - table.lines[row - 1] > 1 and not text.startswith("#")
            titled = 0 in subtitles or (parted and bool(title_lines(table)))
            another = row == 0 or titled or years[row + 1] in seen or FORECAST.search(text)
            if (another or OTHER_QUANTITY.fullmatch(text)) and not CONTINUED.search(text):
                starts[row] = text
        seen.add(this)
    if not set(starts) - {0}:
        return [table]
    edges = pairwise([*sorted({0, *starts}), len(years)])
    return [_part(table, a + (a in starts), b, starts.get(a, table.title)) for a, b in edges]


def _words(table: Table, row: int) -> list[str]:
    return [clean_text(column[row]) for column in table.columns if not is_missing(column[row])]


def _part(table: Table, start: int, end: int, title: str) -> Table:
    rows = range(start, end)
    # The headings above do not hold for a part that is titled Catches.
    foreign = start > 1 and OTHER_QUANTITY.fullmatch(title)
    kept = table.with_role(*YEARS) if foreign else range(len(table.headings))
    return replace(
        table,
        headings=[text if n in kept else "" for n, text in enumerate(table.headings)],
        columns=[column[start:end] for column in table.columns],
        lines=table.lines[start:end],
        title=title,
        faults={row - start: table.faults[row] for row in rows if row in table.faults},
        overlong={row - start for row in rows if row in table.overlong},
    )
