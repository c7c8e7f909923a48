"""A statistical catch-at-age fit by penalised likelihood, with its checks and standard errors."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import LinAlgError, cho_solve, cholesky

from engine.errors import FitError
from engine.experiments.autocorrelation import biology
from engine.experiments.autocorrelation import parameters as at
from engine.experiments.autocorrelation.curvature import hessian, sensitivities
from engine.experiments.autocorrelation.likelihood import Likelihood
from engine.experiments.autocorrelation.penalties import PRIOR_MEAN, Penalty, penalty
from engine.experiments.autocorrelation.simulation import Samples
from engine.records import Floats, Integers

# The paper's test of convergence, together with a positive definite Hessian.
MAX_GRADIENT = 0.01
# The penalised likelihood has no limit as rho nears 1, so a fit that gets here will not return.
RHO_BOUND = 0.995
AT_BOUND = "rho ran to its bound"
_AIMED_GRADIENT, _MAX_STEPS, _MAX_HALVINGS, _MAX_DOUBLINGS = 1e-4, 200, 30, 20
# A Hessian costs thirty gradients. It is kept while each step cuts the gain in sight to this.
_SLOW = 0.4
_ROUNDING = 1e-8


@dataclass(frozen=True, eq=False)
class Assessment:
    """Data, and what is taken as known. With no `steepness` it is estimated under its prior."""

    data: Samples
    sigma: float
    steepness: float | None


@dataclass(frozen=True, eq=False)
class Fit:
    """A converged fit. `factor` is the upper Cholesky factor of the Hessian in the `free` ones."""

    model: Likelihood
    objective: float
    free: Integers
    data_hessian: Floats
    factor: Floats
    max_gradient: float

    @property
    def rho(self) -> float:
        """The autocorrelation, whether fixed or estimated."""
        return float(np.tanh(self.model.x[at.ATANH_RHO]))

    @property
    def deviations(self) -> Floats:
        """The recruitment deviation of every year."""
        return self.model.x[at.DEVIATIONS]

    @cached_property
    def covariance(self) -> Floats:
        """Of the free parameters: the inverse of the Hessian."""
        inverse: Floats = cho_solve((self.factor, False), np.eye(len(self.free)))
        return inverse

    @property
    def deviation_se(self) -> Floats:
        """The standard error of every deviation."""
        return np.sqrt(self.covariance.diagonal()[-biology.YEARS :])

    @property
    def ssb_se(self) -> Floats:
        """The delta-method standard error of every year's SSB, in tonnes."""
        slopes = self.model.stock.ssb[:, None] * sensitivities(self.model).ssb[:, self.free]
        errors: Floats = np.sqrt((slopes @ self.covariance * slopes).sum(axis=1))
        return errors


def fit(assessment: Assessment, gamma: Floats, rho: float | None, start: Fit | None = None) -> Fit:
    """Minimise by Newton's method, with the bias correction `gamma`. No `rho` means estimate it.

    Raises `FitError` unless the greatest gradient is small and the Hessian positive definite.
    """
    correction = gamma * assessment.sigma**2 / 2
    x = start.model.x.copy() if start else first_guess(assessment, correction)
    held = [] if assessment.steepness is None else [at.STEEPNESS]
    if rho is not None:
        x[at.ATANH_RHO] = np.arctanh(rho)
        held.append(at.ATANH_RHO)
    if start:
        # The same recruitments under a new correction, so the catch can still be taken.
        x[at.DEVIATIONS] += correction - start.model.correction
    problem = _Problem(assessment, gamma, correction, np.delete(np.arange(at.COUNT), held))
    point = problem.descend(problem.at(x), start.data_hessian if start else None)

    steepest = float(np.abs(point.gradient).max())
    if not steepest < MAX_GRADIENT:
        raise FitError(f"the greatest gradient stayed above {MAX_GRADIENT}")
    curvature = hessian(point.model)
    try:
        factor = cholesky(point.hessian(curvature))
    except LinAlgError:
        raise FitError("the Hessian is not positive definite") from None
    return Fit(point.model, point.value, problem.free, curvature, factor, steepest)


