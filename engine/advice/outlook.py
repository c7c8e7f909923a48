"""The years of a short-term forecast under one recruitment method."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.random import Generator

from engine.advice.inputs import ages_within
from engine.advice.intermediate import Interim, IntermediateYear
from engine.advice.terms import Terms
from engine.assumption import GROUP
from engine.errors import FitError, InputError
from engine.forecasters.contract import Model, Paths
from engine.forecasters.rules import FIXED
from engine.numbers import brief, whole
from engine.projection.basis import Noise
from engine.projection.dynamics import Conditions, Year
from engine.projection.harvest import falls_short
from engine.projection.plan import HarvestKind, Plan, Step
from engine.projection.project import Projector

NO_FISHING = Step(HarvestKind.F, 0)


@dataclass(frozen=True, eq=False)
class Run:
    """Simulated years, from `opening_year`: one deterministic path, or all of them."""

    terms: Terms
    opening_year: int
    years: tuple[Year[Conditions], ...]

    def during(self, year: int) -> Year[Conditions]:
        """One year."""
        return self.years[year - self.opening_year]

    def central(self, quantity: str, year: int) -> float:
        """The one path's value, or the median of them all."""
        return float(np.median(self.paths(quantity, year)))

    def paths(self, quantity: str, year: int) -> Paths:
        """Recruitment, ssb, catch, landings, discards, f, f_landings or f_discards."""
        terms, state = self.terms, self.during(year)
        if quantity == "recruitment":
            return np.asarray(state.numbers[0] / terms.basis.linkage.scale)
        if quantity in ("ssb", "catch", "f"):
            return np.ravel(getattr(state, quantity))
        inputs, landed = terms.inputs[year - terms.basis.first_year], quantity.endswith("landings")
        if quantity in ("landings", "discards"):
            share = inputs.landed_weight if landed else 1 - inputs.landed_weight
            return state.removed(state.conditions.catch_weight * share)
        share = inputs.landed_numbers if landed else 1 - inputs.landed_numbers
        span = terms.basis.fishery.ages if landed else terms.discard_ages
        partial = state.conditions.f_at_age(state.f) * share
        return np.asarray(partial[ages_within(terms.basis.linkage.at_age, span)].mean(axis=0))


@dataclass(frozen=True, eq=False)
class Outlook:
    """Every run of a method that fails raises `FitError`."""

    terms: Terms
    projector: Projector
    # True if the recruits of the year that opens the simulation were assumed as well.
    opens_assumed: bool = False

    @classmethod
    def of(cls, terms: Terms, projector: Projector, opens_assumed: bool = False) -> "Outlook":
        """With the terms' inputs in place of the projection's means."""
        given = tuple(year.conditions for year in terms.inputs)
        basis = replace(projector.basis, given=given)
        return cls(terms, replace(projector, basis=basis), opens_assumed)

    @property
    def opening_year(self) -> int:
        """The last year whose recruits are the assessment's."""
        basis = self.projector.basis
        return basis.first_year - len(basis.lead_in)

    @property
    def is_typed(self) -> bool:
        """Whether recruitment is typed values, which have no spread."""
        key, own = self.projector.method.key, self.terms.stock.assumption
        return FIXED.key == (own.method if key == GROUP and own else key)

    def is_assumed(self, year: int) -> bool:
        """Whether the recruits that enter in `year` come from the method."""
        forecaster = self.projector.forecaster
        if year <= self.opening_year or isinstance(forecaster, str):
            return self.opens_assumed and year == self.opening_year
        return year - self.terms.basis.linkage.shift > forecaster.history.origin

    def central(self, *steps: Step) -> Run:
        """For the central columns: the intermediate years, and then a year for each step."""
        return self._central((*self.intermediate, *steps))

    def deterministic(self, *steps: Step) -> Run:
        """The same from the assessment's own numbers and median recruitment."""
        return self._run(self._at_medians, (*self.intermediate, *steps), Noise.NONE)

    def uncertain(self, *steps: Step) -> Run:
        """The same on every path."""
        return self._run(self.projector, (*self.intermediate, *steps), Noise.ALL)

    @cached_property
    def intermediate(self) -> Plan:
        """A step for each intermediate year. A catch that cannot be taken is a failure."""
        plan: Plan = ()
        for year, assumed in enumerate(self.terms.intermediate, self.terms.basis.first_year):
            step = self._step(assumed, plan, year)
            plan = (*plan, step)
            if step.kind is HarvestKind.CATCH:
                most = self._central(plan).central("catch", year)
                if falls_short(np.array(most), step.value):
                    raise FitError(
                        f"the intermediate catch of {whole(step.value)} cannot be taken in {year}, "
                        f"when the highest F, {brief(self.terms.settings.max_f)}, takes "
                        f"{whole(most)}"
                    )
        return plan

    def _step(self, assumed: IntermediateYear, before: Plan, year: int) -> Step:
        terms, kind, tac = self.terms, assumed.kind, self.terms.settings.tac or 0
        if kind in (Interim.F, Interim.CATCH):
            return Step(HarvestKind(kind), assumed.value)
        if kind in (Interim.TAC, Interim.UPTAKE):
            return Step(HarvestKind.CATCH, assumed.value * tac)
        f, recent = assumed.value * status_quo_for(terms, "the intermediate year"), 0.0
        if terms.has_history:
            recent = self.projector.basis.fishery.recent_f
        # As a multiplier, it is higher on the paths that start with fewer fish.
        step = Step(HarvestKind.MULTIPLIER, f / recent) if recent else Step(HarvestKind.F, f)
        if kind is Interim.CAPPED and self._central((*before, step)).central("catch", year) > tac:
            return Step(HarvestKind.CATCH, tac)
        return step

    def _central(self, plan: Plan) -> Run:
        if self.terms.settings.centre == "median":
            return self._run(self.projector, plan, Noise.ALL)
        return self._run(self._at_medians, plan, Noise.NONE)

    def _run(self, projector: Projector, plan: Iterable[Step], noise: Noise) -> Run:
        return Run(self.terms, self.opening_year, tuple(projector.years(tuple(plan), noise)))

    @cached_property
    def _at_medians(self) -> Projector:
        forecaster = self.projector.forecaster
        if isinstance(forecaster, str):
            return self.projector
        medians = replace(forecaster, model=_median_of_draws(forecaster.model))
        return replace(self.projector, forecaster=medians)


def status_quo_for(terms: Terms, user: str) -> float:
    """Status quo F, or a refusal that names what needs it."""
    if np.isnan(terms.status_quo):
        raise InputError(
            f"{terms.stock.name}: {user} needs status quo F, but the file has only a pattern of "
            "selectivity. Give that F (--status-quo)."
        )
    return terms.status_quo


def _median_of_draws(model: Model) -> Model:
    """A deterministic run takes the mean of the logs, which for skewed draws is no median."""

    def start(draws: int, rng: Generator) -> Callable[[Paths], Paths]:
        step = model.start(draws, rng)
        return lambda ssb: np.full(draws, np.median(step(ssb)))

    return replace(model, start=start)
