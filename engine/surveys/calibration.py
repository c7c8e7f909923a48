"""What each index's record says of how it follows recruitment.

With x log recruitment, an index's logarithm is z[t] = q[t] + b x[t] + e[t], where the log
catchability q is a random walk. The slope b and the walk's speed have a grid, over which the
posterior is exact; b = 0 stands for a survey with no signal. The variance of e is integrated out.
"""

from dataclasses import dataclass

import numpy as np

from engine.compiled import compiled
from engine.history import History
from engine.records import Floats, Integers
from engine.surveys.indices import MIN_PAIRS, CohortIndex

# Added to an index before its logarithm is taken, as a share of its typical value. It lets a zero
# say "very few", and keeps the chance catch of a fish or two from looking like news.
ZERO_SHARE = 0.1
# An index must earn its place: before its record is seen, it has this chance of following
# recruitment, with a slope near 1. At even odds, pure noise would cost 2 to 3% of CRPS.
SIGNAL_CHANCE = 0.2
SLOPES = np.append(0.0, np.geomspace(0.15, 4, 32))
_NEAR_ONE = np.exp(-((np.log(SLOPES[1:]) / 0.5) ** 2) / 2)
SLOPE_CHANCES = np.append(1 - SIGNAL_CHANCE, SIGNAL_CHANCE * _NEAR_ONE / _NEAR_ONE.sum())
# The variance of a year's drift in catchability, over that of e. All are equally likely.
DRIFTS = np.array([0.0, 0.02, 0.1, 0.5])
# A guess at the sd of e, and the years of record that it is worth.
TYPICAL_SD, TYPICAL_YEARS = 0.5, 2.0
# The share of a year's evidence that is kept a year later, as gear and assessments change.
MEMORY = 0.97
# An assessment fits its last year classes to these very indices, so their agreement proves little.
# The last has this much more variance, over that of e, and each before it a share of the next's.
UNSETTLED, UNSETTLED_FADE = 4.0, 0.35


@dataclass(frozen=True, eq=False)
class Calibration:
    """The posterior of every index that has a record. The first axis is the index.

    `chance`, `level` and `variance` then have an axis for `DRIFTS` and one for `SLOPES`.
    """

    indices: tuple[CohortIndex, ...]
    pairs: Integers
    # What is added to each index before its logarithm is taken.
    added: Floats
    # Log recruitment is measured from here, which keeps its unit out of the result.
    centre: float
    chance: Floats
    # The log catchability at the origin, its variance over that of e, and the variance of e.
    level: Floats
    doubt: Floats
    variance: Floats
    # Each year's error in forecasting the index from recruitment, over its sd; NaN in a gap.
    residuals: Floats

    @property
    def slope(self) -> Floats:
        """The mean of b."""
        return np.asarray(self.chance.sum(axis=1) @ SLOPES)

    @property
    def signal(self) -> Floats:
        """The probability that each index follows recruitment at all."""
        return np.asarray(self.chance[:, :, 1:].sum(axis=(1, 2)))

    def logs(self, years: Integers) -> Floats:
        """z for the recruits of `years`, a row an index."""
        return _logs(self.indices, np.array([each.of(years) for each in self.indices]), self.added)

    def expected(self, ahead: int, mean: float, variance: float) -> tuple[Floats, Floats]:
        """Each z's mean `ahead` years on, and its variance about the line of the mean slope.

        `mean` and `variance` are those of log recruitment before the indices are seen. Doubt about
        the slope counts as noise, and so counts most for an unusual year class.
        """
        centres = self.level + SLOPES * (mean - self.centre)
        centre = (self.chance * centres).sum(axis=(1, 2))
        noise = (
            self.variance * (1 + self.doubt + ahead * DRIFTS)[:, :, None]
            + (centres - centre[:, None, None]) ** 2
            + (SLOPES - self.slope[:, None, None]) ** 2 * variance
        )
        return centre, (self.chance * noise).sum(axis=(1, 2))


