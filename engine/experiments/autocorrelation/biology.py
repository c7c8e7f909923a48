"""The cod-like life history and the calendar of Johnson et al. (2016, table 1).

Spawning is at the start of the year. The fishery and the survey see the lengths of mid-year.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import expit

from engine.records import Floats

# Years are counted from 1. Fishing and sampling end with the assessment; the rest is forecast.
YEARS, FIRST_FISHED, ASSESSED = 100, 26, 80
FISHED = slice(FIRST_FISHED - 1, ASSESSED)

# The last age is a plus group.
AGES: Floats = np.arange(26, dtype=float)
NATURAL_MORTALITY = 0.2
LOG_R0 = 18.7
_LENGTH_AT_1, _ASYMPTOTIC_LENGTH, _GROWTH, _LENGTH_CV = 20.0, 132.0, 0.2, 0.1
# Tonnes for a cubic centimetre of length. Only the unit of biomass depends on it.
_CONDITION = 1e-8

_SCORES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(41)
_WEIGHTS = _WEIGHTS / _WEIGHTS.sum()


def _lengths(ages: Floats) -> Floats:
    """The normal spread of length at each age, as quadrature nodes. Growth is linear to age 1."""
    gap = (_ASYMPTOTIC_LENGTH - _LENGTH_AT_1) * np.exp(-_GROWTH * (ages - 1))
    mean = np.where(ages < 1, _LENGTH_AT_1 * ages, _ASYMPTOTIC_LENGTH - gap)
    return np.outer(mean, 1 + _LENGTH_CV * _SCORES)


_AT_SPAWNING, _AT_MID_YEAR = _lengths(AGES), _lengths(AGES + 0.5)


class Ogive(NamedTuple):
    """A logistic curve of length: its 50% point in cm, and the log of the way on to 95%."""

    length50: float
    log_width: float

    @classmethod
    def through(cls, length50: float, length95: float) -> "Ogive":
        """From the lengths at 50% and 95%."""
        return cls(length50, float(np.log(length95 - length50)))

    @property
    def slope(self) -> float:
        """The rise of the logit for each cm."""
        return float(np.log(19) * np.exp(-self.log_width))

    def logits(self, lengths: Floats) -> Floats:
        """The curve at these lengths, on the logit scale."""
        return self.slope * (lengths - self.length50)


MATURITY = FISHERY = Ogive.through(38.2, 48.9)
SURVEY = Ogive.through(30.6, 39.1)

WEIGHT: Floats = _CONDITION * _AT_MID_YEAR**3 @ _WEIGHTS
# Mature weight at age. It is zero at age 0, so a year's recruits are not among its spawners.
FECUNDITY: Floats = _CONDITION * (_AT_SPAWNING**3 * expit(MATURITY.logits(_AT_SPAWNING))) @ _WEIGHTS


def selectivity(ogive: Ogive) -> Floats:
    """The share of each age that the gear takes: the ogive, averaged over length at age."""
    selected: Floats = expit(ogive.logits(_AT_MID_YEAR)) @ _WEIGHTS
    return selected


def selectivity_derivatives(ogive: Ogive) -> tuple[Floats, Floats]:
    """The gradient (age, 2) and Hessian (age, 2, 2) of log selectivity in the ogive's fields."""
    logit, slope = ogive.logits(_AT_MID_YEAR), ogive.slope
    taken = expit(logit)
    first = taken * expit(-logit)
    second = first * (1 - 2 * taken)
    mixed = second * logit + first
    terms = [-slope * first, -logit * first, slope**2 * second, slope * mixed, logit * mixed]
    relative = (np.array(terms) @ _WEIGHTS / (taken @ _WEIGHTS)).T
    gradient = relative[:, :2]
    return gradient, relative[:, [[2, 3], [3, 4]]] - gradient[:, :, None] * gradient[:, None, :]


def survivorship(mortality: Floats) -> Floats:
    """Numbers at age for each recruit, in equilibrium under a total mortality at age."""
    alive: Floats = np.exp(mortality - np.cumsum(mortality))
    alive[-1] /= -np.expm1(-mortality[-1])
    return alive


UNFISHED = survivorship(np.full(len(AGES), NATURAL_MORTALITY))
UNFISHED_SSB_PER_RECRUIT = float(UNFISHED @ FECUNDITY)


def equilibrium_yield(f: float, steepness: float) -> float:
    """The yield for each unfished recruit under Beverton-Holt. Negative where the stock is lost."""
    fishing = f * selectivity(FISHERY)
    total = NATURAL_MORTALITY + fishing
    alive = survivorship(total)
    spawning_ratio = alive @ FECUNDITY / UNFISHED_SSB_PER_RECRUIT
    recruits = (4 * steepness - (1 - steepness) / spawning_ratio) / (5 * steepness - 1)
    return float(recruits * (alive * fishing / total * -np.expm1(-total)) @ WEIGHT)


@cache
def f_msy(steepness: float) -> float:
    """The fully selected fishing mortality that gives the greatest equilibrium yield."""
    best = minimize_scalar(
        lambda f: -equilibrium_yield(f, steepness), bounds=(0, 1), options={"xatol": 1e-8}
    )
    return float(best.x)
