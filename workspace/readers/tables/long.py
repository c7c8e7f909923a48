"""The usual table: a row a year, for one stock or for many."""

import re
from dataclasses import dataclass

from engine.stock import Stock
from workspace.readers.collector import Collector
from workspace.readers.tables import bounds, columns, details
from workspace.readers.tables.logarithms import quantity
from workspace.readers.tables.naming import by_stock, stock_columns
from workspace.readers.tables.rows import data_rows, forecast_rows
from workspace.readers.tables.table import Table


@dataclass(frozen=True)
class _Plan:
    """The columns of a table, by what they hold."""

    year: int
    recruitment: int
    ssb: int | None
    spreads: dict[str, int]
    covariates: list[int]


def read_long(table: Table, year: int, name: str, found: Collector) -> None:
    """Read every stock and assessment. `name` is for a table that names no stock."""
    recruitment, ssb = _quantities(table, year, found)
    measured = [recruitment] if ssb is None else [recruitment, ssb]
    rows = _history(table, data_rows(table, year, measured, found), found)
    naming = stock_columns(table, year, rows, measured, found)
    others = [
        column
        for column in table.with_role("", "recruitment", "ssb")
        if column not in (year, *naming, *measured) and details.is_covariate(table, column)
    ]
    if ssb is None and others and not columns.declined("ssb", found):
        found.note(f"{table.place}: no column is headed SSB. If one holds it, give --ssb-column.")
    spreads = bounds.spread_columns(
        table, dict(zip(measured, ("recruitment", "ssb"), strict=False))
    )
    plan = _Plan(year, recruitment, ssb, spreads, others)
    stock = next(iter(naming), None)
    columns.record(table, found, stock=stock, year=year, recruitment=recruitment, ssb=ssb)
    vintage = next(iter(table.with_role("assessment_year")), None)
    for label, members in by_stock(table, naming, year, rows, name, found).items():
        assessments = {("",): members} if vintage is None else table.groups(members, vintage)
        for (assessed,), part in assessments.items():
            with found.attempt(label):
                found.add(_stock(table, plan, part, label, assessed, found), "Table")


def _quantities(table: Table, year: int, found: Collector) -> tuple[int, int | None]:
    named = [columns.given(table, role, found) for role in ("recruitment", "ssb", "stock")]
    taken = [year, *(column for column in named if column is not None)]
    recruitment = columns.quantity_column(table, "recruitment", taken, found)
    ssb = columns.quantity_column(table, "ssb", taken, found)
    if recruitment is None and table.headings[year].casefold().startswith("brood"):
        recruitment = table.find("returns", "return", "total return", "total returns")
    if recruitment is None or recruitment in (year, ssb):
        free = [n for n in range(len(table.labels)) if n != year and columns.is_numeric(table, n)]
        cause = "no column is headed recruitment"
        if recruitment is not None:
            cause = f"{table.labels[recruitment]} cannot be recruitment and something else too"
        columns.ask(table, "recruitment", cause, free or range(len(table.labels)))
    if ssb is None and not columns.declined("ssb", found):
        # In stock-recruit tables, "stock" often heads the spawners.
        for column in table.with_role("stock"):
            varied = len(set(table.texts(column))) > len(table.lines) / 2 > 1
            if varied and column not in taken and columns.is_numeric(table, column):
                found.note(f"{table.place}: SSB was taken from {table.labels[column]}.")
                return recruitment, column
    return recruitment, ssb


def _history(table: Table, rows: list[int], found: Collector) -> list[int]:
    for column in table.with_role("era"):
        eras = table.texts(column)
        kept = [row for row in rows if not re.match(r"(?i)virg|init|fore", eras[row])]
        if len(kept) < len(rows):
            found.note(f"{table.place}: virgin, initial and forecast rows are left out.")
        rows = kept or rows
    return rows


def _stock(
    table: Table, plan: _Plan, rows: list[int], name: str, assessed: str, found: Collector
) -> Stock:
    subject = f"{name} ({assessed} assessment)" if assessed else name
    years = table.years(plan.year, rows, subject)
    recruitment = quantity(table, plan.recruitment, rows, subject, years, found)
    ssb = None if plan.ssb is None else quantity(table, plan.ssb, rows, subject, years, found)
    stated = {
        "recruitment_age": table.meanings[plan.recruitment].age,
        "recruitment_unit": table.meanings[plan.recruitment].unit,
        "ssb_unit": "" if plan.ssb is None else table.meanings[plan.ssb].unit,
        "by_year_class": table.meanings[plan.year].role == "year_class"
        or any("brood" in table.headings[n].casefold() for n in table.with_role("complete")),
        "assessment_year": details.assessment_year(assessed, name),
    } | details.described(table, rows, name, found)
    unfitted = details.unfitted_years(table, rows, years, subject, found)
    forecast = forecast_rows(table, [plan.year, plan.recruitment], rows)
    unfitted["assumed_years"] += tuple(years[forecast].tolist())
    centres = {"recruitment": recruitment, "ssb": ssb}
    return Stock.from_rows(
        name,
        years,
        recruitment,
        ssb,
        bounds.uncertainty(table, plan.spreads, rows, centres, found),
        covariates=details.covariates(table, plan.covariates, rows, years, found),
        **(stated | unfitted),
    )
