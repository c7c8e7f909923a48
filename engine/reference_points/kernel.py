"""The cohorts of `projection.dynamics`, compiled to run many values of F side by side.

Every innermost loop is over F, so that the processor takes several at once.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.compiled import compiled
from engine.records import Floats, Integers
from engine.reference_points.settings import CURVES, KEPT_YEARS

HOCKEY_STICK, RICKER = CURVES.index("hockey_stick"), CURVES.index("ricker")


class AgeSchedules(NamedTuple):
    """A row a past year, of the biology or of the fishery, and a column an age."""

    m: Floats
    # Weight times maturity times the survival of M up to spawning.
    spawning_output: Floats
    f_before_spawning: Floats
    landings_weight: Floats
    selectivity: Floats
    landed_fraction: Floats
    plus_group: bool
    # Years from spawning to the first age.
    delay: int


class Futures(NamedTuple):
    """What befalls each replicate whatever the F. Matrices have a column a year."""

    # The curve, as in `Replicates`.
    form: Integers
    theta: Floats
    scale: float
    # Multiplies the curve's shape: its constant times the year's deviation.
    strength: Floats
    biology_row: Integers
    fishery_row: Integers
    # Multiply the F that is advised, and the SSB that advice sees.
    f_error: Floats
    ssb_error: Floats


@compiled
def survival(z: float) -> float:
    """exp(-z) to eight digits, by squaring a short series. Unlike `exp`, it can be vectorised."""
    y = min(z, 40.0) / 512
    kept = 1 - y * (1 - y * (1 / 2 - y * (1 / 6 - y * (1 / 24 - y * (1 / 120)))))
    for _ in range(9):
        kept *= kept
    return kept


@compiled
def _recruit(
    form: int, theta: float, scale: float, strength: float, ssb: Floats, out: Floats
) -> None:
    for k in range(len(ssb)):
        s = ssb[k] / scale
        if form == HOCKEY_STICK:
            out[k] = strength * min(s, theta)
        elif form == RICKER:
            out[k] = strength * s * survival(theta * s)
        else:
            out[k] = strength * s / (theta + (1 - theta) * s)


@compiled
def _spawn(numbers: Floats, f: Floats, ages: AgeSchedules, b: int, s: int, ssb: Floats) -> None:
    ssb[:] = 0
    for age in range(len(numbers)):
        output = ages.spawning_output[b, age]
        exposure = ages.f_before_spawning[b, age] * ages.selectivity[s, age]
        if exposure > 0:
            for k in range(len(f)):
                ssb[k] += numbers[age, k] * output * survival(exposure * f[k])
        else:
            for k in range(len(f)):
                ssb[k] += numbers[age, k] * output


@compiled
def _fish(
    numbers: Floats, f: Floats, ages: AgeSchedules, b: int, s: int, aged: Floats, landings: Floats
) -> None:
    """The Baranov landings, and in `aged` next year's numbers with none at the first age."""
    last = len(numbers) - 1
    landings[:] = 0
    for age in range(last + 1):
        m, selected = ages.m[b, age] + 1e-12, ages.selectivity[s, age]
        weight = ages.landed_fraction[s, age] * ages.landings_weight[b, age]
        # The last age's survivors wait in the first row.
        now, older = numbers[age], aged[(age + 1) % (last + 1)]
        for k in range(len(f)):
            z = m + selected * f[k]
            older[k] = now[k] * survival(z)
            landings[k] += (now[k] - older[k]) * weight * selected * f[k] / z
    for k in range(len(f)):
        aged[last, k] += aged[0, k] if ages.plus_group else 0.0
        aged[0, k] = 0


@compiled
def simulate_long_run(
    targets: Floats, trigger: float, opening: Floats, ages: AgeSchedules, futures: Futures
) -> NDArray[np.float32]:
    """SSB, then landings, by target F and kept year of each replicate.

    F = target × min(1, seen SSB / trigger) × error. Where fishing comes before spawning, the rule
    sees the SSB that last year's F would leave. `opening` has a row an age and a column a target.
    """
    replicates, years = futures.strength.shape
    count, first_kept = len(targets), years - KEPT_YEARS
    kept = np.empty((2, count, replicates * KEPT_YEARS), np.float32)
    ssb, landings = np.empty((years, count)), np.empty(count)
    for r in range(replicates):
        numbers, aged, f = opening.copy(), np.empty_like(opening), targets.copy()
        form, theta = futures.form[r], futures.theta[r]
        for t in range(years):
            b, s, strength = (
                futures.biology_row[r, t],
                futures.fishery_row[r, t],
                futures.strength[r, t],
            )
            now = ssb[t]
            if t and ages.delay:
                parents = ssb[max(t - ages.delay, 0)]
                _recruit(form, theta, futures.scale, strength, parents, numbers[0])
            if trigger > 0:
                _spawn(numbers, f, ages, b, s, now)
                seen = futures.ssb_error[r, t] / trigger
                for k in range(count):
                    f[k] = targets[k] * min(1.0, now[k] * seen) * futures.f_error[r, t]
            else:
                for k in range(count):
                    f[k] = targets[k] * futures.f_error[r, t]
            _spawn(numbers, f, ages, b, s, now)
            if t and not ages.delay:
                _recruit(form, theta, futures.scale, strength, now, numbers[0])
            _fish(numbers, f, ages, b, s, aged, landings)
            numbers, aged = aged, numbers
            if t >= first_kept:
                column = r * KEPT_YEARS + t - first_kept
                for k in range(count):
                    kept[0, k, column], kept[1, k, column] = now[k], landings[k]
    return kept
