"""Simulate paths. Each keeps one candidate, one variance and one breakpoint for all its years."""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import replace

import numpy as np
from numpy.random import Generator
from scipy.special import chdtri

from engine.forecasters.blend.candidates import RECRUITMENT
from engine.forecasters.blend.posterior import Posterior
from engine.forecasters.blend.spawners import log_curve_to_zero
from engine.forecasters.contract import Paths, Step
from engine.forecasters.parts import normal, uniform
from engine.records import Integers, Mask

# Equally likely factors on a path's sd, which give the tails of Student's t with about as many
# degrees of freedom as the filter remembers years.
_FACTORS = 1 / chdtri(10, (np.arange(32) + 0.5) / 32)
SD_FACTORS = np.sqrt(_FACTORS / _FACTORS.mean())
# The excess of log recruitment over its centre at which the upper tail has begun to bend.
BEND = 2.0


def tempered(deviation: Paths, bend: float) -> Paths:
    """Shorten the upper tail: d becomes bend asinh(d / bend) where it is positive.

    Doubt about the variance gives log recruitment a tail whose exponential has no stable mean, and
    real stocks have no such year classes. The median and every lower quantile stay as they are.
    """
    return np.minimum(deviation, bend * np.arcsinh(np.maximum(deviation, 0) / bend))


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


def start_fish(posterior: Posterior, log_record: float, draws: int, rng: Generator) -> Step:
    """Paths for a projection, without the error of later assessments, and with a ceiling.

    Recruits become spawners, so one path far beyond the record could carry the mean of all. Above
    twice the record, a year class levels off towards e times that.
    """
    unbounded = start_paths(replace(posterior, reassessment=0.0), draws, rng)
    high = log_record + np.log(2)

    def step(ssb: Paths) -> Paths:
        x = unbounded(ssb)
        return np.asarray(np.minimum(x, high + np.tanh(np.maximum(x - high, 0))))

    return step


def start_without_holding(
    posterior: Posterior, blind: Posterior, known: Mask, draws: int, rng: Generator
) -> Step:
    """Follow `posterior` in the first years whose parents are `known`, and `blind` in all others.

    The two share their random numbers, so that a path stays high or low across the change.
    """
    informed, uninformed = (
        start_paths(posterior, draws, deepcopy(rng)),
        start_paths(blind, draws, rng),
    )
    years = iter(known)

    def step(ssb: Paths) -> Paths:
        is_known, paths = next(years, None), uninformed(ssb)
        return paths if is_known is None else np.where(is_known, informed(ssb), paths)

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
    # An estimate can overshoot the fish, so its tail bends later.
    bend = BEND + np.sqrt(posterior.reassessment)
    for loading, _ in candidates.ahead():
        state = np.einsum("pij,pj->pi", own_transition, state)
        covariance = transition @ covariance @ transition.mT + candidates.shocks
        link = covariance @ RECRUITMENT
        spread = np.sqrt(link @ RECRUITMENT + noise)
        shock = scale * normal(draws, rng)
        centre = np.vecdot(loading, posterior.mean[-1])[chosen]
        yield centre + tempered(state @ RECRUITMENT + spread[chosen] * shock, bend)
        gain = link / spread[:, None]
        state += gain[chosen] * shock[:, None]
        covariance -= gain[:, :, None] * gain[:, None, :]
