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


def value_columns(training: Floats, log_draws: Floats) -> Floats:
    """`VALUE_COLUMNS` for each row of draws, given the training years' log recruitment."""
    # This runs for every forecast of every backtest, and np.quantile would double its cost.
    n, draws = len(training), log_draws.shape[1]
    lower, upper = np.interp([(n - 1) / 3, 2 * (n - 1) / 3], np.arange(n), np.sort(training))
    latest = training[-_USUAL_YEARS:]
    levels = np.exp([lower, upper, training.sum() / n, latest.sum() / len(latest)])
    table = np.empty((len(log_draws), len(VALUE_COLUMNS)))
    for row, x in zip(table, log_draws, strict=True):
        low, high = np.count_nonzero(x < lower - _SLACK), np.count_nonzero(x > upper + _SLACK)
        row[:4] = x.sum(), low, draws - low - high, high
    table[:, :4] /= draws
    table[:, 4:] = levels
    return table


def most_likely(probabilities: Floats) -> Integers:
    """The tercile that each row calls. A tie goes to medium, and then to low."""
    return np.asarray(np.argmax(probabilities + np.array([1e-12, 2e-12, 0]), axis=1))
