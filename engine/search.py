"""A one-dimensional minimum that cannot be missed for want of a starting value."""

from collections.abc import Callable

import numpy as np

from engine.records import Floats

_ZOOMS = 5
_ZOOM = np.linspace(0, 1, 41)


def grid_minimum(cost: Callable[[Floats], Floats], grid: Floats) -> float:
    """Minimise a vectorised `cost`: take the best of `grid`, then zoom in on it twentyfold.

    The answer is within a three-millionth of the grid's spacing. A scalar optimiser takes
    several times as long, because each of its calls to NumPy costs as much as a whole grid.
    """
    for _ in range(_ZOOMS):
        best = int(np.argmin(cost(grid)))
        low, high = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
        grid = low + (high - low) * _ZOOM
    return float(grid[np.argmin(cost(grid))])