def first_guess(assessment: Assessment, correction: Floats) -> Floats:
    """From the data alone: round ogives, no deviations, and a stock that can bear the catch."""
    data, x = assessment.data, np.zeros(at.COUNT)
    x[at.FISHERY] = x[at.SURVEY] = biology.Ogive.through(35, 45)
    h = x[at.STEEPNESS] = assessment.steepness or PRIOR_MEAN
    sustainable = biology.equilibrium_yield(biology.f_msy(h), h)
    x[at.LOG_R0] = np.log(data.catch.max() / sustainable)
    for _ in range(_MAX_DOUBLINGS):
        model = Likelihood(x, data, correction)
        if np.isfinite(model.value):
            break
        x[at.LOG_R0] += np.log(2)
    x[at.LOG_Q] = -model.index_pull.sum() / data.index_precision.sum()
    return x


@dataclass(frozen=True, eq=False)
class _Point:
    model: Likelihood
    penalty: Penalty
    free: Integers

    @property
    def value(self) -> float:
        return self.model.value + self.penalty.value

    @property
    def gradient(self) -> Floats:
        return (self.model.gradient + self.penalty.gradient)[self.free]

    def hessian(self, of_data: Floats) -> Floats:
        return (of_data + self.penalty.hessian)[self.free][:, self.free]


@dataclass(frozen=True, eq=False)
class _Problem:
    assessment: Assessment
    gamma: Floats
    correction: Floats
    free: Integers

    def at(self, x: Floats) -> _Point:
        """The objective, which is NaN where a trial step has left the possible."""
        known = self.assessment
        with np.errstate(all="ignore"):
            prior = penalty(x, known.sigma, self.gamma, known.steepness is None)
            return _Point(Likelihood(x, known.data, self.correction), prior, self.free)

    def descend(self, point: _Point, curvature: Floats | None) -> _Point:
        if not np.isfinite(point.value):
            raise FitError("the first guess cannot bear the catch")
        last_gain = np.inf
        for _ in range(_MAX_STEPS):
            gradient = point.gradient
            if not _AIMED_GRADIENT < np.abs(gradient).max() < np.inf:
                break
            if curvature is None:
                # Far from the optimum the expected curvature is the safer guide.
                curvature, last_gain = hessian(point.model, expected=last_gain > 1), np.inf
            step = _newton_step(point.hessian(curvature), gradient)
            gain = -float(gradient @ step)
            better = self._along(point, step, gain)
            if better is None:
                break
            if abs(np.tanh(better.model.x[at.ATANH_RHO])) > RHO_BOUND:
                raise FitError(AT_BOUND)
            if gain > _SLOW * last_gain:
                curvature = None
            point, last_gain = better, gain
        return point

    def _along(self, point: _Point, step: Floats, gain: float) -> _Point | None:
        """The longest of the step and its halves that gives enough of the `gain` it promises."""
        move = np.zeros(at.COUNT)
        move[self.free] = step
        # A long stride could leap over the optimum: in rho onto the slope down to its bound, and
        # in an ogive's width onto the flat of a knife edge.
        share = 1 / max(1, 4 * abs(move[at.ATANH_RHO]), *np.abs(move[at.LOG_WIDTHS]))
        for _ in range(_MAX_HALVINGS):
            trial = self.at(point.model.x + share * move)
            if trial.value <= point.value - 0.1 * share * gain + _ROUNDING:
                return trial
            share /= 2
        return None


def _newton_step(curvature: Floats, gradient: Floats) -> Floats:
    """Downhill even where the curvature is negative, by taking its size."""
    try:
        step: Floats = -cho_solve((cholesky(curvature), False), gradient)
    except LinAlgError:
        values, vectors = np.linalg.eigh(curvature)
        step = -vectors @ (gradient @ vectors / np.maximum(np.abs(values), 1e-3))
    return step
