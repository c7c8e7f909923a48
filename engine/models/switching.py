"""A regression that switches between two hidden Markov states, fitted by EM.

hmmlearn has no regression emissions, and a backtest needs a hundred restarts at every origin,
so the Baum-Welch pass is compiled here. hmmlearn checks it in the tests.
"""

from dataclasses import dataclass

import numpy as np

from engine.compiled import compiled
from engine.records import Floats

# Without a floor, a state that fits two points exactly has an infinite likelihood.
SD_FLOOR = 0.05
STARTS, TRIAL_STEPS = 120, 12
FINALISTS, MAX_FINALISTS, MAX_STEPS, TOLERANCE = 10, 60, 500, 1e-8
# Keeps a state that is never left, or never visited, from dividing by zero.
TINY = 1e-10
# The columns of a parameter table, which has a row a state.
INITIAL, STAY, INTERCEPT, SLOPE, SD = range(5)


@dataclass(frozen=True, eq=False)
class SwitchingRegression:
    """y = intercept[k] + slope[k] s + N(0, sd[k]²) in state k. State 0 is the lower at s = 1."""

    initial: Floats
    stay: Floats
    intercept: Floats
    slope: Floats
    sd: Floats
    log_likelihood: float
    # The probability of state 1 in each year, given all the data.
    high: Floats


def fit_switching(s: Floats, y: Floats) -> SwitchingRegression:
    """Fit consecutive years; a year whose `y` is NaN still takes its step of the chain.

    Every start gets a short trial and the best run to convergence. A fit with both sds above
    the floor is preferred to one that rests on it, which has usually latched on to a few points.
    """
    centre = np.nanmean(y)
    y = y - centre
    highs = _starting_states(s, y)
    tables = np.zeros((len(highs), 2, 5))
    persistence = 1 - np.abs(np.diff(highs)).mean(axis=1, keepdims=True)
    tables[:, :, INITIAL], tables[:, :, STAY] = 0.5, persistence.clip(0.1, 0.9)

    scores = np.array([_em(s, y, *start, TRIAL_STEPS) for start in zip(tables, highs, strict=True)])
    free: list[int] = []
    floored: list[int] = []
    for start in np.argsort(-scores.round(6), kind="stable")[:MAX_FINALISTS]:
        scores[start] = _em(s, y, tables[start], highs[start], MAX_STEPS)
        (free if tables[start, :, SD].min() > SD_FLOOR else floored).append(start)
        if len(free) == FINALISTS:
            break
    best = max(free or floored, key=lambda start: scores[start].round(6))
    table, high = tables[best], highs[best]
    table[:, INTERCEPT] += centre
    if np.diff(table[:, INTERCEPT] + table[:, SLOPE])[0] < 0:
        table, high = table[::-1], 1 - high
    initial, stay, intercept, slope, sd = table.T
    return SwitchingRegression(initial, stay, intercept, slope, sd, float(scores[best]), high)


