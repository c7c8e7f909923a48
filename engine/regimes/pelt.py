"""PELT compiled, for the thousands of simulated series of a null or an experiment.

It takes the same steps as `engine.regimes.find_regimes`, whose ruptures checks it in the tests.
"""

import numpy as np

from engine.compiled import compiled
from engine.records import Floats, Integers
from engine.regimes.boxes import VARIANCE_FLOOR, Change, penalty


def segment(x: Floats, change: Change, min_years: int) -> tuple[Integers, float]:
    """Where each regime after the first starts, and how far that lowers the penalised cost.

    With a shortest regime the pruning is not exact, so on rare occasions the cost rises.
    """
    if len(x) < 2 * min_years:
        return np.empty(0, dtype=np.int64), 0.0
    variance_changes = change is Change.MEAN_AND_VARIANCE
    previous, gain = _search(x - x.mean(), variance_changes, min_years, penalty(len(x), change))
    starts = [previous[-1]]
    while starts[-1]:
        starts.append(previous[starts[-1]])
    return np.array(starts[-2::-1], dtype=np.int64), gain


@compiled
def _search(
    x: Floats, variance_changes: bool, min_years: int, penalty: float
) -> tuple[Integers, float]:
    n = len(x)
    best, costs = np.full(n + 1, np.inf), np.full(n + 1, np.inf)
    previous, pruned = np.zeros(n + 1, np.int64), np.zeros(n + 1, np.bool_)
    best[0] = -penalty
    for end in range(min_years, n + 1):
        total = squares = 0.0
        for start in range(end - 1, -1, -1):
            m, total, squares = end - start, total + x[start], squares + x[start] ** 2
            if m >= min_years:
                cost = squares - total**2 / m
                if variance_changes:
                    cost = m * (np.log(2 * np.pi * max(cost / m, VARIANCE_FLOOR)) + 1)
                costs[start] = best[start] + cost + penalty
                if not pruned[start] and costs[start] <= best[end]:
                    best[end], previous[end] = costs[start], start
        for start in range(end - min_years + 1):
            pruned[start] |= costs[start] > best[end] + penalty
    return previous, costs[0] - best[n]
