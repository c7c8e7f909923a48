"""Recruitment regimes by PELT (Killick et al. 2012), as Sellinger (2023, 1.3.4) applies it."""

import math
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise
from typing import Self

import numpy as np
import ruptures

from engine.detectors.settings import MIN_REGIME_YEARS
from engine.history import History
from engine.records import Floats

# A run of tied values would otherwise have an infinite likelihood.
VARIANCE_FLOOR = 1e-6


class Change(StrEnum):
    """What may differ between regimes."""

    MEAN = "mean"
    MEAN_AND_VARIANCE = "mean_and_variance"


@dataclass(frozen=True, eq=False)
class Regime:
    """A run of years, inclusive, and the log recruitments observed in it."""

    first_year: int
    last_year: int
    log_recruitment: Floats

    @property
    def mean(self) -> float:
        """The mean of log recruitment."""
        return float(self.log_recruitment.mean())

    @property
    def sd(self) -> float:
        """The sample sd of log recruitment."""
        return float(self.log_recruitment.std(ddof=1))


class _GaussianCost(ruptures.base.BaseCost):
    """Twice the negative log-likelihood of a segment, in constant time from running sums."""

    model = "gaussian"
    min_size = 2

    def __init__(self, change: Change) -> None:
        self.variance_changes = change is Change.MEAN_AND_VARIANCE

    def fit(self, signal: Floats) -> Self:
        self.signal = signal
        centred = signal - signal.mean()
        self.sums = [0.0, *np.cumsum(centred).tolist()]
        self.squares = [0.0, *np.cumsum(centred**2).tolist()]
        return self

    def error(self, start: int, end: int) -> float:
        m = end - start
        rss = self.squares[end] - self.squares[start] - (self.sums[end] - self.sums[start]) ** 2 / m
        if self.variance_changes:
            return m * (math.log(2 * math.pi * max(rss / m, VARIANCE_FLOOR)) + 1)
        return float(rss)


def penalty(n: int, change: Change) -> float:
    """AICc's 2pn/(n-p-1), for the p parameters of a change: a date, a mean, perhaps a variance."""
    p = 2 if change is Change.MEAN else 3
    return 2 * p * n / (n - p - 1)


def find_regimes(
    history: History, change: Change = Change.MEAN, min_years: int = MIN_REGIME_YEARS
) -> tuple[Regime, ...]:
    """Split the observed years into regimes, in order. Gaps are skipped, not filled.

    `Change.MEAN` fixes the variance at 1, and misses shifts in quiet stocks.
    """
    x, years = history.observed, history.observed_years
    ends = [len(x)]
    if len(x) >= 2 * min_years:
        search = ruptures.Pelt(custom_cost=_GaussianCost(change), min_size=min_years, jump=1)
        ends = search.fit(x).predict(pen=penalty(len(x), change))
    return tuple(
        Regime(int(years[start]), int(years[end - 1]), x[start:end])
        for start, end in pairwise([0, *ends])
    )
