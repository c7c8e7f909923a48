"""Forecasts from what followed the past years most like the present."""

import numpy as np
from numpy.random import Generator

from engine.forecasters.contract import Family, Method, Model, Source, Step
from engine.forecasters.parts import CORRECTION_IS_A_SETTING, Deviations, Memory, independent
from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.models.simplex import Simplex, fit_simplex
from engine.numbers import fixed


def _projection_plus(simplex: Simplex, deviations: Deviations, more: str = "") -> Model:
    def start(draws: int, rng: Generator) -> Step:
        centres, years = simplex.continuation(), deviations(draws, rng)
        return lambda _ssb: next(centres) + next(years)

    return Model(
        start,
        f"E = {simplex.dimension}, from {len(simplex.runs)} complete runs of years; "
        f"self-test correlation {fixed(simplex.skill)}{more}.",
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


def _fit_simplex_ar(history: History, settings: MethodSettings) -> Model:
    simplex = fit_simplex(history.log_recruitment)
    years, errors = history.years[simplex.positions], simplex.outcomes - simplex.left_out
    memory = Memory.of(years, errors, history.origin)
    more = f"; log sd {fixed(memory.sigma)}; autocorrelation {fixed(memory.rho)}"
    return _projection_plus(simplex, memory.deviations(settings), more)


SIMPLEX_AR = Method(
    key="simplex_ar",
    label="Simplex with AR(1)",
    family=Family.NEIGHBOURS,
    source=Source.VAN_BEVEREN,
    fit=_fit_simplex_ar,
    idea="Average what followed the past runs of years most like the last few, and add errors "
    "like those that this rule made before.",
    equation="x[t] = Σ w[i] x[i] + e[t] over the E + 1 nearest runs,  "
    "e[t] = ρ e[t−1] + √(1 − ρ²) N(0, σ²)",
    assumptions="Similar histories have similar futures. The noise is that of one-year "
    "predictions, and is not fed back, so intervals hardly widen with the horizon.",
    departures="The paper calls it simplex. σ and ρ come from the errors of the leave-one-out "
    f"test that chooses E (1 to 5). {CORRECTION_IS_A_SETTING}",
    settings=("bias_correction",),
)
