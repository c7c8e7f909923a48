"""The evidence for one step in the mean of an AR(1) series, over the AR(1) alone.

A real shift makes a series look autocorrelated, and no-shift series as autocorrelated as that give
the detectors results just as strong. Here each model has its own autocorrelation, so a step is
judged against the noise that is left beside it.
"""

import numpy as np

from engine.compiled import compiled
from engine.records import Floats, Integers

_RHOS = np.tanh(np.linspace(-2.3, 2.3, 47))


def best_steps(years: Integers, x: Floats, min_years: int) -> tuple[Floats, Integers]:
    """For each row of `x`, the deviance that its best step saves, and the first year after it.

    The likelihood is exact, on a grid of autocorrelations. Each side has at least `min_years`,
    or half the series if that is less.
    """
    memory = np.zeros((len(_RHOS), len(years)))
    memory[:, 1:] = _RHOS[:, None] ** np.diff(years)
    centred = np.ascontiguousarray(x - x.mean(axis=1, keepdims=True))
    deviances, rows = _search(centred, memory, min(min_years, len(years) // 2))
    return deviances, years[rows]


@compiled
def _search(x: Floats, memories: Floats, least: int) -> tuple[Floats, Integers]:
    count, n = x.shape
    level, stepped = np.full(count, np.inf), np.full(count, np.inf)
    dates, y = np.zeros(count, np.int64), np.empty(n)
    for memory in memories:
        # Whitened, the mean's column is `mean`. A step's is `scale` in its first year, then `mean`.
        scale = 1 / np.sqrt(1 - memory**2)
        mean = (1 - memory) * scale
        # With this factor the deviance is n log(factor × RSS).
        factor, length = np.exp(-2 * np.log(scale).mean()), (mean**2).sum()
        for row in range(count):
            slope = rss = 0.0
            for t in range(n):
                y[t] = (x[row, t] - memory[t] * x[row, t - 1]) * scale[t]
                slope, rss = slope + y[t] * mean[t], rss + y[t] ** 2
            slope, rss = slope / length, rss - slope**2 / length
            level[row] = min(level[row], factor * rss)
            cross = squares = 0.0
            for t in range(n - 1, least - 1, -1):
                residual = y[t] - slope * mean[t]
                if n - t >= least:
                    size = scale[t] ** 2 + squares - (scale[t] * mean[t] + squares) ** 2 / length
                    left = max(rss - (residual * scale[t] + cross) ** 2 / size, 1e-12 * rss)
                    if factor * left < stepped[row]:
                        stepped[row], dates[row] = factor * left, t
                cross, squares = cross + residual * mean[t], squares + mean[t] ** 2
    return n * np.log(level / stepped), dates
