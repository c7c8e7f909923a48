"""Values in brackets: negative, as accountants write them, or provisional, as assessors do."""

from collections.abc import Sequence

import numpy as np

from engine.errors import InputError
from engine.records import Floats
from workspace.readers.collector import Collector
from workspace.readers.tables.cells import BRACKETED, plain
from workspace.readers.tables.table import Table

PROVISIONAL_ROWS = 3


def signed(
    table: Table, column: int, rows: Sequence[int], values: Floats, found: Collector
) -> Floats:
    """The values of a series that can be negative. Brackets that could mean either are an error."""
    cells = [table.columns[column][row] for row in rows]
    marked = [isinstance(c, str) and c[:1] in "(（[" and BRACKETED.match(plain(c)) for c in cells]
    bracketed = np.array([bool(each) for each in marked], dtype=bool)
    if not bracketed.any():
        return values
    first, label = int(bracketed.argmax()), table.labels[column]
    others = values[~bracketed & np.isfinite(values)]
    far_from_zero = len(others) > 2 and others.min() > np.ptp(others)
    only_last = len(rows) - first <= PROVISIONAL_ROWS and bracketed[first:].all()
    if (others < 0).any() or far_from_zero or only_last:
        raise InputError(
            f"{table.where(rows[first])}: the brackets of '{cells[first]}' in {label} could mean "
            "negative or provisional. Write a minus sign, or no brackets."
        )
    found.note(f"{table.place}: values in brackets in {label} were read as negative.")
    return np.where(bracketed, -values, values)
