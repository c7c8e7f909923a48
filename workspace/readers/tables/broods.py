"""Salmon tables with returns by age. A brood's recruitment is their sum."""

import re
from dataclasses import dataclass, replace

import numpy as np

from engine.errors import InputError
from engine.records import Floats, Integers
from engine.returns.record import Returns
from engine.stock import MAX_SPAN, Stock
from engine.years import on_years, spell_years
from workspace.readers.collector import Collector
from workspace.readers.tables import brood_columns, columns, details
from workspace.readers.tables.naming import by_stock, stock_columns
from workspace.readers.tables.rows import data_rows
from workspace.readers.tables.table import Table

# A blank among the counted years is a zero at an age that usually brings less than this share.
RARE = 0.05


@dataclass(frozen=True)
class _Plan:
    """The columns of a table, by what they hold."""

    year: int
    ages: dict[int, int]
    total: int | None
    spawners: int | None
    covariates: list[int]


def read_broods(table: Table, name: str, found: Collector) -> None:
    """Read each stock, by brood year whichever way the table lists it."""
    year = brood_columns.year_column(table, found)
    table, year = _with_column_an_age(table, year, found)
    ages = brood_columns.age_columns(table)
    totals = columns.quantity_columns(table, "recruitment")
    total = next((n for n in totals if n not in ages and not table.meanings[n].rest), None)
    spawners = columns.quantity_column(table, "ssb", [year], found)
    taken = [n for n in (*ages, total, spawners) if n is not None]
    rows = data_rows(table, year, taken, found)
    naming = stock_columns(table, year, rows, taken, found)
    others = [
        column
        for column in table.with_role("")
        if column not in (year, *taken, *naming) and details.is_covariate(table, column)
        # The run and the total are sums of the returns, and would give the answer away.
        if not re.search(r"(?i)total|return|run|rps", table.headings[column])
    ]
    columns.record(table, found, stock=next(iter(naming), None), year=year, ssb=spawners)
    plan = _Plan(year, ages, total, spawners, others)
    for label, own in by_stock(table, naming, year, rows, name, found).items():
        with found.attempt(label):
            found.add(_stock(table, plan, own, label, found), "Brood table")


def _with_column_an_age(table: Table, year: int, found: Collector) -> tuple[Table, int]:
    """Turn a table with a row for each year and age. Any other is left as it is."""
    long = brood_columns.long_columns(table)
    if long is None or len(brood_columns.age_columns(table)) > 1:
        return table, year
    age, count = long
    rows = data_rows(table, year, [count], found)
    table.years(year, rows, table.place, repeats=True)
    keys = [year, *table.with_role("stock", "label", "species")]
    classes = [text for (text,) in table.groups(rows, age)]
    for text in classes:
        if not brood_columns.total_age(text):
            raise InputError(f"{table.place}: '{text[:40]}' is not an age.")
    entries = []
    for members in table.groups(rows, *keys).values():
        entries.append({table.texts(age)[row]: row for row in members})
        if len(entries[-1]) < len(members):
            raise InputError(f"{table.where(members[0])}: this year has the same age twice.")
    firsts = [min(entry.values()) for entry in entries]
    kept = [*keys, *columns.quantity_columns(table, "ssb")]
    turned = replace(
        table,
        headings=[*(table.headings[column] for column in kept), *classes],
        columns=[
            *([table.columns[column][row] for row in firsts] for column in kept),
            *([table.columns[count][e[c]] if c in e else "" for e in entries] for c in classes),
        ],
        lines=[table.lines[row] for row in firsts],
        faults={},
        overlong=(),
    )
    return turned, 0


