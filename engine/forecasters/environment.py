"""Forecasts that draw on covariates."""

import numpy as np
from numpy.random import Generator

from engine.covariates import futures
from engine.covariates.covariate import Covariate
from engine.covariates.ricker import fit_covariate_ricker, pick_covariate
from engine.curves.form import PROPORTIONAL
from engine.errors import FitError
from engine.forecasters.contract import Family, Method, Model, Need, Source, Step
from engine.forecasters.pools import drawn, equally
from engine.forecasters.settings import MethodSettings
from engine.gam.candidates import MAX_MODELS
from engine.gam.ensemble import fit_ensemble
from engine.history import History
from engine.numbers import brief, percent


def _fit_gam_ensemble(history: History, settings: MethodSettings) -> Model:
    ensemble = fit_ensemble(history, settings.per_group, settings.cohort_smooth)
    best = int(np.argmax(ensemble.weights))
    fitted = (
        f"{len(ensemble.weights):,} models on {len(ensemble.candidates.years)} years; the best, "
        f"{ensemble.formula(best)}, has {percent(ensemble.weights[best])} of the weight"
    )
    return Model(ensemble.start, "; ".join([fitted, *ensemble.notes]) + ".")


GAM_ENSEMBLE = Method(
    key="gam_ensemble",
    label="GAM ensemble",
    family=Family.ENVIRONMENT,
    source=Source.KIAER,
    fit=_fit_gam_ensemble,
    idea="Fit every sensible mix of SSB, a slow drift and the covariates, and trust each model as "
    "far as the data support it.",
    equation="x[t] = α + s(log S) + s(t) + Σ β z[t − lag] + e[t],  weight ∝ exp(−AICc / 2)",
    assumptions="Each model has some of the terms, with smoothness by REML; there may be up to "
    f"{MAX_MODELS:,}. A covariate not yet known at the issue date is simulated as AR(1). The "
    "cohort smooth runs on for one year and then stays level. Above the SSB seen its effect stays "
    "level, and below it falls in proportion. Residuals have no memory.",
    departures="At most one variable a group makes 70 models of the paper's 11 variables, not 819; "
    "here the groups and the limit are settings. Anomalies come from the training years only, and "
    "no value is read that was unavailable at the issue date.",
    settings=("per_group", "cohort_smooth"),
)


def scenario(covariate: Covariate, history: History, settings: MethodSettings) -> futures.WhatIf:
    """The what-if future that the settings describe."""
    if settings.future == "hold":
        return futures.held(covariate, history, settings.future_value)
    if settings.future == "series":
        if not settings.future_series:
            raise FitError("the future is a supplied series, but no future series is given")
        return futures.supplied(covariate, history, settings.future_series)
    if settings.future == "trend" and settings.future_trend is None:
        raise FitError("the future is a trend, but no change a year is given")
    trend = (settings.future_trend or 0) if settings.future == "trend" else 0
    return futures.resampled(covariate, history, settings.future_from, settings.future_to, trend)


def _fit_ricker_covariate(history: History, settings: MethodSettings) -> Model:
    covariate = pick_covariate(history, settings.ricker_covariate)
    curve, what_if = (
        fit_covariate_ricker(history, covariate),
        scenario(covariate, history, settings),
    )
    caution, highest = (PROPORTIONAL, history.highest_ssb) if curve.b == 0 else ("", np.inf)

    def start(draws: int, rng: Generator) -> Step:
        values, errors = what_if.future(draws, rng), drawn(equally(curve.residuals))(draws, rng)
        return lambda ssb: curve.log_median(np.minimum(ssb, highest), next(values)) + next(errors)

    low, high = curve.interval
    fitted = (
        f"Ricker on {len(curve.years)} years; effect of {covariate.label} {brief(curve.effect)} "
        f"(95%: {brief(low)} to {brief(high)}). Unknown values are {what_if.description}."
    )
    return Model(start, f"{fitted} {caution}".strip(), caution)


RICKER_COVARIATE = Method(
    key="ricker_covariate",
    label="Ricker with a covariate",
    family=Family.ENVIRONMENT,
    source=Source.NEEDLE,
    fit=_fit_ricker_covariate,
    idea="A Ricker curve that one covariate scales up or down, under a future of your choosing.",
    equation="x[t] = log(a S exp(−b S)) + φ z[t − lag] + e[i],  i equally likely to be any year",
    assumptions="The curve and the effect hold for all time and beyond the values seen, and are "
    "taken as known. Residuals are resampled, and take no bias correction. The forecast is "
    "conditional on the covariate's future, which is a scenario and not a prediction.",
    departures="The paper resamples ten years of temperature; here the period is a setting, and "
    "the covariate can also be held, given a trend or supplied.",
    needs=(Need.SSB, Need.COVARIATE),
    settings=(
        *("ricker_covariate", "future", "future_from", "future_to"),
        *("future_value", "future_trend", "future_series"),
    ),
)
