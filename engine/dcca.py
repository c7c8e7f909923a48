"""The detrended cross-correlation coefficient (Podobnik and Stanley 2008), as R's DCCA has it."""

import numpy as np
from numpy.polynomial.legendre import legvander

from engine.errors import FitError
from engine.history import Pairs
from engine.records import Floats, Integers

# Sellinger (2023, 1.3.2). The package's `nu = 2` removes a cubic from the cumulative sums.
WINDOW, DEGREE = 15, 3


def fluctuation_form(years: Integers, window: int = WINDOW) -> Floats:
    """The matrix K for which x'Ky is the detrended covariance of two series on `years`.

    Each box of `window` + 1 consecutive years is summed cumulatively and detrended, and the
    products of its residuals are summed and divided by `window`. Boxes overlap, and are averaged.
    A box never spans a gap.
    """
    starts = np.flatnonzero(years[window:] - years[:-window] == window)
    if len(starts) == 0:
        raise FitError(f"needs {window + 1} consecutive years")
    trends, _ = np.linalg.qr(legvander(np.linspace(-1, 1, window + 1), DEGREE))
    sums = np.tri(window + 1)
    residuals = sums - trends @ (trends.T @ sums)
    box, form = residuals.T @ residuals, np.zeros((len(years), len(years)))
    for start in starts:
        form[start : start + window + 1, start : start + window + 1] += box
    return form / (window * len(starts))


def dcca(x: Floats, y: Floats, form: Floats) -> Floats:
    """x'Ky / √(x'Kx y'Ky) along the last axis. NaN where a series is nothing but its trend."""
    x, y = (each - each.mean(axis=-1, keepdims=True) for each in (x, y))
    formed = x @ form
    spreads = np.stack([np.vecdot(formed, x), np.vecdot(y @ form, y)])
    flat = spreads <= 1e-12 * np.stack([x.var(axis=-1), y.var(axis=-1)]) + 1e-24
    return np.asarray(np.vecdot(formed, y) / np.sqrt(np.where(flat, np.nan, spreads).prod(axis=0)))


def pairs_dcca(pairs: Pairs) -> float:
    """Of log recruitment and log parent SSB, over every pair. NaN if it cannot be computed."""
    try:
        form = fluctuation_form(pairs.years)
    except FitError:
        return np.nan
    return float(dcca(pairs.log_recruitment, np.log(pairs.ssb), form))
