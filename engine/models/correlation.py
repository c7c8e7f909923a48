"""The sample autocorrelation of a series that may have gaps."""

import numpy as np

from engine.errors import FitError
from engine.records import Floats, Integers


def with_gaps(years: Integers, values: Floats) -> Floats:
    """The values on every year from their first to their last, with NaN where there is none."""
    series = np.full(years[-1] - years[0] + 1, np.nan)
    series[years - years[0]] = values
    return series


def autocorrelations(x: Floats, lags: int) -> Floats:
    """r[k] = Σ d[t] d[t+k] / Σ d[t]² for k = 1 to `lags`, where d is x less its mean, as R's acf.

    A gap (NaN) adds nothing to either sum, which keeps every value strictly between -1 and 1.
    """
    seen = ~np.isnan(x)
    d = np.where(seen, x - x[seen].mean(), 0.0)
    if d @ d < 1e-18:
        raise FitError("the series follows its trend or curve exactly, so it has no spread")
    return np.array([d[lag:] @ d[:-lag] for lag in range(1, lags + 1)]) / (d @ d)
