"""Checks that a model's errors look like independent normal noise."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import chdtrc, ndtr, ndtri

from engine.models.correlation import autocorrelations
from engine.records import Floats

Z95 = float(ndtri(0.975))


@dataclass(frozen=True, eq=False)
class Correlogram:
    """The ACF and PACF from lag 1. White noise is within ± `limit` at 95% of lags."""

    acf: Floats
    pacf: Floats
    n: int

    @classmethod
    def of(cls, x: Floats) -> "Correlogram":
        """Of consecutive years with NaN for gaps, to R's 10 log10(n) lags or a third of n."""
        from statsmodels.tsa.stattools import levinson_durbin

        n = int((~np.isnan(x)).sum())
        acf = autocorrelations(x, min(int(10 * np.log10(n)), n // 3))
        pacf = levinson_durbin(np.append(1, acf), len(acf), isacov=True)[2]
        return cls(acf, pacf[1:], n)

    @property
    def lags(self) -> Floats:
        """The lag of each value, in years."""
        return np.arange(1.0, len(self.acf) + 1)

    @property
    def limit(self) -> float:
        """1.96 / √n."""
        return float(Z95 / np.sqrt(self.n))

    def ljung_box(self, fitted: int) -> float:
        """The p-value of no autocorrelation, or NaN if the `fitted` terms use up every lag.

        Long lags would dilute the test, so it takes those of R's checkresiduals.
        """
        from statsmodels.tsa.stattools import q_stat

        acf = self.acf[: max(min(10, round(self.n / 5)), fitted + 3)]
        if len(acf) <= fitted:
            return np.nan
        # Its own p-value makes no allowance for fitted terms, and acorr_ljungbox none for gaps.
        statistic = q_stat(acf, self.n)[0][-1]
        return float(chdtrc(len(acf) - fitted, statistic))


def histogram(z: Floats) -> pd.DataFrame:
    """Bins from `low` to `high`, with their `count` and that `expected` of a standard normal."""
    z = z[~np.isnan(z)]
    width = 0.5 if len(z) >= 30 else 1.0
    reach = np.ceil(max(3, np.abs(z).max()) / width)
    counts, edges = np.histogram(z, np.arange(-reach, reach + 1) * width)
    expected = len(z) * np.diff(ndtr(edges))
    return pd.DataFrame(
        {"low": edges[:-1], "high": edges[1:], "count": counts, "expected": expected}
    )


def normal_quantiles(z: Floats) -> pd.DataFrame:
    """The `observed` values in order, against the `expected` ones at (rank - 1/2) / n."""
    observed = np.sort(z[~np.isnan(z)])
    expected = ndtri((np.arange(len(observed)) + 0.5) / len(observed))
    return pd.DataFrame({"expected": expected, "observed": observed})


def cumulative_periodogram(x: Floats) -> pd.DataFrame:
    """The `share` of variance up to each `frequency`, in cycles a year (Bartlett 1955).

    White noise follows `expected`, and 95% of such series stay wholly between `low` and `high`:
    the Kolmogorov-Smirnov band, with Stephens's (1970) small-sample form. A gap counts as the mean.
    """
    m = (len(x) - 1) // 2
    power = np.abs(np.fft.rfft(np.nan_to_num(x - np.nanmean(x)))[: m + 1]) ** 2
    expected, root = np.arange(m + 1) / m, np.sqrt(m - 1)
    reach = 1.358 / (root + 0.12 + 0.11 / root)
    return pd.DataFrame(
        {
            "frequency": np.arange(m + 1) / len(x),
            "share": np.cumsum(power) / power.sum(),
            "expected": expected,
            "low": expected - reach,
            "high": expected + reach,
        }
    )
