"""Everything about a projection that does not depend on the recruitment method."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from engine.errors import InputError
from engine.forecast import random_stream
from engine.numbers import brief
from engine.projection import assessed, harvest
from engine.projection.doubt import Doubt, PathFishery
from engine.projection.dynamics import Conditions, Harvest
from engine.projection.linkage import Linkage
from engine.projection.plan import HarvestKind, Plan, Step
from engine.projection.references import ReferencePoints
from engine.projection.settings import ProjectionSettings
from engine.records import Floats, Integers
from engine.stock import Stock


class Noise(IntEnum):
    """What varies among the paths of a run. Each level includes those before it."""

    NONE = 0
    RECRUITMENT = 1
    START = 2
    ALL = 3


@dataclass(frozen=True, eq=False)
class Basis:
    """A stock made ready to project.

    Simulation opens in the last year whose recruitment the assessment estimated, and follows the
    assessment through `lead_in`, so that the method redraws any year class that was only assumed.
    """

    stock: Stock
    settings: ProjectionSettings
    linkage: Linkage
    fishery: assessed.Fishery
    references: ReferencePoints
    opening_numbers: Floats
    lead_in: tuple[tuple[Conditions, Harvest], ...]
    # The first year whose F the assessment does not give, and the conditions then and later.
    first_year: int
    first: Conditions
    future: Conditions
    biology_years: Integers
    doubt: Doubt
    notes: tuple[str, ...]
    # Conditions stated for the first years, in place of those two. The last of them is held.
    given: tuple[Conditions, ...] = ()

    @property
    def years(self) -> Integers:
        """The projected years."""
        return self.first_year + np.arange(self.settings.years)

    @property
    def advice_year(self) -> int:
        """The first year that advice can change."""
        return self.settings.advice_year or int(self.years[:2][-1])

    @property
    def target_year(self) -> int:
        """The year in which risk and rebuilding are judged."""
        return self.settings.target_year or int(self.years[-1])

    def schedule(self, plan: Plan, noise: Noise) -> Iterator[tuple[Conditions, Harvest]]:
        """Each simulated year. Its noise is the same whatever the method and the plan."""
        settings, doubt = self.settings, self.doubt
        fishery = doubt.fishery if noise >= Noise.START else None
        yield from self._lead_in(fishery)
        rng = random_stream(settings.seed, "process noise", self.first_year)
        biology = doubt.biology and doubt.biology.years(
            settings.draws, random_stream(settings.seed, "biology", self.first_year)
        )
        for index, step in enumerate(plan):
            year = usual = self.future if index else self.first
            if fishery:
                year = replace(year, selectivity=fishery.selectivity)
            if index == 0:
                ratio = doubt.start.ratio if noise >= Noise.START else doubt.centre
                year = replace(year, deviation=year.deviation * ratio)
            elif noise is Noise.ALL:
                if biology:
                    output, weight = next(biology)
                    year = replace(year, spawning_output=output, catch_weight=weight[None])
                if settings.process_sd:
                    scores = rng.standard_normal((len(self.opening_numbers), settings.draws))
                    year = replace(year, deviation=np.exp(settings.process_sd * scores))
            if self.given:
                year = _centred_on(self.given[min(index, len(self.given) - 1)], year, usual)
            yield year, self._harvest(step, fishery)

    def _lead_in(self, fishery: PathFishery | None) -> Iterator[tuple[Conditions, Harvest]]:
        """Cohorts follow the assessment, but each path's first recruits have its own parents."""
        first_row = self.first_year - len(self.lead_in) - int(self.linkage.at_age.years[0])
        for row, (year, fishing) in enumerate(self.lead_in, first_row):
            if fishery:
                year = replace(year, spawning_output=year.spawning_output * fishery.earlier[row])
            yield year, fishing

    def _harvest(self, step: Step, fishery: PathFishery | None) -> Harvest:
        settings, trigger = self.settings, self.references.btrigger.value
        if step.kind is HarvestKind.CATCH:
            return harvest.fixed_catch(step.value, settings.max_f)
        f = step.value * (self.fishery.recent_f if step.kind is HarvestKind.MULTIPLIER else 1)
        if f > settings.max_f * (1 + 1e-9):
            raise InputError(
                f"{self.stock.name}: {step} is an F of {brief(f)}, above the highest F of "
                f"{settings.max_f:g}."
            )
        if step.kind is HarvestKind.MULTIPLIER and fishery:
            return harvest.path_f(np.minimum(step.value * fishery.recent_f, settings.max_f))
        if step.kind is not HarvestKind.RULE:
            return harvest.fixed_f(f)
        if settings.bclosed >= trigger:
            raise InputError(f"{self.stock.name}: Bclosed should be below Btrigger, {trigger:g}.")
        return harvest.hockey_stick(f, trigger, settings.bclosed)


def _centred_on(given: Conditions, year: Conditions, usual: Conditions) -> Conditions:
    """The `given` conditions, from which each path departs as in `year` it does from `usual`."""

    def departed(name: str) -> Floats:
        paths, centre = getattr(year, name), getattr(usual, name)
        ratio = np.divide(paths, centre, out=np.ones(paths.shape), where=centre > 0)
        return np.asarray(getattr(given, name) * ratio)

    return replace(
        given,
        spawning_output=departed("spawning_output"),
        catch_weight=departed("catch_weight"),
        selectivity=departed("selectivity"),
        deviation=year.deviation,
    )
