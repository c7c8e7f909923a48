"""Whether spawning biomass or the environment drives recruitment (Sellinger 2023, 1.3.2-3)."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from scipy import stats

from engine.criteria import akaike_weights
from engine.curves.appraisal import SIGNIFICANCE
from engine.curves.fit import fit_curve
from engine.curves.forms import BEVERTON_HOLT, RICKER
from engine.dcca import pairs_dcca
from engine.errors import FitError
from engine.history import History, Pairs
from engine.records import Floats, Integers
from engine.years import on_years

DOME_WEIGHT = 0.75
MAX_LAG = 10


class Shape(StrEnum):
    """Whether recruitment falls again at high SSB."""

    MONOTONIC = "monotonic"
    DOME = "dome"


class Driver(StrEnum):
    """The verdict. In an edge case recruitment may as well be driving SSB."""

    SPAWNING_BIOMASS = "spawning biomass"
    ENVIRONMENT = "environment"
    EDGE_CASE = "edge case"


@dataclass(frozen=True, eq=False)
class Classification:
    """The verdict and its evidence. At a negative lag, recruitment leads SSB.

    `dcca` has no part in the verdict. It is NaN for a series too short for its window.
    """

    shape: Shape
    driver: Driver
    ricker_weight: float
    spearman: float
    p_value: float
    pairs_tested: int
    pairs: int
    lags: Integers
    cross_correlation: Floats
    dcca: float
    # The sd of log recruitment about the better of the two curves.
    sigma: float

    @property
    def chance_limit(self) -> float:
        """The size that 95% of cross-correlations of unrelated white noise stay within."""
        return float(1.96 / np.sqrt(self.pairs))


def classify(history: History) -> Classification:
    """Apply the decision tree of Sellinger's figure 1.2."""
    ricker, beverton_holt = fit_curve(RICKER, history), fit_curve(BEVERTON_HOLT, history)
    pairs = ricker.pairs
    weight = float(akaike_weights([ricker.aicc, beverton_holt.aicc])[0])
    shape = Shape.DOME if weight > DOME_WEIGHT else Shape.MONOTONIC

    # Spearman's test assumes a monotonic relation, so a dome loses its descending limb.
    tested = pairs.ssb / ricker.scale * ricker.theta[0] <= 1.5
    if shape is Shape.MONOTONIC or tested.sum() <= 3:
        tested[:] = True
    ssb, x = pairs.ssb[tested], pairs.log_recruitment[tested]
    if np.ptp(ssb) == 0 or np.ptp(x) == 0:
        raise FitError("SSB or recruitment is constant in the years that pair them")
    spearman, p_value = stats.spearmanr(ssb, x)

    lags, correlation = rank_cross_correlation(pairs)
    if spearman <= 0 or p_value >= SIGNIFICANCE:
        driver = Driver.ENVIRONMENT
    elif shape is Shape.MONOTONIC and correlation[lags < 0].max() >= correlation[lags == 0][0]:
        driver = Driver.EDGE_CASE
    else:
        driver = Driver.SPAWNING_BIOMASS
    evidence = (weight, float(spearman), float(p_value), len(x), len(pairs), lags, correlation)
    better = ricker if weight > 0.5 else beverton_holt
    return Classification(shape, driver, *evidence, pairs_dcca(pairs), better.sigma)


def rank_cross_correlation(pairs: Pairs) -> tuple[Integers, Floats]:
    """The correlation of the ranks of R[t + lag] and S[t], as R's `ccf` with `na.pass` gives it.

    Lags are in calendar years, so a gap never brings distant years together. Each sum is divided
    by its number of terms plus the lag, which is n when there are no gaps.
    """
    recruitment = stats.zscore(stats.rankdata(pairs.log_recruitment))
    ssb = stats.zscore(stats.rankdata(pairs.ssb))
    reach = min(MAX_LAG, len(pairs) - 1)
    lags = np.arange(-reach, reach + 1)
    products = ssb * [on_years(pairs.years, recruitment, pairs.years + lag) for lag in lags]
    terms = np.isfinite(products).sum(axis=1)
    return lags, (np.nansum(products, axis=1) / (terms + np.abs(lags))).clip(-1, 1)
