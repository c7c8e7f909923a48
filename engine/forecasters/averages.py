"""Forecasts that scatter about an average of past recruitment."""

import numpy as np

from engine.forecasters.contract import Family, Method, Model, Source
from engine.forecasters.parts import autocorrelated, centre_plus, independent, level
from engine.forecasters.pools import recent
from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.models.correlation import autocorrelations
from engine.numbers import fixed
from engine.records import Floats

USUAL_YEARS = 10


def lognormal_like(log_recruitment: Floats, summary: str) -> Model:
    """Independent normal draws of x with the sample's mean and sd. The centre is a median."""
    sd = float(log_recruitment.std(ddof=1))
    centre = level(float(log_recruitment.mean()))
    return centre_plus(centre, independent(sd), f"{summary}; log sd {fixed(sd)}.")


def _fit_mean(history: History, _settings: MethodSettings) -> Model:
    return lognormal_like(history.observed, f"Geometric mean of {len(history.observed)} years")


MEAN = Method(
    key="mean",
    label="Long-term mean",
    family=Family.AVERAGE,
    source=Source.SELLINGER,
    fit=_fit_mean,
    idea="Every future year is a fresh draw from the whole history.",
    equation="x[t] = mean(x) + e[t],  e ~ N(0, sd(x)²)",
    assumptions="Recruitment has no trend, no memory and no dependence on SSB.",
)


def _fit_geomean10(history: History, _settings: MethodSettings) -> Model:
    pool = recent(history, USUAL_YEARS)
    return lognormal_like(pool.log_recruitment, f"Geometric mean of {pool}")


GEOMEAN10 = Method(
    key="geomean10",
    label="Ten-year geometric mean",
    family=Family.AVERAGE,
    source=Source.KIAER,
    fit=_fit_geomean10,
    idea="The usual practice: the geometric mean of the last ten years, with their spread.",
    equation="x[t] = mean(last 10 x) + e[t],  e ~ N(0, sd(last 10 x)²)",
    assumptions="The last ten years stand for the future, whatever the SSB. Their mean and sd are "
    "taken as known.",
    departures="Where years are missing, it reaches further back for ten estimates.",
)


def _fit_recent_mean_ar(history: History, settings: MethodSettings) -> Model:
    pool = recent(history, settings.pool_years)
    x = pool.log_recruitment
    sigma, rho = float(x.std(ddof=1)), float(autocorrelations(history.log_recruitment, 1)[0])
    # An arithmetic mean is the one centre that needs the correction to become a median.
    median = float(np.log(np.exp(x).mean())) - sigma**2 / 2
    return centre_plus(
        level(median),
        autocorrelated(x[-1] - median, rho, sigma),
        f"Arithmetic mean of {pool}; log sd {fixed(sigma)}; autocorrelation {fixed(rho)}.",
    )


RECENT_MEAN_AR = Method(
    key="recent_mean_ar",
    label="Recent mean with AR(1)",
    family=Family.AVERAGE,
    source=Source.VAN_BEVEREN,
    fit=_fit_recent_mean_ar,
    idea="Recruitment drifts back from its last value to the arithmetic mean of recent years.",
    equation="x[t] = log(mean(R in pool)) − σ²/2 + e[t],  e[t] = ρ e[t−1] + √(1 − ρ²) N(0, σ²)",
    assumptions="The pool gives the level and σ, and the whole series gives ρ. SSB plays no part. "
    "The centre is an arithmetic mean, so σ²/2 is always subtracted, once.",
    departures="The paper calls it mean, and its pool is a year longer than the forecast; here the "
    "pool is a setting. The deviations start from the last year's distance to the median.",
    settings=("pool_years",),
)