def _stock(table: Table, plan: _Plan, rows: list[int], name: str, found: Collector) -> Stock:
    years = table.years(plan.year, rows, name)
    if np.ptp(years) > MAX_SPAN:
        raise InputError(
            f"{name}: the years run from {years.min()} to {years.max()}. Is one mistyped?"
        )
    order = np.argsort(years)
    by_age = sorted(plan.ages, key=lambda column: plan.ages[column])
    counts = np.column_stack([table.numbers(column, rows, name, years) for column in by_age])
    for row, column in np.argwhere(counts < 0)[:1]:
        label = table.labels[by_age[column]]
        raise InputError(f"{name}: {label} is negative in {years[row]} ({table.where(rows[row])}).")
    if not (counts > 0).any():
        raise InputError(f"{name}: there are no returns at any age.")
    by_brood = brood_columns.is_by_brood(table, plan.year, counts[order[-1]], found)
    stated = None if plan.total is None else table.numbers(plan.total, rows, name, years)
    counts = _as_fish(counts, stated, name)
    returns = _returns(years, np.array([plan.ages[n] for n in by_age]), counts, by_brood)
    calendar = np.union1d(returns.broods, years)
    sums = np.where(
        np.isnan(returns.numbers).all(axis=1), np.nan, np.nansum(returns.numbers, axis=1)
    )
    recruitment = on_years(returns.broods, sums, calendar)
    partial = returns.broods[~returns.complete & ~np.isnan(sums)]
    if by_brood and stated is not None:
        recruitment = on_years(years[order], stated[order], calendar)
    else:
        turned = "" if by_brood else ", from returns listed by the year of return"
        found.note(f"recruitment is each brood's sum over ages{turned}.", name)
    if len(partial):
        found.note(f"the broods of {spell_years(partial)} are incomplete, and not fitted.", name)
    spawners = None
    if plan.spawners is not None:
        escapement = table.numbers(plan.spawners, rows, name, years)
        spawners = on_years(years[order], escapement[order], calendar)
    unfitted = details.unfitted_years(table, rows, years, name, found)
    unfitted["assumed_years"] += tuple(partial.tolist())
    described = {
        "recruitment_unit": table.meanings[by_age[0] if plan.total is None else plan.total].unit,
        "ssb_unit": "" if plan.spawners is None else table.meanings[plan.spawners].unit,
        **details.described(table, rows, name, found),
        **unfitted,
        "by_year_class": True,
        "covariates": details.covariates(table, plan.covariates, rows, years, found),
        "returns": returns,
    }
    return Stock.from_rows(name, calendar, recruitment, spawners, **described)


def _as_fish(counts: Floats, totals: Floats | None, name: str) -> Floats:
    """Ages that are given as shares or percentages of a total, as numbers."""
    sums = np.nansum(counts, axis=1)
    for whole in (1, 100):
        if (np.abs(sums[sums > 0] / whole - 1) < 0.03).mean() > 0.8:
            if totals is None:
                raise InputError(f"{name}: the ages are shares, and no column gives the recruits.")
            return np.asarray(counts * totals[:, None] / whole)
    return counts


def _returns(years: Integers, ages: Integers, counts: Floats, by_brood: bool) -> Returns:
    """Lay each class of age on the broods, and add up the classes of one total age."""
    returned = years[:, None] + (ages if by_brood else 0 * ages)
    first, last = returned[~np.isnan(counts)].min(), returned[counts > 0].max()
    means = np.nansum(counts, axis=0) / np.maximum((~np.isnan(counts)).sum(axis=0), 1)
    rare = (means < RARE * means.sum()) & ~np.isnan(counts).all(axis=1, keepdims=True)
    counts = np.where(np.isnan(counts) & rare, 0, counts)
    # Tables often hold zeros for the fish that are still at sea.
    counts = np.where((returned < first) | (returned > last), np.nan, counts)
    # Reconstructed runs hold values such as 1e-9 at ages that have no fish.
    spawned, used = returned - ages, np.flatnonzero(means > 1e-12 * means.sum())
    broods = np.arange(spawned[:, used].min(), spawned[:, used].max() + 1)
    total_ages = np.arange(ages[used].min(), ages[used].max() + 1)
    laid = np.full((len(broods), len(ages)), np.nan)
    for column in used:
        laid[spawned[:, column] - broods[0], column] = counts[:, column]
    numbers = np.column_stack([laid[:, used[ages[used] == age]].sum(axis=1) for age in total_ages])
    # An age with no column has no fish, but only in the years that were counted.
    numbers[np.isnan(laid).all(axis=1)] = np.nan
    return Returns(broods=broods, ages=total_ages, numbers=numbers).known_in(int(last))
