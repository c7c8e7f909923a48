"""The tables of a sheet or text, each whole and under its own title."""

from collections import Counter
from dataclasses import dataclass, replace
from itertools import chain

from workspace.readers import limits
from workspace.readers.collector import Collector, some_of
from workspace.readers.contract import UnrecognisedFile
from workspace.readers.tables.blocks import blocks
from workspace.readers.tables.grid import Grid
from workspace.readers.tables.layout import to_table
from workspace.readers.tables.names import YEARS, squashed
from workspace.readers.tables.table import Table
from workspace.readers.tables.titles import CONTINUED, by_subtitle, title_lines
from workspace.readers.tables.years import FORECAST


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
            tables += by_subtitle(to_table(block, found.options))
        except UnrecognisedFile as error:
            failures.append((error, block.lines[:1]))
    if not tables:
        raise failures[0][0]
    if lines := [str(line) for _, first in failures for line in first]:
        found.note(
            f"{grid.place}: left out, as it has no years: the table at line {some_of(lines)}."
        )
    shared = Counter(line for table in tables for line in set(title_lines(table)))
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
    # Of the others, the shortest is likeliest to be a name.
    titles = [
        sorted(title_lines(run[0]), key=lambda line: (shared[line], len(line))) for run in runs
    ]
    return [Section(_joined(run), "".join(own[:1])) for run, own in zip(runs, titles, strict=True)]


def _years(table: Table) -> set[int]:
    column = next(iter(table.with_role(*YEARS)), 0)
    return set(table.all_years(column).tolist()) - {-1}


def _continues(first: Table, years: set[int], table: Table) -> bool:
    if _keys(first) != _keys(table):
        return False
    titles = title_lines(table)
    if table.with_role("stock"):
        return not any(map(FORECAST.search, titles))
    untitled = set(titles) <= set(title_lines(first)) or any(map(CONTINUED.search, titles))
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
