"""The usual table: a row a year, for one stock or for many."""

import re
from dataclasses import dataclass

import numpy as np

from engine.stock import Stock
from workspace.readers.collector import Collector
from workspace.readers.tables import columns, details
from workspace.readers.tables.rows import by_stock, data_rows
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
    stock = columns.stock_column(table, year, rows, measured, found)
    others = [
        column
        for column in table.with_role("", "recruitment", "ssb")
        if column not in (year, stock, *measured) and _is_covariate(table, column)
    ]
    if ssb is None and others and not columns.declined("ssb", found):
        found.note(f"{table.place}: no column is headed SSB. If one holds it, give --ssb-column.")
    plan = _Plan(year, recruitment, ssb, columns.spread_columns(table, recruitment, ssb), others)
    if found.chosen is None:
        roles = {"stock": stock, "year": year, "recruitment": recruitment, "ssb": ssb}
        found.columns = table.labels
        found.chosen = {
            f"{key}_column": table.labels[n] for key, n in roles.items() if n is not None
        }
    vintage = next(iter(table.with_role("assessment_year")), None)
    for label, members in by_stock(table, stock, year, rows, name, found).items():
        assessments = {("",): members} if vintage is None else table.groups(members, vintage)
        for (assessed,), part in assessments.items():
            with found.attempt(label):
                found.add(_stock(table, plan, part, label, assessed, found), "Table")


def _quantities(table: Table, year: int, found: Collector) -> tuple[int, int | None]:
    named = [columns.given(table, role, found) for role in ("recruitment", "ssb", "stock")]
    taken = [year, *(column for column in named if column is not None)]
    recruitment = columns.quantity_column(table, "recruitment", taken, found)
    ssb = columns.quantity_column(table, "ssb", taken, found)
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


def _is_covariate(table: Table, column: int) -> bool:
    """Another version of recruitment or SSB is no covariate: it would give the answer away."""
    meaning = table.meanings[column]
    if not table.headings[column] or meaning.spread or not columns.is_numeric(table, column):
        return False
    if meaning.role:
        return meaning.rest.startswith("age ")
    measure, _, ending = table.headings[column].rpartition("_")
    if ending.casefold() in ("se", "sd", "cv") and table.has(measure):
        return False
    counts_rows = table.texts(column)[:3] in (["0", "1", "2"], ["1", "2", "3"])
    return not (column == 0 and counts_rows)


def _stock(
    table: Table, plan: _Plan, rows: list[int], name: str, assessed: str, found: Collector
) -> Stock:
    subject = f"{name} ({assessed} assessment)" if assessed else name
    years = table.years(plan.year, rows, subject)
    recruitment = table.numbers(plan.recruitment, rows, subject, years)
    ssb = None if plan.ssb is None else table.numbers(plan.ssb, rows, subject, years)
    stated = {
        "recruitment_age": table.meanings[plan.recruitment].age,
        "recruitment_unit": table.meanings[plan.recruitment].unit,
        "ssb_unit": "" if plan.ssb is None else table.meanings[plan.ssb].unit,
        "by_year_class": table.meanings[plan.year].role == "year_class",
        "assessment_year": details.assessment_year(assessed, name),
    } | details.described(table, rows, name, found)
    for column in table.with_role("assumed", "excluded"):
        flagged = years[details.flags(table, column, rows, subject)]
        stated[f"{table.meanings[column].role}_years"] = tuple(np.sort(flagged).tolist())
    return Stock.from_rows(
        name,
        years,
        recruitment,
        ssb,
        details.uncertainty(table, plan.spreads, rows, found),
        covariates=details.covariates(table, plan.covariates, rows, years, found),
        **stated,
    )
