"""The tables of a sheet or text, each whole and under its own title."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from itertools import chain, pairwise

from workspace.readers import limits
from workspace.readers.collector import Collector, some_of
from workspace.readers.contract import UnrecognisedFile
from workspace.readers.tables.blocks import blocks
from workspace.readers.tables.cells import clean_text, is_missing, is_number
from workspace.readers.tables.grid import Grid
from workspace.readers.tables.layout import to_table
from workspace.readers.tables.names import YEARS, squashed
from workspace.readers.tables.table import Table
from workspace.readers.tables.years import FORECAST

FOOTNOTE = re.compile(r"(?i)[*†‡¹²³]|(\d\)?|[a-c]\)?) |(source|notes?|quelle|fuente|kilde)\b|sep=")
CONTINUED = re.compile(r"(?i)\b(continued|cont|contd|suite|continuación|fortsetzung|forts)\b|続き")
NUMBERING = re.compile(
    r"(?i)^#+ *|^(tab(le|leau|la|elle|ell)?\.?|表) ?[\d.]*\d[a-z]?[.:]? *|^stock: *"
)


@dataclass(frozen=True)
class Section:
    """A table, and the line of its title that tells it from the others."""

    table: Table
    title: str = ""


def sections(grid: Grid, found: Collector) -> list[Section]:
    """Those with years. Parts of one table, as on several pages, are joined."""
    tables, failures = [], []
    parts = blocks(grid, found.options)
    limits.require_within(len(parts), limits.MAX_STOCKS, "tables", grid.place)
    for block in parts:
        try:
            tables += _by_subtitle(to_table(block, found.options))
        except UnrecognisedFile as error:
            failures.append((error, block.lines[:1]))
    if not tables:
        raise failures[0][0]
    if lines := [str(line) for _, first in failures for line in first]:
        found.note(
            f"{grid.place}: left out, as it has no years: the table at line {some_of(lines)}."
        )
    shared = Counter(line for table in tables for line in set(_title_lines(table)))
    runs: list[list[Table]] = []
    years: set[int] = set()
    for table in tables:
        if runs and _continues(runs[-1][0], years, table):
            runs[-1].append(table)
        else:
            runs.append([table])
            years = set()
        years |= _years(table)
    # A line that stands over every table, such as "Numbers in thousands", names none of them.
    titles = [sorted(_title_lines(run[0]), key=lambda line: -shared[line]) for run in runs]
    return [Section(_joined(run), "".join(own[-1:])) for run, own in zip(runs, titles, strict=True)]


def _title_lines(table: Table) -> list[str]:
    lines = (line for line in table.title.split("\n") if not FOOTNOTE.match(line))
    cleaned = (NUMBERING.sub("", line).strip(" :.") for line in lines)
    return [line for line in cleaned if any(map(str.isalnum, line))]


def _years(table: Table) -> set[int]:
    column = next(iter(table.with_role(*YEARS)), 0)
    return set(table.all_years(column).tolist()) - {-1}


def _continues(first: Table, years: set[int], table: Table) -> bool:
    if _keys(first) != _keys(table):
        return False
    titles = _title_lines(table)
    if table.with_role("stock"):
        return not any(map(FORECAST.search, titles))
    untitled = set(titles) <= set(_title_lines(first)) or any(map(CONTINUED.search, titles))
    return untitled and not years & _years(table)


def _keys(table: Table) -> list[str]:
    """The headings, without the blank ones at the end."""
    return "|".join(map(squashed, table.headings)).rstrip("|").split("|")


def _joined(run: list[Table]) -> Table:
    if len(run) == 1:
        return run[0]
    faults: dict[int, str] = {}
    overlong: set[int] = set()
    offset = 0
    for table in run:
        faults |= {offset + row: fault for row, fault in table.faults.items()}
        overlong |= {offset + row for row in table.overlong}
        offset += len(table.lines)
    width = min(len(table.headings) for table in run)
    return replace(
        run[0],
        headings=run[0].headings[:width],
        columns=[[*chain(*(table.columns[n] for table in run))] for n in range(width)],
        lines=[*chain(*(table.lines for table in run))],
        faults=faults,
        overlong=overlong,
    )


def _by_subtitle(table: Table) -> list[Table]:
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
            titled = 0 in subtitles or (parted and bool(_title_lines(table)))
            another = row == 0 or titled or years[row + 1] in seen or FORECAST.search(text)
            if another and not CONTINUED.search(text):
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
    return replace(
        table,
        columns=[column[start:end] for column in table.columns],
        lines=table.lines[start:end],
        title=title,
        faults={row - start: table.faults[row] for row in rows if row in table.faults},
        overlong={row - start for row in rows if row in table.overlong},
    )
