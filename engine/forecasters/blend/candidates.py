"""The candidate models: points spread evenly over the prior, each a linear state-space model."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import expit

from engine.forecasters.blend.lattice import COUNT, PERIOD, SCORES, STEADY
from engine.forecasters.blend.prior import Prior
from engine.records import Floats, Integers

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
# Nor are these two kinds of candidate. The logit of the share of its swing that a cycle keeps
# from year to year, and atanh of the autocorrelation of a steady stock.
DAMPING, DAMPING_SPREAD = 3.0, 0.5
STEADY_LAG, STEADY_LAG_SPREAD = 0.2, 0.25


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
    """The candidates of `lattice`. A cyclic one has its cycle in place of the short memory."""
    regime = np.exp(prior.regime + prior.regime_spread * SCORES[0])
    noise = np.exp(prior.noise + prior.noise_spread * SCORES[1])
    first = np.tanh(prior.first_lag + prior.first_lag_spread * SCORES[2])
    second = np.tanh(prior.second_lag + prior.second_lag_spread * SCORES[3])
    half_saturation = np.exp(prior.half_saturation + HALF_SATURATION_SPREAD * SCORES[4])

    cyclic = PERIOD > 0
    first[cyclic], second[cyclic] = _cycles(PERIOD[cyclic], SCORES[2, cyclic])
    # Runs are counted, and so are noisier than an assessment's smooth estimates.
    noise[cyclic] = np.exp(SCORES[1, cyclic])
    regime[STEADY] = noise[STEADY] = second[STEADY] = 0
    first[STEADY] = np.tanh(STEADY_LAG + STEADY_LAG_SPREAD * SCORES[2, STEADY])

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


def _cycles(period: Integers, scores: Floats) -> tuple[Floats, Floats]:
    """The two partial autocorrelations of an AR(2) that swings with each period.

    With two years, odd and even years are separate lines, each with a memory of its own.
    """
    kept = expit(DAMPING + DAMPING_SPREAD * scores)
    first = np.cos(2 * np.pi / period) * 2 * kept / (1 + kept**2)
    return np.where(period == 2, 0, first), np.where(period == 2, kept**2, -(kept**2))
