"""AGEPRO's parametric recruitment models, 5-8 and 10-13: a median curve with lognormal error."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from numpy.random import Generator

from engine.agepro.recruitment import Draw, Start
from engine.forecasters.contract import Paths
from engine.forecasters.parts import autocorrelated

# Each autocorrelated model, and the model that it adds memory to.
AUTOCORRELATED = {10: 5, 11: 6, 12: 7, 13: 8}


def _beverton_holt(alpha: float, beta: float, ssb: Paths) -> Paths:
    return np.asarray(alpha * ssb / np.maximum(beta + ssb, 1e-30))


def _ricker(alpha: float, beta: float, ssb: Paths) -> Paths:
    return np.asarray(alpha * ssb * np.exp(-beta * ssb))


def _shepherd(alpha: float, beta: float, k: float, ssb: Paths) -> Paths:
    return np.asarray(alpha * ssb / (1 + (ssb / k) ** beta))


def _constant(log_median: float, ssb: Paths) -> Paths:
    return np.full(len(ssb), np.exp(log_median))


_MEDIANS: dict[int, Callable[..., Paths]] = {
    5: _beverton_holt,
    6: _ricker,
    7: _shepherd,
    8: _constant,
}


def parametric(
    number: int, parameters: Sequence[float], spread: float, phi: float, last: float
) -> Start:
    """The model's median, times AR(1) log deviations that go on from the `last` residual.

    `spread` is their marginal variance, but in model 8 alone their standard deviation.
    """
    median = partial(_MEDIANS[AUTOCORRELATED.get(number, number)], *parameters)
    sd = spread if number == 8 else np.sqrt(spread)

    def start(n: int, rng: Generator) -> Draw:
        deviations = autocorrelated(last, phi, sd)(n, rng)
        return lambda ssb: median(ssb) * np.exp(next(deviations))

    return start
