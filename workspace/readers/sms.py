"""The summaries of SMS, the Stochastic Multi Species model, by year or by season and age."""

import re
from dataclasses import replace

import numpy as np

from engine.assessment.pooling import Parts, one_population
from engine.errors import InputError
from engine.records import Floats
from engine.stock import MAX_SPAN, Stock
from workspace.readers import limits
from workspace.readers.collector import Collector
from workspace.readers.contract import File
from workspace.readers.reported import Matrices, power_of_ten, with_matrices
from workspace.readers.tables.cells import clean_text
from workspace.readers.tables.delimited import split_text
from workspace.readers.tables.layout import to_table
from workspace.readers.tables.long import read_long
from workspace.readers.tables.rows import data_rows
from workspace.readers.tables.table import Table

FORMAT = "SMS summary"
# A species, a line of headings and a line of units open each table of summary_table.out.
HEADINGS = re.compile(
    r'(?m)^[ "]*+Year\W{1,40}Recruits\W{1,40}SSB\W{1,40}TSB\b.*+\n\s*+\W*\(1000\).*+\n'
)
UNITS = {"Recruits": "Recruits (thousands)", "SSB": "SSB (tonnes)"}
AT_AGE = {"f": "F", "m": "M", "stock_weight": "west", "catch_weight": "weca", "maturity": "propmat"}
MAX_SEASONS = 12


def is_summary_table(text: str) -> bool:
    first = HEADINGS.search(text, 0, 2000)
    return first is not None and "(1000)" not in text[: first.start()]


def read_summary_table(text: str, file: File, found: Collector) -> None:
    """A table for each species, below its name."""
    tops = list(HEADINGS.finditer(text))
    limits.require_within(len(tops), limits.MAX_STOCKS, "tables", file.name)
    above, line = text[: tops[0].start()], text.count("\n", 0, tops[0].start())
    for top, end in zip(tops, [*(each.start() for each in tops[1:]), len(text)], strict=True):
        titles = [title for each in above.split("\n") if (title := clean_text(each).strip(' ",;'))]
        body, above = text[top.end() : end], ""
        if end < len(text):
            body, _, above = body.rstrip(' \t\n,;"').rpartition("\n")
        headings = top[0].partition("\n")[0] + "\n" * top[0].count("\n")
        table = to_table(split_text(f"{headings}{body}\n", file.name, found.options), found.options)
        table = replace(
            table,
            headings=[UNITS.get(heading, heading) for heading in table.headings],
            lines=[line + each for each in table.lines],
        )
        read_long(table, table.need("Year"), titles[-1] if titles else file.stem, found)
        line += text.count("\n", top.start(), end)


def is_raw_summary(table: Table) -> bool:
    return table.has("Species.n", "Year", "Rec", "SSB")


def read_raw_summary(table: Table, name: str, found: Collector) -> None:
    """summary_table_raw.out, in which what is not estimated is negative."""
    for stock, rows in _species(table, name, "Rec", found).items():
        with found.attempt(stock):
            years = table.years(table.need("Year"), rows, stock)
            both = np.array(
                [table.numbers(table.need(key), rows, stock, years) for key in ("Rec", "SSB")]
            )
            recruits, ssb = np.where(both > 0, both, np.nan)
            found.add(Stock.from_rows(stock, years, recruits, ssb), FORMAT)


def is_summary_at_age(table: Table) -> bool:
    return table.has("Species.n", "Year", "Quarter", "Age", "N")


def read_summary_at_age(table: Table, name: str, found: Collector) -> None:
    """summary.out. Recruits are counted in the season of their arrival, and SSB in the first."""
    for stock, rows in _species(table, name, "N", found).items():
        with found.attempt(stock):
            found.add(_seasonal_stock(table, rows, stock, found), FORMAT)


