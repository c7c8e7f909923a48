"""The stationary AR(1) process with a mean, by exact maximum likelihood."""

from dataclasses import dataclass

import numpy as np

from engine.records import Floats, Integers
from engine.search import grid_minimum


@dataclass(frozen=True)
class Ar1:
    """x[t] - mean = rho (x[t-1] - mean) + e[t], where e has variance `sigma2`."""

    mean: float
    rho: float
    sigma2: float
    log_likelihood: float


def fit_ar1(years: Integers, x: Floats) -> Ar1:
    """Fit to the observed years. Across a gap of d years the memory is rho to the power d.

    `sigma2` divides by n - 2, as R's forecast package does. The mean and variance have closed
    forms given rho, which makes this about fifty times as fast as a state-space fit.
    """
    n, steps, centre = len(x), np.diff(years), x.mean()
    x = x - centre

    def profile(rhos: Floats) -> tuple[Floats, Floats, Floats]:
        rho = rhos[:, None]
        memory = np.zeros((len(rhos), n))
        memory[:, 1:] = rho**steps if steps.max() > 1 else rho
        variance = (1 - memory**2) / (1 - rho**2)
        change, exposure = x - memory * np.roll(x, 1), 1 - memory
        mean = (change * exposure / variance).sum(axis=1) / (exposure**2 / variance).sum(axis=1)
        rss = ((change - mean[:, None] * exposure) ** 2 / variance).sum(axis=1)
        deviance = n * (np.log(2 * np.pi * rss / n) + 1) + np.log(variance).sum(axis=1)
        return deviance, mean, rss

    rho = grid_minimum(lambda rhos: profile(rhos)[0], np.linspace(-0.999, 0.999, 41))
    deviance, mean, rss = (float(value[0]) for value in profile(np.array([rho])))
    return Ar1(centre + mean, rho, rss / (n - 2), -deviance / 2)
