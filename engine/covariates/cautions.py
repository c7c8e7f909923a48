"""What a user should be told of a stock's covariates before trusting a forecast from them."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from engine.covariates.covariate import Covariate
from engine.covariates.coverage import availability, covered
from engine.errors import FitError
from engine.forecasters.settings import MethodSettings
from engine.gam.candidates import candidates
from engine.history import History
from engine.numbers import amount
from engine.stock import Stock

USING_COVARIATES = ("gam_ensemble", "ricker_covariate")
HINDSIGHT = (
    "Predictors chosen by looking at the whole series make skill look better than it is. Choose "
    "covariates, months and lags from biology or earlier work, not by trying them here."
)


def uses_covariates(stocks: Iterable[Stock], methods: Iterable[str]) -> bool:
    """Whether any of the methods draws on a covariate of any of the stocks."""
    drawing = not {*USING_COVARIATES, "all"}.isdisjoint(methods)
    return drawing and any(each.used for stock in stocks for each in stock.covariates)


def cautions(
    stock: Stock, settings: MethodSettings, methods: Iterable[str] = USING_COVARIATES
) -> list[str]:
    """Sentences on what the ensemble leaves out or cannot do, and on values that it cannot know."""
    if not stock.usable.any():
        return []
    history = History.of(stock)
    notes: list[str] = []
    try:
        if not {"gam_ensemble", "all"}.isdisjoint(methods):
            notes += candidates(history, settings.per_group, settings.cohort_smooth).notes
    except FitError as error:
        notes = [f"the GAM ensemble cannot be fitted: {error}"]
    usable = availability(history).usable
    notes += [
        f"{each.name} is all but the recruitment that it is to explain; check its lag"
        for each in usable
        if _is_recruitment(each, history)
    ]
    unknown = [c.name for c in usable if c.lag_given(history.lag) <= c.delay]
    if unknown:
        names = ", ".join(unknown[:6]) + (
            f" and {len(unknown) - 6} more" if len(unknown) > 6 else ""
        )
        notes.append(
            f"next year's recruitment needs a value of {names} that is not known at the issue "
            "date, so forecasts simulate it; if it is known by then, correct the lag or delay"
        )
    return [f"{note}." for note in notes]


def extrapolation(past: pd.DataFrame, future: pd.DataFrame) -> list[str]:
    """A sentence if the median of a covariate's `future` leaves the range of its `past`."""
    low, high = past["value"].min(), past["value"].max()
    beyond = future.loc[~future["q50"].between(low, high), "year"].tolist()
    if not beyond:
        return []
    return [
        f"From {beyond[0]} the scenario leaves the range seen, {amount(low)} to {amount(high)}, "
        "and nothing shows that the effect holds there."
    ]


def _is_recruitment(covariate: Covariate, history: History) -> bool:
    has = covered(covariate, history)
    values, x = covariate.acting_on(history.observed_years[has], history.lag), history.observed[has]
    return bool(np.ptp(x) > 0) and any(
        np.corrcoef(values, each)[0, 1] > 0.99 for each in (x, np.exp(x - x.max()))
    )
