"""Scores of forecasts given as draws. The observations come first, each with a row of draws."""

import numpy as np

from engine.records import Floats


def crps(observed: Floats, draws: Floats) -> Floats:
    """E|X - y| - E|X - X'| / 2 (Gneiting and Raftery 2007): lower is better."""
    n = draws.shape[1]
    error = np.sort(draws, axis=1) - observed[:, None]
    spread = (error * (2 * np.arange(n) - n + 1)).sum(axis=1) / n**2
    return np.asarray(np.abs(error).mean(axis=1) - spread)


def pit(observed: Floats, draws: Floats) -> Floats:
    """The share of draws below the observation, counting ties as half: uniform if calibrated."""
    error = draws - observed[:, None]
    return np.asarray(((error < -1e-9).mean(axis=1) + (error <= 1e-9).mean(axis=1)) / 2)


def naive_error(training: Floats) -> float:
    """The mean absolute change from one year to the next, skipping gaps: the scale of MASE."""
    changes = np.abs(np.diff(training))
    changes = changes[~np.isnan(changes)]
    return float(changes.mean()) if changes.any() else np.nan


def mase(observed: Floats, draws: Floats, scale: Floats | float) -> Floats:
    """The absolute error averaged over draws, over `scale` (Sellinger 2023, eq. 2.11)."""
    return np.asarray(np.abs(draws - observed[:, None]).mean(axis=1) / scale)
