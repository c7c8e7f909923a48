"""The best split of a series into Gaussian segments, by PELT."""

import math
from typing import Self

import numpy as np
import ruptures

from engine.records import Floats


class _GaussianCost(ruptures.base.BaseCost):
    """Twice the negative log-likelihood of a segment, in constant time from running sums."""

    model = "gaussian"
    min_size = 2

    def __init__(self, variance_floor: float | None) -> None:
        self.variance_floor = variance_floor

    def fit(self, signal: Floats) -> Self:
        self.signal = signal
        centred = signal - signal.mean()
        self.sums = [0.0, *np.cumsum(centred).tolist()]
        self.squares = [0.0, *np.cumsum(centred**2).tolist()]
        return self

    def error(self, start: int, end: int) -> float:
        m = end - start
        rss = self.squares[end] - self.squares[start] - (self.sums[end] - self.sums[start]) ** 2 / m
        if self.variance_floor is not None:
            return m * (math.log(2 * math.pi * max(rss / m, self.variance_floor)) + 1)
        return float(rss)


def segment_ends(
    x: Floats, penalty: float, shortest: int, variance_floor: float | None
) -> list[int]:
    """Where each segment stops. With no `variance_floor`, the variance is 1 in them all."""
    search = ruptures.Pelt(custom_cost=_GaussianCost(variance_floor), min_size=shortest, jump=1)
    return list(search.fit(x).predict(pen=penalty))
