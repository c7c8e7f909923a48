"""Exponential smoothing with additive errors (Hyndman et al. 2008), chosen by AICc.

x[t] = level + phi trend + e; then level gains phi trend + alpha e, and trend becomes
phi trend + beta e. The search is compiled, and statsmodels checks it in the tests.
"""

from dataclasses import dataclass

import numpy as np

from engine.compiled import compiled
from engine.criteria import aicc
from engine.errors import FitError
from engine.models.linear import Outlook, standardised
from engine.records import Floats

# R's bounds. Beta also stays below alpha.
MIN_SMOOTHING, MAX_SMOOTHING, MIN_PHI, MAX_PHI = 1e-4, 0.9999, 0.8, 0.98
# By how many of alpha, beta and phi are free.
NAMES = {1: "ETS(A,N,N)", 2: "ETS(A,A,N)", 3: "ETS(A,Ad,N)"}
# A point in the unit cube places alpha, beta and phi between their bounds. The sum of squares
# often has a minimum at each end of alpha as well as one between.
STARTS = ((0.2, 0.1, 0.99), (0.0, 0.0, 0.8), (0.9, 0.5, 0.5))
FIRST_STEP, LAST_STEP = 0.05, 1e-4


@dataclass(frozen=True)
class Ets:
    """A fitted model, with its last `level` and `trend`. With no trend, beta and phi are 0."""

    name: str
    alpha: float
    beta: float
    phi: float
    level: float
    trend: float
    # Divides by the years less the parameters, as R's forecast package does.
    variance: float
    log_likelihood: float
    aicc: float

    def outlook(self) -> Outlook:
        """The years after the series. The state is the value, the level and the trend."""
        transition = np.array([[0, 1, self.phi], [0, 1, self.phi], [0, 0, self.phi]])
        shock = np.sqrt(self.variance) * np.array([1, self.alpha, self.beta])
        state = transition @ [0, self.level, self.trend]
        return Outlook(state, np.outer(shock, shock), transition, shock)


def ets_candidates(x: Floats) -> list[Ets]:
    """No trend, a trend and a damped trend. In a gap (NaN) the states run on with no error."""
    known = x[~np.isnan(x)]
    n, centre, scale = len(known), float(known.mean()), float(known.std())
    z = standardised(x, centre, scale)
    fits = []
    for free, name in NAMES.items():
        minima = (_descend(z, np.array(start), free) for start in STARTS)
        rss, alpha, beta, phi, level, trend = min(minima)
        if rss < 1e-10:
            raise FitError("the series follows its trend exactly, so it has no spread")
        rss, fitted = rss * scale**2, free + min(free, 2)
        log_likelihood = float(-n / 2 * (np.log(2 * np.pi * rss / n) + 1))
        states = centre + scale * level, scale * trend
        quality = rss / (n - fitted), log_likelihood, aicc(log_likelihood, fitted + 1, n)
        fits.append(Ets(name, alpha, beta, phi, *states, *quality))
    return fits


def auto_ets(x: Floats) -> Ets:
    """The candidate with the lowest AICc."""
    return min(ets_candidates(x), key=lambda fit: fit.aicc)


@compiled
def _descend(x: Floats, point: Floats, free: int) -> tuple[float, ...]:
    """A compass search over the unit cube, which lands exactly on a bound when that is best."""
    best, step = _smooth(x, point, free), FIRST_STEP
    while step > LAST_STEP:
        moved = False
        for move in range(2 * free):
            kept = point[move // 2]
            point[move // 2] = min(max(kept + (step if move % 2 else -step), 0.0), 1.0)
            trial = _smooth(x, point, free)
            if trial[0] < best[0] - 1e-9:
                best, moved = trial, True
            else:
                point[move // 2] = kept
        if not moved:
            step /= 2
    return best


@compiled
def _smooth(x: Floats, point: Floats, free: int) -> tuple[float, ...]:
    """The least sum of squares at this point; alpha, beta and phi; and the last level and trend.

    The errors are linear in the first level and trend, so these are found by regression: the
    recursion also runs on a unit first level (suffix l) and a unit first trend (suffix b).
    """
    alpha = MIN_SMOOTHING + point[0] * (MAX_SMOOTHING - MIN_SMOOTHING)
    beta = MIN_SMOOTHING + point[1] * (alpha - MIN_SMOOTHING) if free > 1 else 0.0
    phi = MIN_PHI + point[2] * (MAX_PHI - MIN_PHI) if free > 2 else free - 1.0
    level = trend = trend_l = level_b = 0.0
    level_l = trend_b = 1.0
    ee = el = eb = ll = lb = bb = 0.0
    for value in x:
        trend, trend_l, trend_b = phi * trend, phi * trend_l, phi * trend_b
        level, level_l, level_b = level + trend, level_l + trend_l, level_b + trend_b
        if not np.isnan(value):
            e = value - level
            ee, el, eb = ee + e * e, el + e * level_l, eb + e * level_b
            ll, lb, bb = ll + level_l * level_l, lb + level_l * level_b, bb + level_b * level_b
            level, trend = level + alpha * e, trend + beta * e
            trend_l, trend_b = trend_l - beta * level_l, trend_b - beta * level_b
            level_l, level_b = (1 - alpha) * level_l, (1 - alpha) * level_b
    first_trend = (eb * ll - el * lb) / (bb * ll - lb * lb) if free > 1 else 0.0
    first_level = (el - lb * first_trend) / ll
    level += first_level * level_l + first_trend * level_b
    trend += first_level * trend_l + first_trend * trend_b
    return ee - first_level * el - first_trend * eb, alpha, beta, phi, level, trend
