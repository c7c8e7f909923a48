"""Low, medium and high recruitment, and reference forecasts, from the training years alone."""

import numpy as np

from engine.records import Floats, Integers

TERCILES = ("low", "medium", "high")
PROBABILITIES = ("p_low", "p_medium", "p_high")
# What a backtest keeps of each forecast so that its skill and value can be found.
VALUE_COLUMNS = ("mean_log", *PROBABILITIES, "low_below", "high_above", "geomean", "geomean10")
_USUAL_YEARS = 10


def tercile_of(x: Floats, lower: Floats | float, upper: Floats | float) -> Integers:
    """0, 1 or 2 for log recruitment. A value on a boundary is medium, in any unit."""
    return np.asarray((x >= lower - 1e-9).astype(np.int64) + (x > upper + 1e-9))


def value_columns(training: Floats, log_draws: Floats) -> Floats:
    """`VALUE_COLUMNS` for each row of draws, given the training years' log recruitment."""
    n = len(training)
    lower, upper = np.interp([(n - 1) / 3, 2 * (n - 1) / 3], np.arange(n), np.sort(training))
    terciles = tercile_of(log_draws, lower, upper)
    table = np.empty((len(log_draws), len(VALUE_COLUMNS)))
    table[:, 0] = log_draws.mean(axis=1)
    table[:, 1:4] = (terciles[:, None] == np.arange(3)[:, None]).mean(axis=2)
    table[:, 4:] = np.exp([lower, upper, training.mean(), training[-_USUAL_YEARS:].mean()])
    return table


def most_likely(probabilities: Floats) -> Integers:
    """The tercile that each row calls. A tie goes to medium, and then to low."""
    return np.asarray(np.argmax(probabilities + np.array([1e-12, 2e-12, 0]), axis=1))
