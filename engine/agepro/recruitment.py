"""AGEPRO's recruitment models, with their parameters given. Units are those of the input file."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count

import numpy as np
from numpy.random import Generator
from scipy.stats import truncnorm

from engine.forecasters.contract import Paths
from engine.forecasters.parts import normal, uniform
from engine.records import Floats

# Takes each path's SSB to its recruits, year after year.
Draw = Callable[[Paths], Paths]
# Begins that many paths.
Start = Callable[[int, Generator], Draw]


@dataclass(frozen=True)
class RecruitmentModel:
    """A model under its AGEPRO number."""

    number: int
    start: Start


def resampled(recruits: Floats) -> Start:
    """Model 3: each listed recruitment is equally likely."""
    ordered = np.sort(recruits)
    return lambda n, rng: lambda _ssb: ordered[(uniform(n, rng) * len(ordered)).astype(int)]


def empirical(values: Floats) -> Start:
    """Model 14: the empirical distribution, with straight lines between the ordered values."""
    ordered, levels = np.sort(values), np.linspace(0, 1, len(values))
    return lambda n, rng: lambda _ssb: np.interp(uniform(n, rng), levels, ordered)


def empirical_per_spawner(recruits: Floats, ssb: Floats) -> Start:
    """Model 2: the empirical distribution of R / SSB, times SSB."""
    return per_spawner(empirical(recruits / ssb))


def per_spawner(model: Start) -> Start:
    """Models 2, 4, 16 and 17: what is drawn is recruits per unit of SSB."""
    return _scaled(model, lambda ssb: ssb)


def declining(model: Start, cut: float) -> Start:
    """Model 21: below the cut, recruitment falls in a line to zero."""
    return _scaled(model, lambda ssb: np.minimum(ssb / cut, 1))


def _scaled(model: Start, factor: Callable[[Paths], Paths]) -> Start:
    def start(n: int, rng: Generator) -> Draw:
        draw = model(n, rng)
        return lambda ssb: draw(ssb) * factor(ssb)

    return start


def two_stage(low: Start, high: Start, cut: float) -> Start:
    """Models 4 and 15: one model up to an SSB, and another above it."""

    def start(n: int, rng: Generator) -> Draw:
        below, above = low(n, rng), high(n, rng)
        return lambda ssb: np.where(ssb > cut, above(ssb), below(ssb))

    return start


def markov(levels: Floats, cuts: Floats, probabilities: Floats) -> Start:
    """Model 1: each class of SSB, between the cuts, has a row of probabilities of the levels."""
    cumulative = probabilities.cumsum(axis=1)[:, :-1]

    def start(n: int, rng: Generator) -> Draw:
        def draw(ssb: Paths) -> Paths:
            rows = np.searchsorted(cuts[: len(cumulative) - 1], ssb, side="right")
            return np.asarray(levels[(uniform(n, rng)[:, None] > cumulative[rows]).sum(axis=1)])

        return draw

    return start


def regression(
    intercept: float, slopes: Floats, predictors: Floats, variance: float, logged: bool
) -> Start:
    """Models 16-19: a linear predictor. `predictors` has a row for each slope, a column a year."""
    return _predicted(intercept + slopes @ predictors, variance, logged)


def fixed(recruits: Floats) -> Start:
    """Model 20. The last year class enters after the projection, so a file need not give it."""
    return _predicted(np.append(recruits, recruits[-1]), 0, logged=False)


def _predicted(centres: Floats, variance: float, logged: bool) -> Start:
    """A mean for each year, with lognormal error, or normal error kept above zero."""
    sd = np.sqrt(variance)

    def years(n: int, rng: Generator) -> Iterator[Paths]:
        for year in count():
            centre = centres[year]
            if logged:
                yield np.exp(centre + sd * normal(n, rng) - variance / 2)
            elif sd == 0:
                yield np.full(n, max(centre, 0.0))
            else:
                yield truncnorm.ppf(uniform(n, rng), -centre / sd, np.inf, centre, sd)

    def start(n: int, rng: Generator) -> Draw:
        draws = years(n, rng)
        return lambda _ssb: next(draws)

    return start


def mixture(models: tuple[RecruitmentModel, ...], probabilities: Floats) -> Start:
    """Each path picks a model afresh each year, by that year's row of `probabilities`."""

    def start(n: int, rng: Generator) -> Draw:
        draws, rows = [model.start(n, rng) for model in models], iter(probabilities)

        def draw(ssb: Paths) -> Paths:
            picked = np.searchsorted(next(rows).cumsum()[:-1], uniform(n, rng))
            return np.array([each(ssb) for each in draws])[picked, np.arange(n)]

        return draw

    return start
