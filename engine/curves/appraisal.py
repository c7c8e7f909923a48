"""How far fitted curves can be trusted: bands, weights, uniqueness and depensation."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import fdtrc

from engine.criteria import akaike_weights
from engine.curves.fit import Curve, fit_curve
from engine.curves.forms import FORMS, RICKER, SAILA_LORDA
from engine.history import History
from engine.records import Floats
from engine.resampling import circular_blocks

REPLICATES = 500
SIGNIFICANCE = 0.05
# A rival fit counts as a tie within this many log-likelihood units, and as a different
# answer when its first parameter (b, in effect) is more than this many times larger or smaller.
TIE, DIFFERENT = 0.02, 2.0


@dataclass(frozen=True, eq=False)
class Appraisal:
    """A curve with its AICc weight, and its median and 95% bootstrap band along `ssb`."""

    curve: Curve
    weight: float
    ssb: Floats
    median: Floats
    low: Floats
    high: Floats
    caveat: str


@dataclass(frozen=True)
class Depensation:
    """The F-test of Saila-Lorda against Ricker, its special case c = 1 (Needle et al. 2000)."""

    c: float
    f: float
    residual_df: int
    p_value: float

    @property
    def found(self) -> bool:
        """Whether recruits per spawner fall significantly at low SSB."""
        return self.c > 1 and self.p_value < SIGNIFICANCE


def appraise_curves(history: History) -> tuple[Appraisal, ...]:
    """Fit every curve to the same pairs."""
    curves = [fit_curve(form, history) for form in FORMS.values()]
    weights = akaike_weights([curve.aicc for curve in curves])
    ssb = np.linspace(0.005, 1.05, 120) * history.pairs.ssb.max()
    return tuple(
        Appraisal(
            curve,
            float(weight),
            ssb,
            np.exp(curve.log_median(ssb)),
            *bootstrap_band(curve, ssb),
            caveat=curve.formula.caveat or _not_unique(curve),
        )
        for curve, weight in zip(curves, weights, strict=True)
    )


def bootstrap_band(curve: Curve, ssb: Floats) -> tuple[Floats, Floats]:
    """The pointwise 95% band of the median, from refits to resampled residuals.

    Residuals are drawn in blocks of years, as autocorrelation would make the band too narrow.
    """
    form, n = curve.form, len(curve.pairs)
    s = curve.pairs.ssb / curve.scale
    residuals = curve.residuals * np.sqrt(n / (n - form.parameters))
    picks = circular_blocks(n, round(n ** (1 / 3)), REPLICATES, np.random.default_rng(0))
    x = curve.log_median(curve.pairs.ssb) + residuals[picks]
    grid = form.candidates(s)
    if grid is None:
        thetas = np.array([form.solve(s, replicate) for replicate in x]).T
    else:
        # All replicates share their SSB, so one product scores every candidate on all of them.
        grid = np.column_stack([curve.theta, grid])
        shapes = form.centred_shapes(s, grid)
        thetas = grid[:, np.argmin((shapes**2).sum(axis=1) - 2 * x @ shapes.T, axis=1)]
    log_a = (x - form.shape(s, thetas[:, :, None])).mean(axis=1, keepdims=True)
    refits = log_a + form.shape(ssb / curve.scale, thetas[:, :, None])
    low, high = np.exp(np.quantile(refits, [0.025, 0.975], axis=0).clip(max=300))
    return low, high


def depensation(history: History) -> Depensation:
    """Test whether the exponent of Saila-Lorda differs from 1."""
    ricker, general = fit_curve(RICKER, history), fit_curve(SAILA_LORDA, history)
    df = len(general.pairs) - SAILA_LORDA.parameters
    f = max(ricker.rss - general.rss, 0) / (general.rss / df)
    return Depensation(float(general.theta[1]), f, df, float(fdtrc(1, df, f)))


def _not_unique(curve: Curve) -> str:
    s, x = curve.pairs.ssb / curve.scale, curve.pairs.log_recruitment
    grid = curve.form.candidates(s)
    if grid is None:
        return ""
    tied = curve.form.rss(s, x, grid) < curve.rss * np.exp(2 * TIE / len(s))
    ratio = grid[0, tied] / curve.theta[0]
    if ((ratio > DIFFERENT) | (ratio < 1 / DIFFERENT)).any():
        return "Not unique: a value of b more than twice or under half this one fits as well."
    return ""


def curve_table(stock: str, curves: Sequence[Appraisal]) -> pd.DataFrame:
    """A row a curve: its equation with the parameters in the stock's units, and its support."""
    return pd.DataFrame(
        {
            "stock": stock,
            "curve": each.curve.form.label,
            "equation": each.curve.formula.equation,
            **dict.fromkeys("abc", np.nan),
            **dict(each.curve.formula.parameters),
            "sigma": each.curve.sigma,
            "aicc": each.curve.aicc,
            "aicc_weight": each.weight,
            "adjusted_r2": each.curve.adjusted_r2,
            "caveat": each.caveat,
        }
        for each in curves
    )
