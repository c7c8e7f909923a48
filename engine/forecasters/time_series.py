"""Forecasts from the memory in log recruitment."""

import numpy as np

from engine.forecasters.contract import Family, Method, Model, Source
from engine.forecasters.parts import (
    CORRECTION_IS_A_SETTING,
    autocorrelated,
    centre_plus,
    level,
    simulated,
)
from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.models.ar1 import fit_ar1
from engine.models.linear import random_walk


def _fit_ar1(history: History, _settings: MethodSettings) -> Model:
    process = fit_ar1(history.observed_years, history.observed)
    sigma = float(np.sqrt(process.sigma2 / (1 - process.rho**2)))
    return centre_plus(
        level(process.mean),
        autocorrelated(history.observed[-1] - process.mean, process.rho, sigma),
        f"Autocorrelation {process.rho:.2f}; long-run log sd {sigma:.2f}.",
    )


AR1 = Method(
    key="ar1",
    label="AR(1)",
    family=Family.TIME_SERIES,
    source=Source.SELLINGER,
    fit=_fit_ar1,
    idea="Next year keeps a share of this year's departure from the mean, and the rest fades.",
    equation="x[t] − μ = ρ (x[t−1] − μ) + e[t],  e ~ N(0, σ²)",
    assumptions="The mean is constant. The fitted parameters are taken as known.",
    departures="The model has an intercept, which equation 2.2 omits. Intervals use the variance "
    "at each horizon; the published five-year intervals use the one-step variance.",
)


def _fit_random_walk(history: History, settings: MethodSettings) -> Model:
    x = history.observed
    sigma = float(np.sqrt(np.mean(np.diff(x) ** 2 / np.diff(history.observed_years))))
    paths = simulated(random_walk(x[-1], sigma), settings.bias_correction)
    return centre_plus(level(0), paths, f"From {history.origin}, in steps of log sd {sigma:.2f}.")


RANDOM_WALK = Method(
    key="random_walk",
    label="Random walk",
    family=Family.TIME_SERIES,
    source=Source.VAN_BEVEREN,
    fit=_fit_random_walk,
    idea="Next year is like this year, give or take a typical year's change.",
    equation="x[t] = x[t−1] + e[t],  e ~ N(0, σ²),  σ² = mean((x[t] − x[t−1])²)",
    assumptions="There is no level to return to, so the variance grows with every year ahead. A "
    "change across a gap counts as that many steps.",
    departures=f"The paper calls it rw. {CORRECTION_IS_A_SETTING}",
    settings=("bias_correction",),
)
