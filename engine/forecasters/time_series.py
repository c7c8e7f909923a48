"""Forecasts from the memory in log recruitment."""

import numpy as np

from engine.forecasters.contract import Family, Method, Model, Source
from engine.forecasters.parts import autocorrelated, centre_plus, level
from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.models.ar1 import fit_ar1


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
