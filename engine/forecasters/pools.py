"""The parts of the sampling forecasters: a pool of past values, and ways to draw from it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from engine.errors import FitError
from engine.forecasters.contract import Paths
from engine.forecasters.parts import Deviations, uniform
from engine.history import History
from engine.records import Floats, Integers
from engine.years import spell_years

# A distribution, as the log value at each cumulative probability.
Quantiles = Callable[[Paths], Paths]


@dataclass(frozen=True, eq=False)
class Pool:
    """The latest log recruitments, oldest first."""

    years: Integers
    log_recruitment: Floats

    def __str__(self) -> str:
        return f"the {len(self.years)} recruitments of {self.years[0]}–{self.years[-1]}"


def recent(history: History, size: int) -> Pool:
    """The last `size` recruitments that are known, so the pool reaches back past any gap."""
    pool = Pool(history.observed_years[-size:], history.observed[-size:])
    if np.ptp(pool.log_recruitment) == 0:
        raise FitError(f"recruitment is constant in {spell_years(pool.years)}")
    return pool


def pick(count: int, probabilities: Paths) -> Integers:
    """One of `count` equally likely places for each probability."""
    return (probabilities * count).astype(np.int64)


def equally(values: Floats) -> Quantiles:
    """The values themselves, each as likely as the next."""
    return lambda probabilities: values[pick(len(values), probabilities)]


def weighted(values: Floats, weights: Floats) -> Quantiles:
    """The values themselves, with chances in proportion to `weights`."""
    limits = np.cumsum(weights)[:-1] / weights.sum()
    return lambda probabilities: values[np.searchsorted(limits, probabilities)]


def interpolated(log_values: Floats) -> Quantiles:
    """The empirical distribution, joined by straight lines on the natural scale, as in AGEPRO."""
    return interpolated_mixture([log_values], np.ones(1))


def interpolated_mixture(pools: Sequence[Floats], shares: Floats) -> Quantiles:
    """Choose a pool by its share, then draw from that pool's `interpolated` distribution."""
    knots, values, below = [], [], 0.0
    for pool, share in zip(pools, shares, strict=True):
        if share > 0:
            # A lone value needs a knot at each end of its share.
            ordered = np.exp(np.sort(pool)).repeat(2 if len(pool) == 1 else 1)
            knots.append(below + share * np.arange(len(ordered)) / (len(ordered) - 1))
            values.append(ordered)
            below += share
    cumulative, natural = np.concatenate(knots), np.concatenate(values)
    return lambda probabilities: np.log(np.interp(probabilities, cumulative, natural))


def drawn(quantiles: Quantiles) -> Deviations:
    """A fresh draw from the same distribution every year."""

    def years(draws: int, rng: Generator) -> Iterator[Paths]:
        while True:
            yield quantiles(uniform(draws, rng))

    return years


def widening(values: Floats) -> Deviations:
    """Draws from the last two values, then the last three, until all of them are in play."""

    def years(draws: int, rng: Generator) -> Iterator[Paths]:
        size = 1
        while True:
            size += 1
            yield equally(values[-size:])(uniform(draws, rng))

    return years


def in_blocks(values: Floats, length: int) -> Deviations:
    """Each path takes a run of `length` values and draws from it for that many years."""

    def years(draws: int, rng: Generator) -> Iterator[Paths]:
        while True:
            first = pick(len(values) - length + 1, uniform(draws, rng))
            for _ in range(length):
                yield values[first + pick(length, uniform(draws, rng))]

    return years
