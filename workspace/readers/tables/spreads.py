"""A table of bounds or standard errors alone, for the series of a table given with it."""

from collections.abc import Mapping
from functools import partial

import numpy as np

from engine.records import Floats, Integers
from engine.stock import Stock
from engine.years import on_years
from workspace.readers.collector import Collector
from workspace.readers.tables import columns, details
from workspace.readers.tables.naming import by_stock
from workspace.readers.tables.rows import data_rows
from workspace.readers.tables.table import Table


def is_spreads(table: Table) -> bool:
    quantities = [table.meanings[n] for n in table.with_role("recruitment", "ssb")]
    keyed = table.with_role("stock") and table.with_role("year")
    return bool(keyed and quantities) and all(
        each.spread and not each.derived for each in quantities
    )


def read_spreads(table: Table, name: str, found: Collector) -> None:
    spreads = {
        f"{table.meanings[n].role}_{table.meanings[n].spread}": n
        for n in table.with_role("recruitment", "ssb")
    }
    year, vintage = (
        columns.year_column(table, found),
        next(iter(table.with_role("assessment_year")), None),
    )
    rows = data_rows(table, year, list(spreads.values()), found)
    alone = f"{table.place}: this holds only bounds or errors. Give it together with the series."
    unmatched = f"{table.place}: rows that match no stock or assessment are left out."
    for label, own in by_stock(table, table.with_role("stock")[0], year, rows, name, found).items():
        for (assessed,), part in table.groups(own, vintage).items():
            with found.attempt(label):
                years = table.years(year, part, label)
                change = partial(
                    _with_spreads, years, details.uncertainty(table, spreads, part, found)
                )
                assessment = details.assessment_year(assessed, label)
                found.amend(label, assessment, change, alone)
                found.expect(label, assessment, unmatched)


def _with_spreads(years: Integers, spreads: Mapping[str, Floats], stock: Stock) -> Stock:
    order = np.argsort(years)
    laid = {
        key: on_years(years[order], series[order], stock.years)
        for key, series in spreads.items()
        if stock.ssb is not None or not key.startswith("ssb")
    }
    return stock.replace(uncertainty={**stock.uncertainty, **laid})
