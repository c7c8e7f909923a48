"""What the assessment believes before the data: of deviations, selectivity and steepness."""

from typing import NamedTuple

import numpy as np

from engine.experiments.autocorrelation import parameters as at
from engine.records import Floats

# The beta prior of Johnson et al. (2016, table 1), on the range that steepness can take.
PRIOR_MEAN, _PRIOR_SD, _LOWEST = 0.65, 0.147, 0.2
# Ages say little of how sharp an ogive of length is, and some samples fit best with a knife edge,
# where the Hessian is singular. A vague prior (sd 1 in the log) stands in for the usual bounds.
_USUAL_LOG_WIDTH = np.log(10)


class Penalty(NamedTuple):
    """A negative log density with its derivatives in all the parameters."""

    value: float
    gradient: Floats
    hessian: Floats


def penalty(x: Floats, sigma: float, gamma: Floats, steepness_prior: bool) -> Penalty:
    """gamma[t] log(s) + (e[t] - rho e[t-1])² / (2 s²) a year, where s = sigma sqrt(1 - rho²).

    This is equation 5 with the rho and the 2 that its print omits. The first year has no
    predecessor, so its s is sigma.
    """
    e, z = x[at.DEVIATIONS], x[at.ATANH_RHO]
    # With rho = tanh(z), a standardised innovation is (e[t] cosh z - e[t-1] sinh z) / sigma.
    cosh, sinh, weight = np.cosh(z) / sigma, np.sinh(z) / sigma, gamma[1:].sum()
    innovation, slope = cosh * e[1:] - sinh * e[:-1], sinh * e[1:] - cosh * e[:-1]
    value = (innovation @ innovation + (e[0] / sigma) ** 2) / 2
    value += gamma[0] * np.log(sigma) - weight * np.log(cosh)

    gradient, hessian = np.zeros(at.COUNT), np.zeros((at.COUNT, at.COUNT))
    now = np.arange(at.FIRST_DEVIATION + 1, at.COUNT)
    before = now - 1
    gradient[at.FIRST_DEVIATION] = e[0] / sigma**2
    gradient[now] += cosh * innovation
    gradient[before] -= sinh * innovation
    gradient[at.ATANH_RHO] = innovation @ slope - weight * np.tanh(z)

    hessian[at.FIRST_DEVIATION, at.FIRST_DEVIATION] = 1 / sigma**2
    hessian[now, now] += cosh**2
    hessian[before, before] += sinh**2
    hessian[now, before] = hessian[before, now] = -cosh * sinh
    mixed = hessian[at.ATANH_RHO]
    mixed[now] += sinh * innovation + cosh * slope
    mixed[before] -= cosh * innovation + sinh * slope
    mixed[at.ATANH_RHO] = slope @ slope + innovation @ innovation - weight / np.cosh(z) ** 2
    hessian[:, at.ATANH_RHO] = mixed

    widths = gradient[at.LOG_WIDTHS] = x[at.LOG_WIDTHS] - _USUAL_LOG_WIDTH
    value += widths @ widths / 2
    hessian[at.LOG_WIDTHS, at.LOG_WIDTHS] = 1

    if steepness_prior:
        room = np.array([x[at.STEEPNESS] - _LOWEST, 1 - x[at.STEEPNESS]])
        powers = _beta_shapes() - 1
        value -= powers @ np.log(room)
        gradient[at.STEEPNESS] = (powers / room) @ [-1, 1]
        hessian[at.STEEPNESS, at.STEEPNESS] = (powers / room**2).sum()
    return Penalty(float(value), gradient, hessian)


def _beta_shapes() -> Floats:
    room = np.array([PRIOR_MEAN - _LOWEST, 1 - PRIOR_MEAN])
    shapes: Floats = (room.prod() / _PRIOR_SD**2 - 1) * room / room.sum()
    return shapes
