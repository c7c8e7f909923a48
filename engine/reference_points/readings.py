"""Read FMSY, its range and the F at a given risk off a scan, as eqsim does."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from engine.records import Floats

SPAN = 0.2
FINE_POINTS = 1000
# The range of FMSY gives at least this share of the highest yield.
RANGE_SHARE = 0.95


@dataclass(frozen=True, eq=False)
class YieldCurve:
    """Median yield against F, smoothed. A point beyond the scan is NaN."""

    f: Floats
    smoothed: Floats
    highest_median: float

    @classmethod
    def of(cls, scan: pd.DataFrame) -> "YieldCurve":
        """By loess, since the top of the curve is flat and noisy."""
        f, medians = scan["f"].to_numpy(), scan["yield_q50"].to_numpy()
        fine = np.linspace(f[0], f[-1], FINE_POINTS)
        return cls(fine, loess(f, medians, fine), float(medians.max()))

    @property
    def peak(self) -> float:
        """FMSY."""
        best = int(self.smoothed.argmax())
        return float(self.f[best]) if 0 < best < len(self.f) - 1 else np.nan

    def at(self, f: float) -> float:
        """The yield."""
        return float(np.interp(f, self.f, self.smoothed, right=np.nan))

    def range_about(self, landings: float) -> tuple[float, float]:
        """The least and greatest F that give 95% of this yield."""
        enough = self.f[self.smoothed >= RANGE_SHARE * landings]
        if len(enough) == 0 or not landings > 0:
            return np.nan, np.nan
        return float(enough[0]), float(enough[-1]) if enough[-1] < self.f[-1] else np.nan


def loess(x: Floats, y: Floats, at: Floats) -> Floats:
    """Local quadratics with tricube weights (Cleveland 1979). Statsmodels has only local lines."""
    offsets = x - at[:, None]
    nearest = max(int(SPAN * len(x)), 5)
    scaled = offsets / np.sort(np.abs(offsets), axis=1)[:, nearest - 1, None]
    weights = (1 - np.abs(scaled) ** 3).clip(0) ** 3
    powers = scaled[..., None] ** np.arange(3)
    weighted = (powers * weights[..., None]).swapaxes(1, 2)
    return np.asarray(np.linalg.solve(weighted @ powers, weighted @ y[:, None])[:, 0, 0])


def f_at_risk(scan: pd.DataFrame, level: float) -> float:
    """Between the last F under the level and the next. NaN if the scan does not cross it."""
    f, risk = scan["f"].to_numpy(), scan["p_below_blim"].to_numpy()
    under = np.flatnonzero(risk < level)
    if len(under) == 0 or under[-1] == len(f) - 1:
        return np.nan
    crossing = slice(under[-1], under[-1] + 2)
    return float(np.interp(level, risk[crossing], f[crossing]))
