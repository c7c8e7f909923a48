"""How much of a forecast rests on the long-term level, the regime, the last year and SSB.

A candidate's forecast is a weighted average of past years, with weights that add up to one. The
weight that every year has alike is the long-term level's. What the last year has beyond that is
its own, and the rest, held by the years before it, is the regime's and the cycle's.
SSB takes its share first: the elasticity, or the part of the forecast that moves in proportion to
the spawners.
"""

from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from engine.forecasters.blend.lattice import COUNT
from engine.forecasters.blend.learned import LEARNED
from engine.forecasters.blend.posterior import filtered, posterior_of
from engine.forecasters.blend.prior import Prior
from engine.forecasters.blend.spawners import ssb_can_be_held, without_ssb
from engine.history import History
from engine.records import Floats, Integers

RECENT_YEARS = 10


@dataclass(frozen=True, eq=False)
class Explanation:
    """Four shares of the forecast for each of `years`. In every year they add up to one."""

    years: Integers
    long_term: Floats
    regime: Floats
    last_year: Floats
    ssb: Floats
    has_ssb: bool
    # Whether the last estimates were discounted.
    provisional: bool
    # A fifth share, where survey indices cover a year class after the origin.
    surveys: Floats | None = None
    # The period and weight of a cycle that most of the weight is on.
    cycle: tuple[int, float] | None = None
    # False if SSB swings too much to be held, and counts only where the parents are known.
    ssb_held: bool = True


def explain(history: History, years: int, prior: Prior = LEARNED) -> Explanation:
    """The shares of the forecast for the next `years`, with SSB as `History.future_ssb` has it."""
    shares = _shares(history, years, prior)
    if ssb_can_be_held(history):
        return shares
    blind = _shares(without_ssb(history), years, prior)
    known = np.isin(np.arange(years), np.flatnonzero(~np.isnan(history.pending_ssb)))
    return replace(
        shares,
        long_term=np.where(known, shares.long_term, blind.long_term),
        regime=np.where(known, shares.regime, blind.regime),
        last_year=np.where(known, shares.last_year, blind.last_year),
        ssb=np.where(known, shares.ssb, 0),
        cycle=shares.cycle if known.all() else blind.cycle,
        ssb_held=False,
    )


def _shares(history: History, years: int, prior: Prior) -> Explanation:
    posterior = posterior_of(history, prior)
    spawners, weight = posterior.spawners, posterior.weight[-1]
    loadings = np.array([loading for loading, _ in islice(posterior.candidates.ahead(), years)])
    ssb = spawners.or_last(history.future_ssb(years))[:, None]
    elasticity = spawners.half_saturation / (spawners.half_saturation + ssb)
    rest = weight * (1 - elasticity)

    def weight_of_last(count: int) -> Floats:
        """A forecast is linear in the data: from ones and zeros, it is the weight of the ones."""
        ones = history.years >= history.observed_years[-count]
        series = np.where(np.isnan(history.log_recruitment), np.nan, ones)
        mean, *_ = filtered(np.tile(series[:, None], COUNT), history, prior)
        return np.asarray(np.average(np.vecdot(loadings, mean[-1]), axis=1, weights=rest))

    observed = len(history.observed)
    recent = min(RECENT_YEARS, observed // 2)
    alike = (1 - weight_of_last(recent)) / (observed - recent)
    # A smooth or cyclic series is extrapolated, with weights below zero that no share can show.
    long_term = np.clip(observed * alike, 0, 1)
    last_year = np.clip(weight_of_last(1) - alike, 0, 1 - long_term)
    left = rest.sum(axis=1)
    return Explanation(
        years=history.origin + 1 + np.arange(years),
        long_term=left * long_term,
        regime=left * (1 - long_term - last_year),
        last_year=left * last_year,
        ssb=elasticity @ weight,
        has_ssb=spawners.lowest > 0,
        provisional=history.provisional,
        cycle=posterior.cycle,
    )
