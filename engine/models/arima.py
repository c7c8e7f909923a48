"""One ARIMA(p, d, q) model, by exact maximum likelihood on a series that may have gaps."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.criteria import aicc
from engine.errors import FitError
from engine.models.arima_likelihood import Order, kalman, minimise
from engine.models.linear import Outlook, standardised
from engine.records import Floats

# A root nearer the unit circle than this makes a fit inadmissible (Hyndman and Khandakar 2008).
ROOT_MARGIN = 1.01
_LOG_ROOT_2_PI_E = (np.log(2 * np.pi) + 1) / 2


@dataclass(frozen=True, eq=False)
class ScaledSeries:
    """x = `base` + `scale` * `z`, ready for fits with `d` differences.

    With a constant (a mean, or a drift if d is 1), `base` holds its plain estimate, and a fit
    adds a multiple of `regressor`, which is sized so that the search is well scaled.
    """

    z: Floats
    base: float
    drift: float
    scale: float
    d: int
    constant: bool
    regressor: Floats
    n: int

    @classmethod
    def of(cls, x: Floats, d: int, constant: bool) -> "ScaledSeries":
        """Prepare consecutive years with NaN for gaps."""
        years = np.arange(len(x), dtype=np.float64)
        seen = ~np.isnan(x)
        known, n = x[seen], int(seen.sum()) - d
        base = float(known.mean()) if d or constant else 0.0
        drift = float((known[-1] - known[0]) / np.ptp(years[seen])) if d and constant else 0.0
        x = x - drift * years
        scale = float(np.sqrt(np.mean(np.diff(x[seen] - base, d) ** 2)))
        if scale < 1e-9:
            raise FitError("the series follows its trend or curve exactly, so it has no spread")
        regressor = years**d * 10 / np.sqrt(max(n - 1, 1))
        return cls(standardised(x, base, scale), base, drift, scale, d, constant, regressor, n)


class Arima:
    """(1 - Σ ar B^i) (1 - B)^d (x - constant) = (1 + Σ ma B^j) e, with e ~ N(0, `variance`)."""

    def __init__(self, series: ScaledSeries, order: Order, theta: Floats, converged: bool) -> None:
        self.series, self.order, self.theta, self.converged = series, order, theta, converged
        errors = np.full(len(series.z), np.nan)
        cost, variance, *self._filtered = kalman(theta, series.z, series.regressor, order, errors)
        self.variance = variance * series.scale**2
        # One-step errors over their sds; NaN in gaps and in the first d years.
        self.innovations = errors / np.sqrt(variance)
        self.log_likelihood = -series.n * float(cost + _LOG_ROOT_2_PI_E + np.log(series.scale))
        self.parameters = len(theta) + 1
        self.aic = 2 * self.parameters - 2 * self.log_likelihood
        self.aicc = aicc(self.log_likelihood, self.parameters, series.n)

    @cached_property
    def ar(self) -> Floats:
        """The AR coefficients."""
        terms: list[float] = []
        for partial in np.tanh(self.theta[: self.order[0]]).tolist():
            terms = [*(a - partial * b for a, b in zip(terms, terms[::-1], strict=True)), partial]
        return np.array(terms)

    @property
    def ma(self) -> Floats:
        """The MA coefficients, signed as in R and statsmodels."""
        p, _, q = self.order
        return self.theta[p : p + q]

    @cached_property
    def admissible(self) -> bool:
        """Whether the AICc is finite and every root is clear of the unit circle."""
        return bool(np.isfinite(self.aicc)) and all(
            _partials(terms, ROOT_MARGIN) is not None for terms in (self.ar, -self.ma)
        )

    @property
    def adjusted_variance(self) -> float:
        """The innovation variance over the years less the coefficients, as R's forecast has it."""
        return self.variance * self.series.n / (self.series.n - len(self.theta))

    @property
    def name(self) -> str:
        """The model as R prints it."""
        p, d, q = self.order
        constant = (" with non-zero mean", " with drift")[d] if self.series.constant else ""
        return f"ARIMA({p},{d},{q}){constant}"

    def outlook(self, variance: float) -> Outlook:
        """The years after the series, with innovations of this variance."""
        series, (ar, psi, state, covariance) = self.series, self._filtered
        r, sigma = len(state), np.sqrt(variance)
        base, drift = series.base, series.drift
        if series.constant:
            fitted = series.scale * self.theta[-1] * series.regressor[1]
            base, drift = (base, drift + fitted) if series.d else (base + fitted, drift)
        # One more state, always 1, carries the constant.
        transition = np.eye(r + 1, k=1)
        transition[r - 1, :r], transition[r, r] = ar[r - 1 :: -1], 1
        line = base + drift * (len(series.z) + np.arange(r + 1))
        transition[r - 1, r] = line[r] - transition[r - 1, :r] @ line[:r]
        padded = np.zeros((r + 1, r + 1))
        padded[:r, :r] = covariance * variance
        mean = np.append(line[:r] + series.scale * state, 1)
        return Outlook(mean, padded, transition, np.append(sigma * psi[:r], 0))


def fit_arima(series: ScaledSeries, p: int, q: int) -> Arima | None:
    """Climb from the conditional least-squares fit, as R does.

    None when that first fit is not stationary, which R counts as a failure.
    """
    start = _conditional_start(series, p, q)
    return None if start is None else climb(series, p, q, start)


def climb(series: ScaledSeries, p: int, q: int, start: Floats) -> Arima:
    """The maximum of the exact likelihood that is reached from `start`."""
    order, theta = (p, series.d, q), start.copy()
    converged = minimise(theta, series.z, series.regressor, order, True)
    theta[p : p + q] = _invertible(theta[p : p + q])
    return Arima(series, order, theta, converged)


def _conditional_start(series: ScaledSeries, p: int, q: int) -> Floats | None:
    theta = np.zeros(p + q + series.constant)
    if series.n + series.d < len(series.z) or p + q == 0:
        return theta
    z, regressor = np.diff(series.z, series.d), np.diff(series.regressor, series.d)
    if not minimise(theta, z, regressor, (p, 0, q), False):
        return np.zeros_like(theta)
    partials = _partials(theta[:p], 1.0)
    if partials is None:
        return None
    theta[:p], theta[p : p + q] = np.arctanh(partials), _invertible(theta[p : p + q])
    return theta


def _partials(terms: Floats, radius: float) -> list[float] | None:
    """The partial autocorrelations of 1 - Σ terms B^i, or None if it has a root within `radius`."""
    rest = [term * radius**lag for lag, term in enumerate(terms.tolist(), start=1)]
    partials: list[float] = []
    while rest:
        last = rest.pop()
        if not abs(last) < 1:
            return None
        partials.insert(0, last)
        rest = [(a + last * b) / (1 - last**2) for a, b in zip(rest, rest[::-1], strict=True)]
    return partials


def _invertible(ma: Floats) -> Floats:
    """The MA terms with the same likelihood and no root inside the unit circle."""
    if _partials(-ma, 1.0) is not None:
        return ma
    inverse_roots = np.roots(np.append(1, ma))
    outside = np.abs(inverse_roots) > 1
    inverse_roots[outside] = 1 / inverse_roots[outside]
    return np.asarray(np.poly(inverse_roots)[1:].real)
