"""Low, medium and high recruitment, and reference forecasts, from the training years alone."""

import numpy as np

from engine.records import Floats, Integers

TERCILES = ("low", "medium", "high")
PROBABILITIES = ("p_low", "p_medium", "p_high")
# What a backtest keeps of each forecast so that its skill and value can be found.
VALUE_COLUMNS = ("mean_log", *PROBABILITIES, "low_below", "high_above", "geomean", "geomean10")
_USUAL_YEARS = 10
_SLACK = 1e-9


def tercile_of(x: Floats, lower: Floats | float, upper: Floats | float) -> Integers:
    """0, 1 or 2 for log recruitment. A value on a boundary is medium, in any unit."""
    return np.asarray((x >= lower - _SLACK).astype(np.int64) + (x > upper + _SLACK))


def usual_levels(training: Floats) -> Floats:
    """Of log recruitment: the two tercile boundaries, the mean, and that of the last ten years."""
    # This runs at every origin of every backtest, and np.quantile is ten times as slow.
    n, latest = len(training), training[-_USUAL_YEARS:]
    lower, upper = np.interp([(n - 1) / 3, 2 * (n - 1) / 3], np.arange(n), np.sort(training))
    return np.array([lower, upper, training.sum() / n, latest.sum() / len(latest)])


def value_columns(levels: Floats, log_draws: Floats) -> Floats:
    """`VALUE_COLUMNS` for each row of draws, given its `usual_levels`, or the same for all."""
    levels, draws = np.broadcast_to(levels, (len(log_draws), 4)), log_draws.shape[1]
    low = np.count_nonzero(log_draws < levels[:, [0]] - _SLACK, axis=1)
    high = np.count_nonzero(log_draws > levels[:, [1]] + _SLACK, axis=1)
    totals = np.column_stack([log_draws.sum(axis=1), low, draws - low - high, high])
    return np.hstack([totals / draws, np.exp(levels)])


def most_likely(probabilities: Floats) -> Integers:
    """The tercile that each row calls. A tie goes to medium, and then to low."""
    return np.asarray(np.argmax(probabilities + np.array([1e-12, 2e-12, 0]), axis=1))
