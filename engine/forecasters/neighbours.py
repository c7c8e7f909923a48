"""Forecasts from what followed the past years most like the present."""

import numpy as np
from numpy.random import Generator

from engine.forecasters.contract import Family, Method, Model, Source, Step
from engine.forecasters.parts import Deviations, independent
from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.models.simplex import Simplex, fit_simplex


def _projection_plus(simplex: Simplex, deviations: Deviations) -> Model:
    def start(draws: int, rng: Generator) -> Step:
        centres, years = simplex.continuation(), deviations(draws, rng)
        return lambda _ssb: next(centres) + next(years)

    return Model(
        start,
        f"E = {simplex.dimension}, from {len(simplex.runs)} complete runs of years; "
        f"self-test correlation {simplex.skill:.2f}.",
    )


def _fit_simplex(history: History, _settings: MethodSettings) -> Model:
    x = history.observed
    # Sellinger's equation 2.5 measures the noise about the arithmetic mean.
    sigma = float(np.sqrt(np.mean((x - np.log(np.exp(x).mean())) ** 2)))
    return _projection_plus(fit_simplex(history.log_recruitment), independent(sigma))


SIMPLEX = Method(
    key="simplex",
    label="Simplex",
    family=Family.NEIGHBOURS,
    source=Source.SELLINGER,
    fit=_fit_simplex,
    idea="Find the runs of past years most like the last few, and average what followed them.",
    equation="x[t] = Σ w[i] x[i] + e[t] over the E + 1 nearest runs,  w ∝ exp(−d / nearest d)",
    assumptions="Similar histories have similar futures. The noise is as wide as the whole series.",
    departures="E (1 to 5) is chosen inside the training window, and later years are reached by "
    "feeding each forecast back. The published five-year results are one-step forecasts with E "
    "chosen on the test years, so their high rank is not repeated here.",
)
