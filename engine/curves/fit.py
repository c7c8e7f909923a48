"""A curve fitted to a stock's pairs, with lognormal errors."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.criteria import aicc
from engine.curves.form import Form, Formula
from engine.history import History, Pairs
from engine.records import Floats

MIN_PAIRS = 7


@dataclass(frozen=True, eq=False)
class Curve:
    """A fitted curve. It is the median of recruitment, and so needs no bias correction."""

    form: Form
    pairs: Pairs
    scale: float
    log_a: float
    theta: Floats

    def log_median(self, ssb: Floats) -> Floats:
        """Log recruitment at each SSB. No spawners give no recruits, even on a flat curve."""
        spawning = ssb > 0
        s = np.where(spawning, ssb / self.scale, 1.0)
        return np.where(spawning, self.log_a + self.form.shape(s, self.theta), -np.inf)

    @cached_property
    def residuals(self) -> Floats:
        """log(observed / fitted), for each pair."""
        return self.pairs.log_recruitment - self.log_median(self.pairs.ssb)

    @property
    def rss(self) -> float:
        """The residual sum of squares, kept above zero so that an exact fit has a likelihood."""
        return max(float(self.residuals @ self.residuals), 1e-24)

    @property
    def sigma(self) -> float:
        """The maximum-likelihood sd of the residuals."""
        return float(np.sqrt(self.rss / len(self.pairs)))

    @property
    def aicc(self) -> float:
        """AICc, counting the curve's parameters and sigma."""
        n = len(self.pairs)
        log_likelihood = -n / 2 * (np.log(2 * np.pi * self.sigma**2) + 1)
        return aicc(log_likelihood, self.form.parameters + 1, n)

    @property
    def adjusted_r2(self) -> float:
        """The share of the variance of log recruitment explained, adjusted for parameters."""
        total = self.pairs.log_recruitment.var(ddof=1)
        spare = len(self.pairs) - self.form.parameters
        return float(1 - self.rss / spare / total) if total > 0 else np.nan

    @property
    def formula(self) -> Formula:
        """The equation and parameters in the stock's own units."""
        return self.form.formula(self.log_a, self.theta, self.scale)


def fit_curve(form: Form, history: History) -> Curve:
    """Least squares on log recruitment. Raises `FitError` without enough varied pairs."""
    pairs = history.require_pairs(MIN_PAIRS)
    scale = float(pairs.ssb.mean())
    s, x = pairs.ssb / scale, pairs.log_recruitment
    theta = form.solve(s, x - x.mean())
    return Curve(form, pairs, scale, float((x - form.shape(s, theta)).mean()), theta)
