"""The projection: what each recruitment method means for SSB, catch and risk."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import pandas as pd

from engine.errors import InputError
from engine.forecast import OK
from engine.forecasters.contract import Family
from engine.forecasters.registry import DEFAULT_METHODS, METHODS
from engine.forecasters.selection import for_the_future
from engine.model_curve import ModelCurve
from engine.projection import constant_f, exports, findings
from engine.projection.basis import Basis
from engine.projection.catalogue import TABLES, points_used
from engine.projection.plausibility import flags, for_axes
from engine.projection.preparation import prepare
from engine.projection.project import Projector, projectors
from engine.projection.settings import ProjectionSettings
from engine.report.choice import USUAL_METHODS
from engine.stock import Stock
from workspace.analyses.lazy_tables import LazyTables

DEFAULT_METHOD = DEFAULT_METHODS[0]
MAIN_TABLE = "projection"
ONE_EXPORT = "An export is of one stock and one method. Give --stock and --method."
# Every path is too much to give unasked.
DEFAULT_TABLES = tuple(name for name in TABLES if name != "paths")


@dataclass(frozen=True, eq=False)
class ProjectionResult:
    """A stock projected with some methods. One that failed has rows that give its reason."""

    basis: Basis
    projectors: tuple[Projector, ...]
    table_names: tuple[str, ...]

    @cached_property
    def tables(self) -> LazyTables:
        """The tables that were asked for."""
        return LazyTables(
            {name: partial(TABLES[name], self.projectors) for name in self.table_names}
        )

    @cached_property
    def working(self) -> "ProjectionResult":
        """The same without the methods that failed, as pages and reports lay it out."""
        kept = tuple(each for each in self.projectors if each.planned.status == OK)
        return self if kept == self.projectors else replace(self, projectors=kept)

    @property
    def findings(self) -> tuple[str, ...]:
        """How much the advice depends on the method, and what its risks include."""
        planned = [each.planned for each in self.projectors]
        dependence = findings.method_dependence(self.basis, planned, flags(self.projectors))
        return dependence, self.basis.doubt.includes

    @property
    def cautions(self) -> tuple[str, ...]:
        """The kinds below, which a page shows each in its own place."""
        return (
            *self.assumptions,
            *self.stand_ins,
            *self.failures,
            *self.flags,
            *self.unmet_catches,
        )

    @property
    def assumptions(self) -> list[str]:
        """What the projection rests on, beginning with what each working group's rule came to."""
        rules = [
            f"{each.method.label}: {each.summary}"
            for each in self.projectors
            if each.method.family is Family.RULE and each.summary
        ]
        return [*rules, *findings.assumptions(self.basis)]

    @property
    def stand_ins(self) -> list[str]:
        """The reference points that these tables use, and that nobody stated."""
        return findings.stand_ins(points_used(self.basis, self.table_names))

    @property
    def failures(self) -> list[str]:
        """The methods that could not be projected, and why."""
        return [
            f"{each.method.label} could not be projected: {each.planned.status}."
            for each in self.projectors
            if each.planned.status != OK
        ]

    @property
    def flags(self) -> list[str]:
        """The methods that set no headline, and why."""
        reasons = flags(self.projectors)
        return [
            f"{each.method.label} is flagged. {reasons[each.method.key]}"
            for each in self.projectors
            if each.method.key in reasons
        ]

    @property
    def unmet_catches(self) -> list[str]:
        """The methods with which a catch of the plan cannot always be taken."""
        return findings.unmet_catches(self._plan_table)

    @property
    def _plan_table(self) -> pd.DataFrame:
        return (
            self.tables[MAIN_TABLE]
            if MAIN_TABLE in self.tables
            else TABLES[MAIN_TABLE](self.projectors)
        )

    def only(self, method: str, tables: Sequence[str]) -> "ProjectionResult":
        """Other tables of one of the methods."""
        kept = tuple(each for each in self.projectors if each.method.key == method)
        return ProjectionResult(self.basis, kept, tuple(tables))

    def profile_beyond(self) -> pd.DataFrame:
        """More rows of `profile`, for a figure to reach the F of `f_at_risk`. There may be none."""
        solved = self.tables["f_at_risk"]
        rows = constant_f.profile_beyond(self.projectors, for_axes(solved))
        return rows.merge(solved[["method", "flag"]]) if len(rows) else rows


def compared_methods(stock: Stock) -> list[str]:
    """The methods that stand side by side until the user chooses others."""
    return [key for key in dict.fromkeys(USUAL_METHODS) if METHODS[key].applies_to(stock)]


def require_tables(names: Iterable[str], known: Sequence[str] = tuple(TABLES)) -> None:
    """Refuse the name of a table that there is not."""
    for name in names:
        if name not in known:
            raise InputError(f"There is no table {name!r} here. Choose from {', '.join(known)}.")


def run(
    stock: Stock,
    settings: ProjectionSettings,
    methods: Sequence[str] = (DEFAULT_METHOD,),
    tables: Sequence[str] = DEFAULT_TABLES,
) -> ProjectionResult:
    """Fit the methods, and follow the harvest plan with each."""
    require_tables(tables)
    basis = prepare(stock, settings)
    fitted = projectors(basis, for_the_future(stock, methods, settings.method_settings))
    # So that a plan which cannot be followed is refused here, and not by some later table.
    for each in fitted:
        each.planned  # noqa: B018
    return ProjectionResult(basis, tuple(fitted), tuple(tables))


def export(
    stock: Stock, settings: ProjectionSettings, method: str, to: str, curve: ModelCurve
) -> exports.Export:
    """One method's recruitment for another tool. With no at-age data it is the plain forecast's."""
    if to not in tuple(exports.Format):
        raise InputError(f"Export: should be one of {', '.join(exports.Format)}, not {to!r}.")
    chosen, *others = for_the_future(stock, [method], settings.method_settings)
    if others:
        raise InputError(ONE_EXPORT)
    return exports.export(stock, chosen, settings, exports.Format(to), curve)
