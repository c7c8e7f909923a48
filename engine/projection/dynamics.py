"""Cohorts from year to year, on all paths together (Needle et al. 2000, 2.1)."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

import numpy as np

from engine.forecasters.contract import Paths
from engine.projection.baranov import mean_survival
from engine.records import Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Conditions:
    """One year's biology and fishery: a row an age, and a column a path or one for all paths."""

    m: Floats
    # Weight times maturity.
    spawning_output: Floats
    f_before_spawning: Floats | float
    m_before_spawning: Floats | float
    # These two have a matrix for each fleet.
    selectivity: Floats
    catch_weight: Floats
    # Multiplies the numbers that enter the year: process noise, or doubt about where it starts.
    deviation: Floats | float = 1.0

    def f_at_age(self, f: Floats) -> Floats:
        """Fishing mortality by age, from each fleet's F."""
        return np.asarray((f[:, None] * self.selectivity).sum(axis=0))

    def ssb_at_age(self, numbers: Floats, f: Floats) -> Floats:
        """N w mat exp(-pF F - pM M)."""
        mortality = self.m_before_spawning * self.m
        if np.any(self.f_before_spawning):
            mortality = mortality + self.f_before_spawning * self.f_at_age(f)
        return np.asarray(numbers * (self.spawning_output * np.exp(-mortality)))


C = TypeVar("C", bound=Conditions)
# Given the numbers at the start of the year, each fleet's F: a row a fleet, a column a path.
Harvest = Callable[[Floats, Conditions], Floats]


@dataclass(frozen=True, eq=False)
class Year(Generic[C]):
    """A simulated year: the numbers at its start, and what became of them."""

    conditions: C
    numbers: Floats
    f: Floats
    # The SSB that the year's recruits were drawn from. NaN where they were given.
    parent_ssb: Paths

    @cached_property
    def z(self) -> Floats:
        """Total mortality by age."""
        return self.conditions.m + self.conditions.f_at_age(self.f)

    @cached_property
    def ssb(self) -> Paths:
        """SSB at spawning time."""
        return np.asarray(self.conditions.ssb_at_age(self.numbers, self.f).sum(axis=0))

    def removed(self, weight: Floats) -> Paths:
        """The Baranov catch of all fleets, at each fleet's `weight` per fish."""
        per_fish = (self.f[:, None] * self.conditions.selectivity * weight).sum(axis=0)
        return np.asarray((self.numbers * (per_fish * mean_survival(self.z))).sum(axis=0))

    @property
    def catch(self) -> Paths:
        """The catch in weight."""
        return self.removed(self.conditions.catch_weight)


@dataclass(frozen=True)
class Recruitment:
    """Where recruits come from. `draw` takes parent SSB, once for each year after the first."""

    draw: Callable[[Paths], Paths]
    # Years from spawning to the first age.
    delay: int
    # The SSB of the `delay - 1` years before the first, oldest first.
    earlier_ssb: Sequence[float] = ()


def survivors(numbers: Floats, z: Floats, plus_group: bool) -> Floats:
    """Next year's numbers, with none at the first age."""
    alive = numbers * np.exp(-z)
    aged = np.zeros_like(alive)
    aged[1:] = alive[:-1]
    if plus_group:
        aged[-1] += alive[-1]
    return aged


def simulate(
    numbers: Floats,
    years: Iterable[tuple[C, Harvest]],
    recruitment: Recruitment,
    plus_group: bool = True,
) -> Iterator[Year[C]]:
    """Yield each year in turn. `numbers` open the first, with its recruits, and a column a path."""
    paths = numbers.shape[1]
    spawned = deque(np.full(paths, ssb) for ssb in recruitment.earlier_ssb)
    last: Year[C] | None = None
    for conditions, harvest in years:
        if last is None:
            numbers, parents = numbers * conditions.deviation, np.full(paths, np.nan)
        else:
            numbers = survivors(last.numbers, last.z, plus_group) * conditions.deviation
            if recruitment.delay:
                spawned.append(last.ssb)
                parents = spawned.popleft()
            else:
                parents = _parents_of_age_zero(numbers, last.numbers[0], conditions, harvest)
            numbers[0] = recruitment.draw(parents)
        last = Year(conditions, numbers, harvest(numbers, conditions), parents)
        yield last


def _parents_of_age_zero(
    numbers: Floats, last_recruits: Paths, conditions: Conditions, harvest: Harvest
) -> Paths:
    """This year's SSB, before its recruits exist.

    A fixed catch may include age 0, so last year's recruits stand in while F is found.
    """
    f = np.zeros((len(conditions.selectivity), 1))
    if np.any(conditions.f_before_spawning):
        f = harvest(np.vstack([last_recruits, numbers[1:]]), conditions)
    return np.asarray(conditions.ssb_at_age(numbers, f)[1:].sum(axis=0))
