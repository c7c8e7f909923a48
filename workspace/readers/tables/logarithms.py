"""Recruitment and SSB that a table gives as logarithms."""

from collections.abc import Sequence

import numpy as np

from engine.records import Floats, Integers
from workspace.readers.collector import Collector
from workspace.readers.contract import AmbiguousFile
from workspace.readers.tables.signs import signed
from workspace.readers.tables.table import Table

# Models write log for the natural logarithm, and spreadsheets for that of base 10. Above this
# a logarithm of base 10 would be of over ten million, which tables give in larger units.
LARGEST_OF_BASE_10 = 7
LARGEST_LOGARITHM = 50


def quantity(
    table: Table, column: int, rows: Sequence[int], stock: str, years: Integers, found: Collector
) -> Floats:
    """A stock's recruitment or SSB, turned back from logarithms if its heading says so."""
    values = table.numbers(column, rows, stock, years)
    base, label = table.meanings[column].logarithm, table.labels[column]
    if not base:
        return values
    largest = table.largest(column)
    if largest > LARGEST_LOGARITHM:
        found.note(f"{table.place}: {label} is too large for logarithms, and was read as it is.")
        return values
    hint = ""
    if base == "log":
        if found.options.log_base is None and largest < LARGEST_OF_BASE_10:
            raise AmbiguousFile(
                f"{table.place}: the logarithms in {label} could be natural or of base 10. "
                "Give --log-base e or --log-base 10.",
                "log_base",
                ("e", "10"),
            )
        base = found.options.log_base or "e"
        hint = "" if found.options.log_base else " If their base is 10, give --log-base 10."
    found.note(f"{table.place}: {label} was turned back from logarithms of base {base}.{hint}")
    return np.power(
        np.e if base == "e" else float(base), signed(table, column, rows, values, found)
    )
