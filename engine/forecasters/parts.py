"""The parts of most forecasters: a centre, plus deviations about it, both in log recruitment."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.random import Generator
from scipy.special import ndtri

from engine.forecasters.contract import Model, Paths, Step

# Given each path's parent SSB, the median of its log recruitment.
Centre = Callable[[Paths], Paths | float]
# Given the number of paths, yields their deviations year after year.
Deviations = Callable[[int, Generator], Iterator[Paths]]


def uniform(draws: int, rng: Generator) -> Paths:
    """Uniform draws, one from each of `draws` equal slices of (0, 1), in random order.

    Stratifying takes most of the Monte Carlo error out of quantiles and scores.
    """
    return ((rng.permutation(draws) + rng.random(draws)) / draws).clip(1e-12, 1 - 1e-12)


def normal(draws: int, rng: Generator) -> Paths:
    """Stratified standard normal draws."""
    return np.asarray(ndtri(uniform(draws, rng)))


def centre_plus(centre: Centre, deviations: Deviations, summary: str = "") -> Model:
    """The model x = centre(S) + e."""

    def start(draws: int, rng: Generator) -> Step:
        years = deviations(draws, rng)
        return lambda ssb: centre(ssb) + next(years)

    return Model(start, summary)


def level(log_recruitment: float) -> Centre:
    """A centre that ignores SSB."""
    return lambda _ssb: log_recruitment


def independent(sigma: float) -> Deviations:
    """Normal deviations with sd `sigma` and no memory."""

    def years(draws: int, rng: Generator) -> Iterator[Paths]:
        while True:
            yield sigma * normal(draws, rng)

    return years


def autocorrelated(last: float, rho: float, sigma: float) -> Deviations:
    """AR(1) deviations that start from `last`, with marginal sd `sigma`.

    e[y] = rho e[y-1] + sqrt(1 - rho²) d[y], with d ~ N(0, sigma²) (Johnson et al. 2016, eq. 2).
    """

    def years(draws: int, rng: Generator) -> Iterator[Paths]:
        deviation = np.full(draws, last)
        while True:
            deviation = rho * deviation + sigma * np.sqrt(1 - rho**2) * normal(draws, rng)
            yield deviation

    return years
