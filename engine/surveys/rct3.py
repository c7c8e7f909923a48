"""RCT3: a calibration regression for each index, and their mean weighted by precision.

Shepherd (1997), as in Cefas's R port. With y = ln(R + 1) and x = ln(index + 1), x is regressed on y
with tricubic weights over 20 years, and the line is inverted.
"""

from dataclasses import dataclass

import numpy as np

from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.records import Floats, Integers
from engine.surveys.indices import CohortIndex

TAPER_YEARS = 20
MIN_PAIRS = 3
# Adding 1 would flatten a series whose mean is below this. Rescaled, an index has the other mean.
SMALL_MEAN, RESCALED_MEAN = 5.0, 100.0
MEAN = "Assessed mean"


@dataclass(frozen=True)
class Prediction:
    """One row of RCT3's table. That of the assessed mean has no regression."""

    series: str
    n: int
    log_prediction: float
    se_prediction: float
    slope: float = np.nan
    intercept: float = np.nan
    se: float = np.nan
    rsquare: float = np.nan
    log_index: float = np.nan
    rescaled: bool = False


@dataclass(frozen=True, eq=False)
class Estimate:
    """The weighted mean of the predictions for one year's recruits, as ln(R + `added`)."""

    year: int
    predictions: tuple[Prediction, ...]
    weights: Floats
    log_prediction: float
    internal_se: float
    external_se: float
    added: float

    @property
    def recruitment(self) -> float:
        """The median, with no bias correction."""
        return float(np.exp(min(self.log_prediction, 700)) - self.added)

    @property
    def se(self) -> float:
        """The larger of the two standard errors."""
        return max(self.internal_se, self.external_se)

    @property
    def from_surveys(self) -> list[Prediction]:
        """The predictions of the indices."""
        return [each for each in self.predictions if not np.isnan(each.slope)]


def estimate(history: History, year: int, settings: MethodSettings) -> Estimate:
    """The recruits of a `year` after the origin. With no index of them, it is the tapered mean."""
    years, recruitment = history.observed_years, np.exp(history.observed)
    added = 0.0 if _is_rescaled(recruitment, settings) else 1.0
    y, taper = np.log(recruitment + added), _taper(years, year)
    fitted = (_calibrated(each, years, y, taper, year, settings) for each in history.surveys)
    predictions = [each for each in fitted if each]
    if not predictions:
        # The taper stays at the origin, or a distant year would have no years to average.
        predictions = [_mean(y, _taper(years, history.origin + 1))]
    elif settings.rct3_shrink:
        predictions.append(_mean(y, taper))
    values = np.array([each.log_prediction for each in predictions])
    errors = np.array([each.se_prediction for each in predictions])
    precision = np.maximum(errors, max(settings.rct3_min_se, 1e-9)) ** -2
    weights = precision / precision.sum()
    mean = float(weights @ values)
    external = np.sqrt(weights @ (values - mean) ** 2 / max(len(values) - 1, 1))
    return Estimate(
        year, tuple(predictions), weights, mean, precision.sum() ** -0.5, external, added
    )


def _taper(years: Integers, year: int) -> Floats:
    return np.asarray((1 - np.minimum(1, (year - 1 - years) / TAPER_YEARS) ** 3) ** 3)


def _is_rescaled(values: Floats, settings: MethodSettings) -> bool:
    small = settings.rct3_rescale == "small" and values.mean() < SMALL_MEAN
    return bool(small or settings.rct3_rescale == "all")


def _mean(y: Floats, w: Floats) -> Prediction:
    if w.sum() < 2:
        # After a long gap the taper leaves too little for a spread.
        w = np.ones_like(w)
    mean = w @ y / w.sum()
    return Prediction(MEAN, len(y), mean, np.sqrt(w @ (y - mean) ** 2 / (w.sum() - 1)))


def _calibrated(
    index: CohortIndex,
    years: Integers,
    log_recruitment: Floats,
    taper: Floats,
    year: int,
    settings: MethodSettings,
) -> Prediction | None:
    """The index's prediction, or None if it has no value for `year` or no line can be fitted."""
    values = index.of(np.append(years, year))
    paired = ~np.isnan(values[:-1])
    w, y = taper[paired], log_recruitment[paired]
    total = w.sum()
    if np.isnan(values[-1]) or (w > 0).sum() < MIN_PAIRS or total <= 2:
        return None
    record = values[:-1][paired]
    if np.ptp(record[w > 0]) == 0:
        return None
    rescaled = not index.logged and _is_rescaled(record, settings)
    if not index.logged:
        values = np.log1p(values * (RESCALED_MEAN / record.mean() if rescaled else 1))
    x, now = values[:-1][paired], values[-1]
    x_mean, y_mean = w @ x / total, w @ y / total
    dx, dy = x - x_mean, y - y_mean
    sxx, sxy, syy = w @ dx**2, w @ (dx * dy), w @ dy**2
    if sxy == 0:
        return None
    slope = syy / sxy
    se = np.sqrt(w @ (dy - slope * dx) ** 2 / (total - 2))
    inflation = total / (total - 2) * (1 + 1 / total + (now - x_mean) ** 2 / sxx)
    return Prediction(
        series=index.label,
        n=len(x),
        log_prediction=y_mean + slope * (now - x_mean),
        se_prediction=se * np.sqrt(inflation),
        slope=slope,
        intercept=y_mean - slope * x_mean,
        se=se,
        rsquare=sxy**2 / (sxx * syy),
        log_index=now,
        rescaled=rescaled,
    )
