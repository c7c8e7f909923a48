"""Low, medium and high classes of a quantity, by exact one-dimensional k-means."""

from dataclasses import dataclass

import numpy as np

from engine.errors import FitError
from engine.records import Floats, Integers

CLASSES = 3


@dataclass(frozen=True, eq=False)
class Classes:
    """Three classes, numbered from the lowest, which meet midway between their means."""

    limits: Floats

    def of(self, values: Floats) -> Integers:
        """The class with the nearest mean. A value on a limit is in the lower, in any units."""
        return np.searchsorted(self.limits * (1 + 1e-12), values)


def three_classes(values: Floats, quantity: str) -> Classes:
    """The classes of positive values with the least sum of squares within them.

    In one dimension a class is a run of the sorted values, so every pair of cuts can be tried.
    """
    ordered = np.sort(values)
    cuts = np.flatnonzero(np.diff(ordered) > 0) + 1
    if len(cuts) < CLASSES - 1:
        raise FitError(f"{quantity} takes fewer than {CLASSES} values, so it has no classes")
    sums = np.cumsum((ordered - ordered.mean()) / ordered.std())[cuts - 1]
    n, (low, high) = len(ordered), np.triu_indices(len(cuts), 1)
    between = (
        sums[low] ** 2 / cuts[low]
        + (sums[high] - sums[low]) ** 2 / (cuts[high] - cuts[low])
        + sums[high] ** 2 / (n - cuts[high])
    )
    # The first of those that tie, so that rounding in the units cannot choose.
    best = np.argmax(between >= between.max() * (1 - 1e-12))
    means = np.array([run.mean() for run in np.split(ordered, cuts[[low[best], high[best]]])])
    return Classes((means[:-1] + means[1:]) / 2)
