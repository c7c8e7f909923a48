"""The age-structured population, which the operating model and the assessment share."""

from typing import NamedTuple

import numpy as np

from engine.compiled import compiled
from engine.experiments.autocorrelation import biology
from engine.records import Floats

# A catch that needs a fishing mortality above this cannot be taken.
_MAX_F = 5.0
_MAX_STEPS = 50


class Population(NamedTuple):
    """Numbers (year, age), SSB in tonnes and fully selected F. NaN once a catch is impossible."""

    numbers: Floats
    ssb: Floats
    f: Floats


def project(
    log_r0: float,
    steepness: float,
    log_multipliers: Floats,
    selectivity: Floats,
    fishing: Floats,
    by_catch: bool = False,
) -> Population:
    """From an unfished equilibrium, with recruits at age 0 of Beverton-Holt times a multiplier.

    r = 4 h r0 b / (b0 (1 - h) + b (5 h - 1)) (Johnson et al. 2016, eq. 1). `fishing` is each
    year's F or, `by_catch`, its catch in tonnes, for which the Baranov equation is solved.
    """
    life = (biology.UNFISHED, biology.FECUNDITY, biology.WEIGHT, biology.NATURAL_MORTALITY)
    r0, h, multipliers = float(np.exp(log_r0)), float(steepness), np.exp(log_multipliers)
    return Population(
        *_project(r0, h, multipliers, selectivity, np.array(fishing), by_catch, *life)
    )


def catch_at_age(numbers: Floats, fishing: Floats) -> Floats:
    """Baranov's catch in numbers, from fishing mortality at age."""
    total = biology.NATURAL_MORTALITY + fishing
    return numbers * fishing / total * -np.expm1(-total)


def survey_at_age(numbers: Floats, fishing: Floats, selectivity: Floats) -> Floats:
    """The numbers that are available to the survey at mid-year."""
    return numbers * selectivity * np.exp(-(biology.NATURAL_MORTALITY + fishing) / 2)


@compiled
def _f_for(catch: float, biomass: Floats, selectivity: Floats, m: float) -> float:
    """Yield is concave in F, so Newton's steps from zero rise to the root and never pass it."""
    f = 0.0
    for _ in range(_MAX_STEPS):
        taken = slope = 0.0
        for age in range(len(biomass)):
            fishing = f * selectivity[age]
            total = m + fishing
            survival = np.exp(-total)
            exposed = biomass[age] * selectivity[age] / total
            taken += exposed * f * (1 - survival)
            slope += exposed * ((1 - survival) * m / total + fishing * survival)
        step = (catch - taken) / slope
        f += step
        if not 0 < f < _MAX_F:
            break
        # Convergence is quadratic: the next step would be lost in rounding.
        if abs(step) <= 1e-8 * f:
            return f
    return np.nan


@compiled
def _project(
    r0: float,
    h: float,
    multipliers: Floats,
    selectivity: Floats,
    fishing: Floats,
    by_catch: bool,
    unfished: Floats,
    fecundity: Floats,
    weight: Floats,
    m: float,
) -> tuple[Floats, Floats, Floats]:
    years, oldest = len(multipliers), len(unfished) - 1
    numbers, ssb, f = np.zeros((years + 1, oldest + 1)), np.empty(years), fishing.copy()
    numbers[0] = r0 * unfished
    b0 = (numbers[0] * fecundity).sum()
    for year in range(years):
        b = ssb[year] = (numbers[year] * fecundity).sum()
        numbers[year, 0] = 4 * h * r0 * b / (b0 * (1 - h) + b * (5 * h - 1)) * multipliers[year]
        if by_catch and fishing[year] > 0:
            f[year] = _f_for(fishing[year], numbers[year] * weight, selectivity, m)
        for age in range(oldest + 1):
            survivors = numbers[year, age] * np.exp(-m - f[year] * selectivity[age])
            numbers[year + 1, min(age + 1, oldest)] += survivors
    return numbers[:years], ssb, f