def _species(table: Table, name: str, column: str, found: Collector) -> dict[str, list[int]]:
    rows = data_rows(table, table.need("Year"), [table.need(column)], found)
    groups = table.groups(rows, table.need("Species.n"))
    several = len(groups) > 1
    return {f"{name} species {key}" if several else name: own for (key,), own in groups.items()}


def _seasonal_stock(table: Table, rows: list[int], name: str, found: Collector) -> Stock:
    dated = table.years(table.need("Year"), rows, name, repeats=True)

    def column(heading: str) -> Floats:
        at = table.find(heading)
        return np.full(len(rows), np.nan) if at is None else table.numbers(at, rows, name, dated)

    area = np.unique(np.nan_to_num(column("Area")), return_inverse=True)[1]
    axes = np.array([area, column("Quarter"), dated, column("Age")])
    most = np.array([len(rows), MAX_SEASONS, MAX_SPAN, limits.MAX_AGES])
    if not (((axes >= 0) & (axes == axes.round())).all() and (np.ptp(axes, axis=1) < most).all()):
        raise InputError(f"a year, quarter or age in {table.place} is missing or mistyped.")
    first = axes.min(axis=1).astype(np.int64)
    cells = axes.astype(np.int64) - first[:, None]
    shape = tuple((cells.max(axis=1) + 1).tolist())
    limits.require_within(int(np.prod(shape)), limits.MAX_ROWS, "rows", table.place)
    if len(np.unique(np.ravel_multi_index(tuple(cells), shape))) < len(rows):
        raise InputError(f"{table.place} lists a year, quarter and age more than once.")

    def laid(heading: str) -> Floats:
        """By area, season, year and age."""
        values, array = column(heading), np.full(shape, np.nan)
        array[tuple(cells)] = np.where(values < 0, np.nan, values)
        return array

    numbers = np.nan_to_num(laid("N"))
    years, ages = first[2] + np.arange(shape[2]), first[3] + np.arange(shape[3])
    # A species may enter the model, or leave it, at another age than the others.
    present = np.flatnonzero(numbers.any(axis=(0, 1, 2)))
    if len(present) == 0:
        raise InputError("there are no stock numbers at age, so no recruitment.")
    kept = slice(present[0], present[-1] + 1)
    youngest = numbers[..., present[0]].sum(axis=0)
    recruits = youngest[(youngest > 0).argmax(axis=0), np.arange(len(years))]
    recruits[recruits == 0] = np.nan
    ssb = np.nansum(laid("SSB")[:, 0], axis=(0, 2))
    stock = Stock.from_rows(
        name, years, recruits, np.where(ssb > 0, ssb, np.nan), recruitment_age=int(ages[kept][0])
    )
    arrays = {key: laid(heading)[..., kept] for key, heading in AT_AGE.items()}
    return with_matrices(
        stock,
        lambda: Matrices(years, ages[kept], _pooled(numbers[..., kept], arrays, stock)),
        found,
    )


def _pooled(numbers: Floats, arrays: dict[str, Floats], stock: Stock) -> dict[str, Floats]:
    if stock.ssb is None or any(np.isnan(array).all() for array in arrays.values()):
        raise InputError(f"they need the columns SSB, {', '.join(AT_AGE.values())}")
    arrays = {
        key: np.where(numbers > 0, array, np.nan_to_num(array)) for key, array in arrays.items()
    }
    output = arrays.pop("maturity") * arrays["stock_weight"]
    unit = power_of_ten(stock.ssb, (numbers * output)[:, 0].sum(axis=(0, 2)))
    arrays |= {key: arrays[key] * unit for key in ("stock_weight", "catch_weight")}
    at_start = np.zeros(numbers.shape)
    parts = Parts(
        numbers=numbers,
        output=output * unit,
        catch_numbers=at_start * np.nan,
        f_before_spawning=at_start,
        m_before_spawning=at_start,
        **arrays,
    )
    pooled = one_population(parts, 0, np.nan_to_num(stock.recruitment))
    return {key: matrix for key, matrix in pooled.items() if matrix is not None}
