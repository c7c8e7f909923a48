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
from engine.models.arima_search import auto_arima
from engine.models.ets import auto_ets
from engine.models.linear import random_walk
from engine.numbers import fixed


def _fit_ar1(history: History, _settings: MethodSettings) -> Model:
    process = fit_ar1(history.observed_years, history.observed)
    sigma = float(np.sqrt(process.sigma2 / (1 - process.rho**2)))
    return centre_plus(
        level(process.mean),
        autocorrelated(history.observed[-1] - process.mean, process.rho, sigma),
        f"Autocorrelation {fixed(process.rho)}; long-run log sd {fixed(sigma)}.",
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
    return centre_plus(
        level(0), paths, f"From {history.origin}, in steps of log sd {fixed(sigma)}."
    )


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


def _fit_arima(history: History, settings: MethodSettings) -> Model:
    fit = auto_arima(history.log_recruitment)
    paths = simulated(fit.outlook(fit.adjusted_variance), settings.bias_correction)
    summary = f"{fit.name}; one-year log sd {fixed(np.sqrt(fit.adjusted_variance))}."
    return centre_plus(level(0), paths, summary)


ARIMA = Method(
    key="arima",
    label="Automatic ARIMA",
    family=Family.TIME_SERIES,
    source=Source.VAN_BEVEREN,
    fit=_fit_arima,
    idea="Search for the mix of past values and past surprises that best predicts the series.",
    equation="(1 − Σ φ[i] Bⁱ) (1 − B)ᵈ x[t] = c + (1 + Σ θ[j] Bʲ) e[t],  e ~ N(0, σ²)",
    assumptions="KPSS tests choose d (0 to 2), and a stepwise search by AICc chooses the orders "
    "(0 to 5), as in R's auto.arima. The chosen model is taken as known. A drift or a second "
    "difference carries a trend on without limit, which a long projection should not trust.",
    departures="An undifferenced model always has a mean, since a mean of zero in logs would "
    f"depend on the units. {CORRECTION_IS_A_SETTING}",
    settings=("bias_correction",),
)


def _fit_ets(history: History, settings: MethodSettings) -> Model:
    fit = auto_ets(history.log_recruitment)
    summary = (
        f"{fit.name} with α = {fixed(fit.alpha)}; one-year log sd {fixed(np.sqrt(fit.variance))}."
    )
    return centre_plus(level(0), simulated(fit.outlook(), settings.bias_correction), summary)


ETS = Method(
    key="ets",
    label="Exponential smoothing",
    family=Family.TIME_SERIES,
    source=Source.VAN_BEVEREN,
    fit=_fit_ets,
    idea="Follow a level, and perhaps a trend, that each year's surprise moves by a fitted share.",
    equation="x[t] = l + φ b + e[t];  then l gains φ b + α e[t],  and b becomes φ b + β e[t]",
    assumptions="AICc chooses among no trend, a trend and a damped trend, and the choice is taken "
    "as known. An undamped trend goes on without limit.",
    departures="Errors are additive only: R's ets also tries multiplicative ones, whose fit to "
    "logs depends on the units. The first level and trend are solved exactly, so the fit can be "
    f"likelier than R's. {CORRECTION_IS_A_SETTING}",
    settings=("bias_correction",),
)