def _starting_states(s: Floats, y: Floats) -> Floats:
    """Guesses at each year's state: by period, by level, odd or even, and by nearness to a line."""
    rng, n = np.random.default_rng(0), len(y)
    known = np.flatnonzero(~np.isnan(y))
    residual = y - np.polyval(np.polyfit(s[known], y[known], 1), s)
    spread = np.nanstd(residual) + TINY
    ends = np.sort(rng.uniform(-0.2, 1.2, (STARTS // 4, 2)) * n, axis=1)
    periods = (np.arange(n) > ends[:, :1]) & (np.arange(n) < ends[:, 1:])
    levels = residual > np.linspace(-1.6, 1.6, STARTS // 10)[:, None] * spread
    alternate = np.arange(n)[None] % 2 == 0
    lines = STARTS - len(periods) - len(levels) - 1
    tilt = rng.normal(0, 0.6, (lines, 1)) * (s - s[known].mean()) / s[known].std()
    offset, width = rng.normal(0, 0.7, (lines, 1)), rng.uniform(0.15, 0.7, (lines, 1))
    near = np.abs(residual / spread - offset - tilt) < width
    return 0.02 + 0.96 * np.concatenate([periods, levels, alternate, near])


@compiled
def _em(s: Floats, y: Floats, table: Floats, high: Floats, steps: int) -> float:
    """Improve `table` and `high` in place, and return the log-likelihood of the final table."""
    work = np.empty((5, len(y)))
    previous = log_likelihood = -np.inf
    for step in range(steps):
        _regress(s, y, high, table)
        log_likelihood, initial, stay_low, stay_high = smooth(s, y, table, high, work)
        if step == steps - 1 or abs(log_likelihood - previous) < TOLERANCE:
            break
        previous = log_likelihood
        table[0, INITIAL], table[1, INITIAL] = 1 - initial, initial
        table[0, STAY], table[1, STAY] = stay_low, stay_high
    return log_likelihood


@compiled
def _regress(s: Floats, y: Floats, high: Floats, table: Floats) -> None:
    """Refit each state's line, weighting the years by the probability of that state."""
    for state in range(2):
        total = sum_s = sum_y = sum_ss = sum_sy = sum_yy = 0.0
        for t in range(len(y)):
            if not np.isnan(y[t]):
                w = (high[t] if state else 1 - high[t]) + TINY
                total, sum_s, sum_y = total + w, sum_s + w * s[t], sum_y + w * y[t]
                sum_ss, sum_sy = sum_ss + w * s[t] * s[t], sum_sy + w * s[t] * y[t]
                sum_yy += w * y[t] * y[t]
        mean_s, mean_y = sum_s / total, sum_y / total
        covariance = sum_sy / total - mean_s * mean_y
        slope = covariance / max(sum_ss / total - mean_s * mean_s, TINY)
        variance = sum_yy / total - mean_y * mean_y - slope * covariance
        table[state, INTERCEPT], table[state, SLOPE] = mean_y - slope * mean_s, slope
        table[state, SD] = max(np.sqrt(max(variance, 0.0)), SD_FLOOR)


@compiled
def smooth(
    s: Floats, y: Floats, table: Floats, high: Floats, work: Floats
) -> tuple[float, float, float, float]:
    """The forward-backward pass, which writes the smoothed P(state 1) to `high`.

    Returns the log-likelihood, and re-estimates of P(starting in 1) and of staying in each state.
    """
    n, stay0, stay1 = len(y), table[0, STAY], table[1, STAY]
    filtered0, filtered1, density0, density1, total = work[0], work[1], work[2], work[3], work[4]
    prior0, prior1 = table[0, INITIAL], table[1, INITIAL]
    precision0, precision1 = 1 / table[0, SD], 1 / table[1, SD]
    log_likelihood, product = 0.0, 1.0
    for t in range(n):
        density0[t] = density1[t] = 1.0
        if not np.isnan(y[t]):
            z0 = (y[t] - table[0, INTERCEPT] - table[0, SLOPE] * s[t]) * precision0
            z1 = (y[t] - table[1, INTERCEPT] - table[1, SLOPE] * s[t]) * precision1
            # The nearer state's exponent is taken out, so that an outlier cannot underflow both.
            ratio = np.exp(-min(abs(z0 * z0 - z1 * z1) / 2, 200.0))
            density0[t] = precision0 * (1.0 if z0 * z0 < z1 * z1 else ratio)
            density1[t] = precision1 * (ratio if z0 * z0 < z1 * z1 else 1.0)
            log_likelihood -= (min(z0 * z0, z1 * z1) + np.log(2 * np.pi)) / 2
        total[t] = 1 / (prior0 * density0[t] + prior1 * density1[t])
        filtered0[t], filtered1[t] = (
            prior0 * density0[t] * total[t],
            prior1 * density1[t] * total[t],
        )
        prior0 = filtered0[t] * stay0 + filtered1[t] * (1 - stay1)
        prior1 = filtered0[t] * (1 - stay0) + filtered1[t] * stay1
        product *= total[t]
        if not 1e-100 < product < 1e100:
            log_likelihood, product = log_likelihood - np.log(product), 1.0

    after0 = after1 = 1.0
    stayed0 = stayed1 = left0 = left1 = TINY
    high[n - 1] = filtered1[n - 1]
    for t in range(n - 2, -1, -1):
        next0, next1 = (
            density0[t + 1] * after0 * total[t + 1],
            density1[t + 1] * after1 * total[t + 1],
        )
        stayed0 += filtered0[t] * stay0 * next0
        left0 += filtered0[t] * (1 - stay0) * next1
        stayed1 += filtered1[t] * stay1 * next1
        left1 += filtered1[t] * (1 - stay1) * next0
        after0, after1 = stay0 * next0 + (1 - stay0) * next1, (1 - stay1) * next0 + stay1 * next1
        high[t] = min(filtered1[t] * after1, 1.0)
    log_likelihood -= np.log(product)
    return log_likelihood, high[0], stayed0 / (stayed0 + left0), stayed1 / (stayed1 + left1)
