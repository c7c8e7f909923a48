"""Project a stock with one recruitment method, under any harvest plan."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import islice

import numpy as np

from engine.errors import FitError
from engine.forecast import OK, Simulation
from engine.forecasters.contract import Method
from engine.history import History
from engine.projection.basis import Basis, Noise
from engine.projection.dynamics import Conditions, Year, simulate
from engine.projection.plan import HarvestKind, Plan, Step, over_years
from engine.projection.preparation import prepare
from engine.projection.recruits import Forecaster
from engine.records import Floats, Integers
from engine.stock import Stock
from engine.years import spell_years

QUANTITIES = ("recruitment", "ssb", "catch", "f")


@dataclass(frozen=True, eq=False)
class Projection:
    """Each quantity's paths, a row a year. They are NaN when `status` is not ok."""

    stock: str
    method: str
    years: Integers
    paths: Mapping[str, Floats]
    # For a quantity that the plan fixes, its value in each year, and NaN in the other years.
    asked: Mapping[str, Floats] = field(default_factory=dict)
    # The SSB that spawned each year's recruits.
    parent_ssb: Floats | None = None
    status: str = OK

    def during(self, quantity: str, year: int) -> Floats:
        """One year's value on each path."""
        return np.asarray(self.paths[quantity][year - self.years[0]])


@dataclass(frozen=True, eq=False)
class Projector:
    """A basis with a fitted method. Every run of it uses the same random numbers."""

    basis: Basis
    method: Method
    # The reason, if the method could not be fitted.
    forecaster: Forecaster | str

    @property
    def summary(self) -> str:
        """What was fitted, in a sentence."""
        return "" if isinstance(self.forecaster, str) else self.forecaster.model.summary

    @cached_property
    def planned(self) -> Projection:
        """The paths under the settings' plan."""
        return self.project()

    def project(self, noise: Noise = Noise.ALL) -> Projection:
        """Follow the settings' plan. With no `noise` at all there is one path."""
        settings = self.basis.settings
        return self.follow(over_years(settings.plan, settings.years), noise)

    def advised(self, step: Step, until: int) -> Projection:
        """Follow the settings' plan up to the advice year, and `step` from then to `until`."""
        basis = self.basis
        interim = over_years(basis.settings.plan, basis.advice_year - basis.first_year)
        return self.follow(over_years((*interim, step), until - basis.first_year + 1))

    def follow(self, plan: Plan, noise: Noise = Noise.ALL) -> Projection:
        """Project a year for each step. A method that fails gives its reason as the status."""
        basis = self.basis
        draws = 1 if noise is Noise.NONE else basis.settings.draws
        values, status = np.full((len(QUANTITIES) + 1, len(plan), draws), np.nan), OK
        try:
            self._fill(values, plan, noise)
        except FitError as error:
            values[:], status = np.nan, str(error)
        catch = [step.value if step.kind is HarvestKind.CATCH else np.nan for step in plan]
        return Projection(
            stock=basis.stock.name,
            method=self.method.key,
            years=basis.first_year + np.arange(len(plan)),
            paths=dict(zip(QUANTITIES, values[:-1], strict=True)),
            asked={"catch": np.array(catch)},
            parent_ssb=values[-1],
            status=status,
        )

    def years(self, plan: Plan, noise: Noise) -> Iterator[Year[Conditions]]:
        """Every simulated year, from the first of the lead-in. A failure is a `FitError`."""
        if isinstance(self.forecaster, str):
            raise FitError(self.forecaster)
        basis, linkage, lead = self.basis, self.basis.linkage, len(self.basis.lead_in)
        draws = 1 if noise is Noise.NONE else basis.settings.draws
        return simulate(
            np.repeat(basis.opening_numbers, draws, axis=1),
            basis.schedule(plan, noise),
            self.forecaster.recruitment(
                basis.stock, linkage, basis.first_year - lead, basis.settings, noise is Noise.NONE
            ),
            linkage.at_age.plus_group,
        )

    def _fill(self, values: Floats, plan: Plan, noise: Noise) -> None:
        for row, year in enumerate(islice(self.years(plan, noise), len(self.basis.lead_in), None)):
            recruits = year.numbers[0] / self.basis.linkage.scale
            for index, each in enumerate(
                (recruits, year.ssb, year.catch, year.f[0], year.parent_ssb)
            ):
                values[index, row] = each


def projectors(basis: Basis, methods: Iterable[Method]) -> list[Projector]:
    """Fit each method to the stock as a live forecast does."""
    settings = basis.settings.method_settings
    fits = _fits(basis.stock)
    chosen = []
    for method in methods:
        key = method, method.own_settings(settings)
        if key not in fits:
            history = History.of(basis.stock, provisional=True)
            try:
                fits[key] = Forecaster.fit(method, history, Simulation(method_settings=settings))
            except FitError as error:
                fits[key] = str(error)
        chosen.append(_replacing(Projector(basis, method, fits[key])))
    return chosen


def _replacing(projector: Projector) -> Projector:
    """For a model that replaces the last estimates, they count as assumed, and so are redrawn."""
    fit, stock = projector.forecaster, projector.basis.stock
    if isinstance(fit, str) or not fit.model.replaced:
        return projector
    years = fit.history.years[-fit.model.replaced :].tolist()
    stock = stock.replace(assumed_years=(*stock.assumed_years, *years))
    earlier = Forecaster(fit.method, History.of(stock, provisional=True), fit.model)
    basis = prepare(stock, projector.basis.settings)
    if basis.first_year - len(basis.lead_in) - basis.linkage.shift > earlier.history.origin:
        reason = f"the at-age data cannot recompute the survivors of {spell_years(years)}"
        return Projector(projector.basis, projector.method, reason)
    return Projector(basis, projector.method, earlier)


@lru_cache(maxsize=8)
def _fits(_stock: Stock) -> dict[object, Forecaster | str]:
    """The fits to a recent stock. One can cost more than a projection, and a slider needs many."""
    return {}
