"""Simulate paths. Each keeps one candidate, one variance and one breakpoint for all its years."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator
from scipy.special import chdtri

from engine.forecasters.blend.candidates import RECRUITMENT
from engine.forecasters.blend.posterior import Posterior
from engine.forecasters.blend.spawners import log_curve_to_zero
from engine.forecasters.contract import Paths, Step
from engine.forecasters.parts import normal, uniform
from engine.records import Integers

# Equally likely factors on a path's sd, which give the tails of Student's t with about as many
# degrees of freedom as the filter remembers years.
_FACTORS = 1 / chdtri(10, (np.arange(32) + 0.5) / 32)
SD_FACTORS = np.sqrt(_FACTORS / _FACTORS.mean())
# The excess of log recruitment over its centre at which the upper tail has begun to bend.
BEND = 2.0


def tempered(deviation: Paths) -> Paths:
    """Shorten the upper tail: d becomes BEND asinh(d / BEND) where it is positive.

    Doubt about the variance gives log recruitment a tail whose exponential has no stable mean, and
    real stocks have no such year classes. The median and every lower quantile stay as they are.
    """
    return np.minimum(deviation, BEND * np.arcsinh(np.maximum(deviation, 0) / BEND))


def start_paths(posterior: Posterior, draws: int, rng: Generator) -> Step:
    """Begin `draws` paths at the last origin."""
    spawners, total = posterior.spawners, posterior.weight[-1].cumsum()
    chosen = np.searchsorted(total, uniform(draws, rng) * total[-1])
    half_saturation = spawners.half_saturation[chosen]
    # The data cannot say where, below the lowest SSB known, recruitment begins to fail.
    breakpoint = spawners.lowest * uniform(draws, rng)
    years = _about_the_curve(posterior, chosen, rng)

    def step(ssb: Paths) -> Paths:
        parents = np.minimum(spawners.or_last(ssb), spawners.highest)
        return next(years) + log_curve_to_zero(parents, half_saturation, breakpoint)

    return step


def _about_the_curve(posterior: Posterior, chosen: Integers, rng: Generator) -> Iterator[Paths]:
    """Draw each year given the path so far, which needs one random number, and filter on it."""
    candidates, draws = posterior.candidates, len(chosen)
    transition, covariance = candidates.transition, posterior.covariance[-1]
    # Each path's states, less what its candidate expects of them.
    own_transition, state = transition[chosen], np.zeros_like(posterior.mean[-1, chosen])
    scale = np.sqrt(posterior.variance[-1, chosen])
    scale *= SD_FACTORS[(uniform(draws, rng) * len(SD_FACTORS)).astype(np.int64)]
    noise = candidates.noise + posterior.reassessment / posterior.variance[-1]
    for loading, _ in candidates.ahead():
        state = np.einsum("pij,pj->pi", own_transition, state)
        covariance = transition @ covariance @ transition.mT + candidates.shocks
        link = covariance @ RECRUITMENT
        spread = np.sqrt(link @ RECRUITMENT + noise)
        shock = scale * normal(draws, rng)
        centre = np.vecdot(loading, posterior.mean[-1])[chosen]
        yield centre + tempered(state @ RECRUITMENT + spread[chosen] * shock)
        gain = link / spread[:, None]
        state += gain[chosen] * shock[:, None]
        covariance -= gain[:, :, None] * gain[:, None, :]