def calibrate(history: History, indices: list[CohortIndex]) -> Calibration | None:
    """Fit those of `indices` that have `MIN_PAIRS` with the history, and vary; None if none has."""
    centre = float(history.observed.mean())
    x = history.log_recruitment - centre
    record = np.array([each.of(history.years) for each in indices]).reshape(-1, len(x)) + 0 * x
    pairs = (~np.isnan(record)).sum(axis=1)
    kept = (pairs >= MIN_PAIRS) & (np.fmax.reduce(record, axis=1) > np.fmin.reduce(record, axis=1))
    if not kept.any():
        return None
    fitted, record = tuple(indices[row] for row in np.flatnonzero(kept)), record[kept]
    positive = record > 0
    typical = np.log(np.where(positive, record, 1)).sum(axis=1) / np.maximum(
        positive.sum(axis=1), 1
    )
    added = ZERO_SHARE * np.exp(typical)
    noise = 1 + history.provisional * UNSETTLED * UNSETTLED_FADE ** np.arange(len(x))[::-1]
    errors, levels, doubt, sums = _follow(_logs(fitted, record, added), x, noise, DRIFTS, MEMORY)

    zz, zx, xx, log_spread, counted = sums[..., None]
    squares = TYPICAL_YEARS * TYPICAL_SD**2 + zz - 2 * SLOPES * zx + SLOPES**2 * xx
    evidence = -(log_spread + (TYPICAL_YEARS + counted) * np.log(squares)) / 2
    chance = SLOPE_CHANCES * np.exp(evidence - evidence.max(axis=(1, 2), keepdims=True))
    chance /= chance.sum(axis=(1, 2), keepdims=True)
    residuals = chance.sum(axis=2)[..., None] * errors[0] - (chance @ SLOPES)[..., None] * errors[1]
    return Calibration(
        indices=fitted,
        pairs=pairs[kept],
        added=added,
        centre=centre,
        chance=chance,
        level=levels[0][..., None] - SLOPES * levels[1][..., None],
        doubt=doubt,
        variance=squares / np.maximum(TYPICAL_YEARS + counted - 2, 1),
        residuals=residuals.sum(axis=1),
    )


def _logs(indices: tuple[CohortIndex, ...], values: Floats, added: Floats) -> Floats:
    logged = np.array([[each.logged] for each in indices])
    return np.where(logged, values, np.log1p(np.abs(values) / added[:, None]))


@compiled
def _follow(
    z: Floats, x: Floats, noise: Floats, drifts: Floats, memory: float
) -> tuple[Floats, Floats, Floats, Floats]:
    """A local-level filter on each index and on x, whose results give those of any z - b x.

    For each index and drift: both series' scaled errors, both last levels, the levels' variance,
    and discounted sums of the errors' products, of their log variance and of their number.
    """
    count, years = z.shape
    errors = np.full((2, count, len(drifts), years), np.nan)
    levels, doubts = np.zeros((2, count, len(drifts))), np.zeros((count, len(drifts)))
    sums = np.zeros((5, count, len(drifts)))
    for i in range(count):
        for k in range(len(drifts)):
            z_level = x_level = 0.0
            doubt = np.inf
            for year in range(years):
                doubt += drifts[k]
                if np.isnan(z[i, year]):
                    continue
                if np.isinf(doubt):
                    # The first pair only locates the level.
                    z_level, x_level, doubt = z[i, year], x[year], noise[year]
                    continue
                spread = doubt + noise[year]
                dz, dx = z[i, year] - z_level, x[year] - x_level
                errors[0, i, k, year] = dz / np.sqrt(spread)
                errors[1, i, k, year] = dx / np.sqrt(spread)
                weight = memory ** (years - 1 - year)
                sums[0, i, k] += weight * dz * dz / spread
                sums[1, i, k] += weight * dz * dx / spread
                sums[2, i, k] += weight * dx * dx / spread
                sums[3, i, k] += weight * np.log(spread)
                sums[4, i, k] += weight / noise[year]
                z_level += doubt / spread * dz
                x_level += doubt / spread * dx
                doubt *= noise[year] / spread
            levels[0, i, k], levels[1, i, k], doubts[i, k] = z_level, x_level, doubt
    return errors, levels, doubts, sums
