"""SSB in a table of its own, joined by year to the recruitment of another."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from engine.records import Floats, Integers
from engine.stock import Stock
from engine.years import on_years
from workspace.readers.collector import Collector, some_of
from workspace.readers.tables import bounds, columns
from workspace.readers.tables.errors_in_cells import with_errors_apart
from workspace.readers.tables.logarithms import quantity
from workspace.readers.tables.naming import by_stock, stock_columns
from workspace.readers.tables.rows import data_rows
from workspace.readers.tables.table import Table


def read_spawners(table: Table, name: str, first: int, found: Collector) -> None:
    """Give each series to the one stock of its name, from the `first` on, that has no SSB."""
    table = with_errors_apart(table, found)
    year = columns.year_column(table, found)
    ssb = columns.quantity_column(table, "ssb", [year], found)
    if ssb is None:
        return
    rows = data_rows(table, year, [ssb], found)
    lacking = defaultdict(list)
    for position, stock in enumerate(found.stocks[first:], first):
        if stock.ssb is None:
            lacking[stock.name].append(position)
    spreads, unmatched = bounds.spread_columns(table, {ssb: "ssb"}), []
    naming = stock_columns(table, year, rows, [ssb], found)
    for label, own in by_stock(table, naming, year, rows, name, found).items():
        if len(lacking[label]) != 1:
            unmatched.append(label)
            continue
        with found.attempt(label):
            years, position = table.years(year, own, label), lacking[label][0]
            values = quantity(table, ssb, own, label, years, found)
            errors = bounds.uncertainty(table, spreads, own, {"ssb": values}, found)
            joined = with_ssb(found.stocks[position], years, values, errors)
            found.stocks[position] = joined.replace(ssb_unit=table.meanings[ssb].unit)
            found.note(f"SSB was joined by year from another table: {table.place}.", label)
    if unmatched:
        found.note(
            f"{table.where(rows[0])}: this SSB is left out, as {some_of(unmatched)} names no one "
            "table of recruitment that lacks it."
        )


def with_ssb(
    stock: Stock, years: Integers, ssb: Floats, errors: Mapping[str, Floats] | None = None
) -> Stock:
    """The stock with this SSB, on the years of both."""
    order = np.argsort(years)
    order = order[~np.isnan(ssb[order])]
    every = np.union1d(stock.years, years[order])
    own = {key: on_years(stock.years, series, every) for key, series in stock.uncertainty.items()}
    new = {key: on_years(years[order], row[order], every) for key, row in (errors or {}).items()}
    joined = Stock.from_rows(
        stock.name,
        every,
        on_years(stock.years, stock.recruitment, every),
        on_years(years[order], ssb[order], every),
        own | new,
    )
    series = ("years", "recruitment", "ssb", "uncertainty")
    return stock.replace(**{key: getattr(joined, key) for key in series})
