"""Tables of numbers one below another, each under a title that starts with #."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.errors import InputError
from engine.records import Floats
from workspace.readers.contract import AmbiguousFile, ReadOptions
from workspace.readers.tables.cells import as_number, clean_text
from workspace.readers.tables.decimals import decimal_mark, evidence
from workspace.readers.tables.grid import Grid


@dataclass(frozen=True, eq=False)
class Block:
    """`values` has a row for each label, and a column for each heading."""

    headings: list[str]
    labels: list[str]
    values: Floats


class TitledTables:
    """The first table under each title, in any case."""

    def __init__(self, grid: Grid, options: ReadOptions) -> None:
        self._grid, self._decimal = grid, options.decimal
        firsts = [clean_text(row[0]) if row else "" for row in grid.rows]
        starts = [index for index, first in enumerate(firsts) if first.startswith("#")]
        self._spans = {
            firsts[start].strip("# ").casefold(): range(start + 1, end)
            for start, end in reversed(list(pairwise([*starts, len(firsts)])))
        }

    def block(self, title: str) -> Block | None:
        grid, lines = self._grid, self._spans.get(title, range(0))
        # A remark has nothing beside it.
        span = [index for index in lines if any(map(clean_text, grid.rows[index][1:]))]
        if len(span) < 2:
            return None
        headings = [text for text in map(clean_text, grid.rows[span[0]][1:]) if text]
        rows = [grid.rows[index][1 : len(headings) + 1] for index in span[1:]]
        cells = [cell for row in rows for cell in row]
        mark = self._decimal or decimal_mark(
            cells, grid.separator, lambda: evidence(cell for row in grid.rows for cell in row)
        )
        if mark is None:
            raise AmbiguousFile(
                f"{grid.place}: the {title} could have a decimal mark or a thousands mark. "
                "Give the decimal mark with --decimal . or --decimal ,",
                "decimal",
                (".", ","),
            )
        values = []
        for index, row in zip(span[1:], rows, strict=True):
            values.append([as_number(cell, mark) for cell in row])
            overlong = any(map(clean_text, grid.rows[index][len(headings) + 1 :]))
            if overlong or len(row) < len(headings) or None in values[-1]:
                raise InputError(
                    f"{grid.place}, line {grid.lines[index]}: the row does not have one number "
                    "under each year. Is the file cut off?"
                )
        labels = [clean_text(grid.rows[index][0]) for index in span[1:]]
        return Block(headings, labels, np.array(values, dtype=np.float64))
