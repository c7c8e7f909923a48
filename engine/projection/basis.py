"""Everything about a projection that does not depend on the recruitment method."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from engine.at_age import AtAge
from engine.checks import require_analysable
from engine.errors import InputError
from engine.forecast import random_stream
from engine.numbers import brief
from engine.projection import assessed, harvest
from engine.projection.dynamics import Conditions, Harvest, survivors
from engine.projection.linkage import Linkage, link
from engine.projection.plan import HarvestKind, Plan, Step
from engine.projection.references import ReferencePoints, references
from engine.projection.settings import ProjectionSettings
from engine.projection.starting import starting_deviation
from engine.records import Floats, Integers
from engine.stock import Stock
from engine.years import spell_years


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
    notes: tuple[str, ...]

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

    def schedule(self, plan: Plan, noise: bool) -> Iterator[tuple[Conditions, Harvest]]:
        """Each simulated year. Its noise is the same whatever the method and the plan."""
        yield from self.lead_in
        rng = random_stream(self.settings.seed, "process noise", self.first_year)
        shape, sd = (len(self.opening_numbers), self.settings.draws), self.settings.process_sd
        for index, step in enumerate(plan):
            year = self.future if index else self.first
            if index == 0 and not noise:
                centre = np.median(year.deviation, axis=1, keepdims=True)
                year = replace(year, deviation=centre)
            elif index and noise and sd:
                year = replace(year, deviation=np.exp(sd * rng.standard_normal(shape)))
            yield year, self._harvest(step)

    def _harvest(self, step: Step) -> Harvest:
        settings, trigger = self.settings, self.references.btrigger.value
        if step.kind is HarvestKind.CATCH:
            return harvest.fixed_catch(step.value, settings.max_f)
        f = step.value * (self.fishery.recent_f if step.kind is HarvestKind.MULTIPLIER else 1)
        if f > settings.max_f * (1 + 1e-9):
            raise InputError(
                f"{self.stock.name}: {step} is an F of {brief(f)}, above the highest F of "
                f"{settings.max_f:g}."
            )
        if step.kind is not HarvestKind.RULE:
            return harvest.fixed_f(f)
        if settings.bclosed >= trigger:
            raise InputError(f"{self.stock.name}: Bclosed should be below Btrigger, {trigger:g}.")
        return harvest.hockey_stick(f, trigger, settings.bclosed)


def prepare(stock: Stock, settings: ProjectionSettings) -> Basis:
    """Raises `InputError`, naming the stock, if it cannot be projected with these settings."""
    require_analysable(stock)
    try:
        basis = _prepare(stock, settings)
        _check_years(basis)
    except InputError as error:
        raise InputError(f"{stock.name}: {error}") from None
    return basis


def _prepare(stock: Stock, settings: ProjectionSettings) -> Basis:
    linkage = link(stock)
    at_age, notes = linkage.at_age, list(linkage.notes)
    opening, last = _opening_and_last_rows(stock, linkage)
    start = last + int(assessed.fished_rows(at_age)[last])
    first_year = int(at_age.years[0]) + start
    filled = assessed.filled_biology(at_age)
    deviations = assessed.survival_deviations(at_age, filled["m"])
    fishery = assessed.recent_fishery(at_age, settings.selectivity_years, settings.fbar_ages, last)
    biology, biology_years = assessed.mean_biology(at_age, settings.biology_years, last)
    first = future = assessed.conditions(biology, fishery.selectivity)

    lead_in = []
    for row in range(opening, start):
        year, f = assessed.assessed_year(at_age, filled, row)
        deviation = deviations[row][:, None] if row > opening else 1.0
        lead_in.append((replace(year, deviation=deviation), harvest.fixed_f(f)))
    if start == last:
        notes.append(f"The assessment has no F for {first_year}, so the projection starts then.")
        first = assessed.conditions(_as_given(at_age, last, biology), fishery.selectivity)
        numbers = at_age.numbers[last]
    else:
        numbers = survivors(
            at_age.numbers[last], at_age.f[last] + filled["m"][last], at_age.plus_group
        )
    if opening < last:
        notes.append(
            f"The recruitment of {spell_years(at_age.years[opening + 1 : last + 1])} was assumed "
            "or is missing, so each method draws it afresh."
        )
    doubt, remarks = starting_deviation(numbers, start - opening, future, first_year, settings)
    carried = deviations[last][:, None] if opening < start == last else 1.0
    ssb = at_age.ssb() if stock.ssb is None else stock.ssb
    return Basis(
        stock=stock,
        settings=settings,
        linkage=linkage,
        fishery=fishery,
        references=references(stock, settings, ssb, future, at_age.plus_group),
        opening_numbers=at_age.numbers[opening][:, None],
        lead_in=tuple(lead_in),
        first_year=first_year,
        first=replace(first, deviation=doubt * carried),
        future=future,
        biology_years=biology_years,
        notes=(*notes, *remarks, *assessed.departures(at_age, deviations)),
    )


def _opening_and_last_rows(stock: Stock, linkage: Linkage) -> tuple[int, int]:
    """The last row with estimated recruits that F joins to the last row with numbers; and that."""
    at_age = linkage.at_age
    counted = ~np.isnan(at_age.numbers[:, 1:]).any(axis=1)
    if not counted.any():
        raise InputError("no year has numbers at every age.")
    opening = last = int(np.flatnonzero(counted)[-1])
    missing = np.isnan(at_age.numbers[:, 0])
    assumed = missing | np.isin(at_age.years - linkage.shift, stock.assumed_years)
    joined = counted & assessed.fished_rows(at_age)
    while opening > 0 and assumed[opening] and joined[opening - 1]:
        opening -= 1
    if missing[opening]:
        raise InputError(
            f"the number at age {at_age.ages[0]} is missing in {at_age.years[opening]}."
        )
    return opening, last


def _as_given(at_age: AtAge, row: int, otherwise: dict[str, Floats]) -> dict[str, Floats]:
    given = {name: getattr(at_age, name)[row] for name in otherwise}
    # A year with no F has no catch to weigh.
    given["catch_weight"] = otherwise["catch_weight"]
    return {name: np.where(np.isnan(given[name]), otherwise[name], given[name]) for name in given}


def _check_years(basis: Basis) -> None:
    for title, year in (("advice", basis.advice_year), ("target", basis.target_year)):
        if year not in basis.years:
            raise InputError(
                f"the {title} year {year} is outside the projection, {spell_years(basis.years)}."
            )
    if basis.target_year < basis.advice_year:
        raise InputError(f"the target year comes before the advice year, {basis.advice_year}.")
