"""The local-level model, a random walk seen through noise, as MARSS fits it (Sellinger, 1.3.4).

    level[t] = level[t-1] + N(0, q),   x[t] = level[t] + N(0, r)

The level one year before the first is a parameter. It and q + r have closed forms given
q / (q + r), so the whole range of that share is searched and no start can miss the maximum.
"""

from dataclasses import dataclass

import numpy as np

from engine.compiled import compiled
from engine.records import Floats, Integers
from engine.search import grid_minimum

# A share of the variance below this is zero, to the precision of the search.
_ZERO = 1e-9


@dataclass(frozen=True, eq=False)
class LocalLevel:
    """`residual` is the smoothed step into each year over its own sd. The first year has none.

    Where `q` is zero the level never steps, and every residual is zero, as MARSS reports it.
    """

    q: float
    r: float
    x0: float
    log_likelihood: float
    level: Floats
    residual: Floats


def fit_local_level(years: Integers, x: Floats) -> LocalLevel:
    """Fit to the observed years. Across a gap of d years the level takes d steps."""
    steps, centre = np.diff(years, prepend=years[0] - 1).astype(np.float64), x.mean()
    x, work = x - centre, np.empty((3, len(x)))
    # An angle spaces the shares closely near 0 and 1, where the likelihood changes fastest.
    angles = np.linspace(0, np.pi / 2, 121)
    share = np.sin(grid_minimum(lambda at: _deviances(x, steps, np.sin(at) ** 2), angles)) ** 2
    share = float(round(share) if min(share, 1 - share) < _ZERO else share)
    deviance, x0, scale = _filter(x, steps, share, work)
    level, residual = _smooth(x, share, work[0] - x0 * work[1], work[2])
    residual = residual / np.sqrt(scale) if share else np.zeros(len(x))
    residual[0] = np.nan
    q, r = share * scale, (1 - share) * scale
    return LocalLevel(q, r, centre + x0, -deviance / 2, centre + level, residual)


@compiled
def _deviances(x: Floats, steps: Floats, shares: Floats) -> Floats:
    work, deviances = np.empty((3, len(x))), np.empty(len(shares))
    for row in range(len(shares)):
        deviances[row] = _filter(x, steps, shares[row], work)[0]
    return deviances


@compiled
def _filter(x: Floats, steps: Floats, share: float, work: Floats) -> tuple[float, float, float]:
    """The Kalman filter with q + r = 1. Returns -2 log L, the best x0 and the best q + r.

    An innovation is work[0] - x0 work[1], and has the variance work[2].
    """
    n, level, memory, doubt = len(x), 0.0, 1.0, 0.0
    errors = cross = memories = log_variances = 0.0
    for t in range(n):
        doubt += share * steps[t]
        error, variance = x[t] - level, doubt + 1 - share
        work[0, t], work[1, t], work[2, t] = error, memory, variance
        errors += error * error / variance
        cross += error * memory / variance
        memories += memory * memory / variance
        log_variances += np.log(variance)
        gain = doubt / variance
        level, memory, doubt = level + gain * error, memory * (1 - gain), doubt * (1 - gain)
    scale = (errors - cross * cross / memories) / n
    return n * (np.log(2 * np.pi * scale) + 1) + log_variances, cross / memories, scale


@compiled
def _smooth(x: Floats, share: float, errors: Floats, variances: Floats) -> tuple[Floats, Floats]:
    """The disturbance smoother (Durbin and Koopman 2012, 2.5 and 2.12.2)."""
    level, residual = np.empty(len(x)), np.empty(len(x))
    pull = information = 0.0
    for t in range(len(x) - 1, -1, -1):
        noise = (1 - share) / variances[t]
        level[t] = x[t] - (1 - share) * (errors[t] / variances[t] - (1 - noise) * pull)
        pull = errors[t] / variances[t] + noise * pull
        information = 1 / variances[t] + noise * noise * information
        residual[t] = pull / np.sqrt(information)
    return level, residual
