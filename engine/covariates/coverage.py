"""Which years each covariate covers, and which covariates a fit at an issue date can use."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
import pandas as pd

from engine.covariates.covariate import Covariate
from engine.history import History
from engine.records import Mask
from engine.stock import Stock
from engine.years import spell_years

MIN_COMPLETE = 10
# A series that is this many years overdue at an issue date has stopped.
STOPPED_AFTER = 2

COVERAGE_COLUMNS = (
    *("stock", "covariate", "used", "group", "lag", "delay", "log", "first_year", "last_year"),
    *("years_covered", "years_needed", "missing", "known_ahead", "status"),
)


@dataclass(frozen=True, eq=False)
class Availability:
    """The covariates that a fit can use, and phrases on those that it cannot."""

    usable: tuple[Covariate, ...]
    left_out: tuple[str, ...]


def covered(covariate: Covariate, history: History) -> Mask:
    """Which of the history's observed recruitments the covariate has a value for."""
    return ~np.isnan(covariate.acting_on(history.observed_years, history.lag))


def obstacle(covariate: Covariate, history: History, may_have_stopped: bool = False) -> str:
    """Why a forecast from this history cannot use a covariate of it, or nothing if it can."""
    years, _ = covariate.modelled()
    values = covariate.acting_on(history.observed_years, history.lag)
    values = values[~np.isnan(values)]
    if len(values) < MIN_COMPLETE:
        return f"has {len(values)} complete years by {history.origin} and needs {MIN_COMPLETE}"
    overdue = history.origin - years[-1] - max(covariate.delay, 0)
    if overdue >= STOPPED_AFTER and not may_have_stopped:
        return f"stops in {years[-1]}, too early for a forecast from {history.origin}"
    return "is constant" if np.ptp(values) <= 1e-12 * np.abs(values).max() else ""


def availability(history: History) -> Availability:
    """Sort the history's covariates by whether they can be used at its origin."""
    reasons = [(each, obstacle(each, history)) for each in history.covariates]
    names = defaultdict(list)
    for each, reason in reasons:
        names[reason].append(each.name)
    return Availability(
        tuple(each for each, reason in reasons if not reason),
        tuple(
            f"{'each of ' if len(alike) > 1 else ''}{', '.join(alike)} {reason}"
            for reason, alike in names.items()
            if reason
        ),
    )


def coverage_table(stock: Stock) -> pd.DataFrame:
    """A row per covariate, used or not.

    `missing` lists the recruitment years that it has no value for. `known_ahead` is how many
    forecast years have a value at the issue date; in later ones it is simulated.
    """
    history, rows = History.of(stock), []
    for each in stock.covariates:
        known, (years, _) = each.known_in(history.origin), each.modelled()
        has, lag = covered(known, history), each.lag_given(stock.lag)
        settings = (each.used, each.group, lag, each.delay, each.log)
        span = (years[0], years[-1]) if len(years) else (None, None)
        counts = (int(has.sum()), len(has), spell_years(history.observed_years[~has]))
        outlook = (max(0, lag - each.delay), obstacle(known, history) or "ok")
        rows.append((stock.name, each.name, *settings, *span, *counts, *outlook))
    table = pd.DataFrame(rows, columns=list(COVERAGE_COLUMNS))
    return table.astype({"first_year": "Int64", "last_year": "Int64"})


def values_table(stock: Stock) -> pd.DataFrame:
    """A row per covariate and year, with the year of the recruitment that the value acts on."""
    rows = [
        (stock.name, each.name, year, value, year + each.lag_given(stock.lag))
        for each in stock.covariates
        for year, value in zip(each.years.tolist(), each.values.tolist(), strict=True)
    ]
    return pd.DataFrame(rows, columns=["stock", "covariate", "year", "value", "recruitment_year"])
