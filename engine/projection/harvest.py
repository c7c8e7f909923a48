"""The ways to set a year's F: directly, from a catch, or from SSB."""

import numpy as np
from numpy.typing import ArrayLike

from engine.forecasters.contract import Paths
from engine.projection.baranov import MAX_STEPS, TOLERANCE, fleet_f_for_catch
from engine.projection.dynamics import Conditions, Harvest
from engine.records import Floats, Mask

MAX_F = 5.0


def fixed_f(f: ArrayLike) -> Harvest:
    """The same F on every path: one value, or one for each fleet."""
    by_fleet = np.asarray(f, dtype=np.float64).reshape(-1, 1)
    return lambda _numbers, _conditions: by_fleet


def path_f(f: Paths) -> Harvest:
    """One fleet's F, with a value for each path."""
    return lambda _numbers, _conditions: f[None]


def fixed_catch(catch: ArrayLike, max_f: float = MAX_F, weight: Floats | None = None) -> Harvest:
    """The F that takes each fleet's catch. `weight` replaces the catch weight, as for landings."""
    by_fleet = np.asarray(catch, dtype=np.float64).reshape(-1)

    def harvest(numbers: Floats, year: Conditions) -> Floats:
        counted = year.catch_weight if weight is None else weight
        return fleet_f_for_catch(numbers, year.selectivity, counted, year.m, by_fleet, max_f)

    return harvest


def falls_short(achieved: Paths, asked: Floats | float) -> Mask:
    """The paths on which the highest F allowed did not take the catch."""
    return achieved < asked * (1 - 1e-6)


def hockey_stick(f_target: float, trigger: float, closed: float = 0.0) -> Harvest:
    """F is `f_target` above the `trigger` SSB, and falls in a line to zero at `closed`.

    The SSB is that of the same year at spawning time, which F itself lowers when fishing comes
    first. The two are then solved together.
    """

    def harvest(numbers: Floats, year: Conditions) -> Floats:
        exposure = year.f_before_spawning * year.selectivity[0]
        f = np.full((1, 1), f_target)
        for _ in range(MAX_STEPS):
            at_age = year.ssb_at_age(numbers, f)
            share = (at_age.sum(axis=0) - closed) / (trigger - closed)
            wanted = f_target * share.clip(0, 1)[None]
            if not exposure.any() or np.abs(wanted - f).max() <= TOLERANCE:
                break
            # Newton's step with the slope of the rule's sloping part, which damps it elsewhere.
            slope = f_target * (at_age * exposure).sum(axis=0) / (trigger - closed)
            f = f + (wanted - f) / (1 + slope * ((share < 1) | (f < f_target)))
        return np.asarray(wanted)

    return harvest
