"""The numbers that describe a stock (Sellinger 2023, 2.3.4; Van Beveren et al. 2021, 2.4)."""

import numpy as np
import pandas as pd
from scipy.special import expit

from engine.errors import FitError
from engine.forecasters.contract import MIN_YEARS
from engine.history import History
from engine.models.correlation import autocorrelations
from engine.records import Floats, Integers
from engine.stock import Stock
from engine.years import on_years

# Van Beveren's five, which are known when a forecast is made.
PREDICTORS = ("proportional_variability", "autocorrelation", "distance", "years", "a50")


def depletion(ssb: Floats) -> float:
    """The 5th percentile of SSB over the 95th: lower is more contrast."""
    low, high = np.quantile(ssb, [0.05, 0.95])
    return float(low / high)


def proportional_variability(recruitment: Floats) -> float:
    """The mean of |a - b| / max(a, b) over all pairs of years (Heath 2006)."""
    ordered, n = np.sort(recruitment), len(recruitment)
    return float(1 - (np.cumsum(ordered)[:-1] / ordered[1:]).sum() / (n * (n - 1) / 2))


def lag_one(series: Floats) -> float:
    """The lag-1 autocorrelation as R's acf gives it, or NaN for a constant series."""
    try:
        return float(autocorrelations(series / np.nanmax(np.abs(series), initial=1e-300), 1)[0])
    except FitError:
        return np.nan


def age_at_half_maturity(ages: Integers, maturity: Floats) -> Floats:
    """For each row of maturity at age, the midpoint of its logistic regression on age.

    A row that never reaches 1, as when it counts females only, is taken relative to its highest
    value. One that does not cross a half has no midpoint within the ages, and gives NaN.
    """
    known = ~np.isnan(maturity)
    mature = np.where(known, maturity, 0)
    mature = mature / mature.max(axis=1, keepdims=True).clip(1e-300)
    crosses = (known & (mature <= 0.5)).any(axis=1) & (mature > 0.5).any(axis=1)
    # Centred on a rough midpoint, Newton's method converges from zero.
    centre = ages[0] - 0.5 + (known * (1 - mature)).sum(axis=1)
    design = np.stack([np.ones(mature.shape), ages - centre[:, None]], axis=2)
    # The slight ridge keeps the slope of a knife edge finite, with its midpoint between the ages.
    ridge, beta = 1e-8, np.zeros((len(mature), 2))
    for _ in range(30):
        p = expit(np.einsum("yak,yk->ya", design, beta))
        score = np.einsum("yak,ya->yk", design, known * (mature - p)) - ridge * beta
        curvature = np.einsum("yak,ya,yal->ykl", design, known * p * (1 - p), design)
        beta += np.linalg.solve(curvature + ridge * np.eye(2), score[..., None])[..., 0]
    return np.asarray(
        centre - beta[:, 0] / np.where(crosses & (beta[:, 1] > 0), beta[:, 1], np.nan)
    )


def metrics_by_origin(stock: Stock, latest: bool = False) -> pd.DataFrame:
    """`PREDICTORS` as they stood at each possible origin, or the `latest`, from its own past."""
    history = History.of(stock)
    recruitment, years = np.exp(history.log_recruitment), history.observed_years
    least = len(years) if latest else MIN_YEARS
    origins, rows = years[least - 1 :], []
    for count, origin in enumerate(origins, least):
        x = history.observed[:count]
        variability = proportional_variability(np.exp(x))
        memory = lag_one(recruitment[: origin - years[0] + 1])
        rows.append((origin, variability, memory, abs(np.expm1(x[-1] - x.mean())), count))
    table = pd.DataFrame(rows, columns=["origin", *PREDICTORS[:-1]])
    table.insert(0, "stock", stock.name)
    if stock.at_age is None:
        return table.assign(a50=np.nan)
    at_age = stock.at_age
    a50 = pd.Series(age_at_half_maturity(at_age.ages, at_age.maturity)).ffill().to_numpy()
    return table.assign(a50=on_years(at_age.years, a50, np.minimum(origins, at_age.years[-1])))
