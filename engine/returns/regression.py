"""The regression of a brood's later returns on its returns a year younger."""

from dataclasses import dataclass, replace

import numpy as np

from engine.errors import FitError
from engine.models.correlation import autocorrelations
from engine.records import Floats

MIN_BROODS = 8
# Counts of zero are common at rare ages, so this share of the usual count is added before logs.
OFFSET = 0.05


@dataclass(frozen=True, eq=False)
class Prediction:
    """ln(N + offset) ~ N(mean, sd²), with the standardised residual of each fitted brood."""

    mean: float
    sd: float
    offset: float
    residuals: Floats
    # The share of the variance that the siblings explain, or NaN if none were used.
    explained: float = np.nan

    def fish(self, z: Floats) -> Floats:
        """The numbers at these standard normal values."""
        return np.maximum(np.exp(self.mean + self.sd * z) - self.offset, 0)


def predict(later: Floats, younger: Floats | None = None, seen: float = np.nan) -> Prediction:
    """ln(later + c) = α + β ln(younger + c′) + ε, at `seen` younger fish.

    The sd includes the error of the line. With no siblings to go by, it is the mean alone.
    """
    known = ~np.isnan(later)
    if known.sum() < MIN_BROODS:
        raise FitError(f"needs the returns of {MIN_BROODS} broods and has {known.sum()}")
    offset = _offset(later[known])
    if offset == 0:
        return Prediction(-np.inf, 0, 0, np.full(len(later), np.nan))
    y, x, new = np.log(later + offset), np.zeros(len(later)), 0.0
    if younger is not None and not np.isnan(seen):
        paired = known & ~np.isnan(younger)
        if paired.sum() >= MIN_BROODS and np.ptp(younger[paired]) > 0:
            shift = _offset(younger[paired])
            known, x, new = paired, np.log(younger + shift), float(np.log(seen + shift))
    n, centre, level = int(known.sum()), x[known].mean(), y[known].mean()
    squares = float(((x[known] - centre) ** 2).sum())
    slope = (x[known] - centre) @ (y[known] - level) / squares if squares else 0.0
    residuals = np.where(known, y - level - slope * (x - centre), np.nan)
    sd = float(np.sqrt(np.nansum(residuals**2) / (n - 2 if squares else n - 1)))
    leverage = 1 / n + ((new - centre) ** 2 / squares if squares else 0)
    total = ((y[known] - level) ** 2).sum()
    return Prediction(
        float(level + slope * (new - centre)),
        sd * float(np.sqrt(1 + leverage)),
        offset,
        residuals / (sd or 1),
        float(1 - np.nansum(residuals**2) / total) if squares and total else np.nan,
    )


def with_memory(prediction: Prediction, ahead: int) -> Prediction:
    """Carry the last residual forward as an AR(1), to the brood that is `ahead` of the last row.

    Survival and the age at return drift, so a line that missed lately will miss the same way.
    """
    fitted = np.flatnonzero(~np.isnan(prediction.residuals))
    if len(fitted) == 0 or np.nanstd(prediction.residuals) < 1e-6:
        return prediction
    rho = max(float(autocorrelations(prediction.residuals, 1)[0]), 0)
    kept = rho ** max(ahead + len(prediction.residuals) - 1 - int(fitted[-1]), 1)
    shift = kept * prediction.residuals[fitted[-1]] * prediction.sd
    return replace(
        prediction, mean=prediction.mean + shift, sd=prediction.sd * np.sqrt(1 - kept**2)
    )


def _offset(counts: Floats) -> float:
    """Reconstructed runs hold values such as 1e-9 where they mean none."""
    present = counts[counts > 1e-6 * counts.max()]
    return OFFSET * float(np.median(present)) if len(present) else 0.0
