"""The candidate models: points spread evenly over the prior, each a linear state-space model."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import expit, ndtri

from engine.forecasters.blend.prior import Prior
from engine.records import Floats

# The states: long-term level, regime, and short memory now and a year ago.
LEVEL, REGIME, MEMORY, LAGGED = range(4)
STATES = 4
# Which states add up to log recruitment.
RECRUITMENT = np.array([1.0, 1.0, 1.0, 0.0])
# A variance so wide that the level is learned from the data alone.
DIFFUSE = 1e4
# Not learned: a backtest holds SSB fixed, and would leave no candidate for a stock whose
# recruitment is proportional to its SSB. At this sd of log K, about one in twenty is.
HALF_SATURATION_SPREAD = 3.0

# A rank-1 lattice, which fills five dimensions more evenly than a grid of this size could.
COUNT = 127
_GENERATOR = np.array([1, 24, 68, 108, 52])
_SCORES = ndtri((np.outer(_GENERATOR, np.arange(COUNT) - COUNT // 2) + COUNT / 2) % COUNT / COUNT)


@dataclass(frozen=True, eq=False)
class Candidates:
    """A row a candidate. Variances are relative to the stock's, which the filter estimates."""

    transition: Floats
    # The covariance of a year's shocks to the states, and of the states before any data.
    shocks: Floats
    start: Floats
    noise: Floats
    half_saturation: Floats

    def ahead(self) -> Iterator[tuple[Floats, Floats]]:
        """Year after year: the loading of recruitment on today's states, and the variance added."""
        loading, added = np.tile(RECRUITMENT, (COUNT, 1)), self.noise
        shocks = np.diagonal(self.shocks, axis1=1, axis2=2)
        while True:
            added = added + np.vecdot(loading**2, shocks)
            loading = (loading[:, None] @ self.transition)[:, 0]
            yield loading, added


@lru_cache(maxsize=4)
def candidates_of(prior: Prior) -> Candidates:
    """The candidates, which are equally likely before a stock's data are seen."""
    regime = np.exp(prior.regime + prior.regime_spread * _SCORES[0])
    noise = np.exp(prior.noise + prior.noise_spread * _SCORES[1])
    first = np.tanh(prior.first_lag + prior.first_lag_spread * _SCORES[2])
    second = np.tanh(prior.second_lag + prior.second_lag_spread * _SCORES[3])
    half_saturation = np.exp(prior.half_saturation + HALF_SATURATION_SPREAD * _SCORES[4])
    memory, regime, noise = np.array([np.ones(COUNT), regime, noise]) / (1 + regime + noise)
    persistence = expit(prior.persistence)

    transition, shocks, start = np.zeros((3, COUNT, STATES, STATES))
    transition[:, LEVEL, LEVEL] = 1
    transition[:, REGIME, REGIME] = persistence
    transition[:, MEMORY, MEMORY] = first * (1 - second)
    transition[:, MEMORY, LAGGED] = second
    transition[:, LAGGED, MEMORY] = 1
    shocks[:, REGIME, REGIME] = regime * (1 - persistence**2)
    shocks[:, MEMORY, MEMORY] = memory * (1 - first**2) * (1 - second**2)
    start[:, LEVEL, LEVEL] = DIFFUSE
    start[:, REGIME, REGIME] = regime
    start[:, MEMORY, MEMORY] = start[:, LAGGED, LAGGED] = memory
    start[:, MEMORY, LAGGED] = start[:, LAGGED, MEMORY] = memory * first
    return Candidates(transition, shocks, start, noise, half_saturation)
