"""The tidy tables of catch options. Nothing in them is rounded."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from engine.advice.options import Option, Target
from engine.advice.outlook import Outlook
from engine.advice.rows import Row, solve, year_before
from engine.advice.year_classes import contributions
from engine.errors import FitError
from engine.forecast import OK
from engine.forecasters.contract import Method
from engine.projection import plausibility
from engine.projection.harvest import falls_short
from engine.projection.plan import HarvestKind, Step

COLUMNS = (
    *("stock", "method", "option", "catch", "landings", "discards", "f", "ssb", "ssb_next"),
    *("ssb_change", "tac_change", "advice_change", "p_below_blim", "label", "year"),
    *("f_landings", "f_discards", "f_next", "catch_change", "p_below_bpa", "p_not_taken"),
    *("catch_assumed", "ssb_next_assumed", "recruitment", "note", "status", "flag", "uncertainty"),
)
F_STEP = 0.01
MAX_STEPS = 150
# A row that is solved to end at a limit must not fall below it by rounding.
_HAIR = 1e-7
Cells = dict[str, Any]


@dataclass(frozen=True, eq=False)
class MethodAdvice:
    """One recruitment method's rows, each solved once. The first option is the advice."""

    outlook: Outlook
    options: tuple[Option, ...]
    _cells: dict[Option, Cells] = field(default_factory=dict)

    @property
    def method(self) -> Method:
        """The recruitment method."""
        return self.outlook.projector.method

    @cached_property
    def advised(self) -> Row | str:
        """The first option's row, or the reason why the method gives none."""
        try:
            return solve(self.outlook, self.options[0])
        except FitError as error:
            return str(error)

    @cached_property
    def flag(self) -> str:
        """The reason why this method must set no headline, if there is one."""
        outlook, row, forecaster = self.outlook, self.advised, self.outlook.projector.forecaster
        if isinstance(row, str) or isinstance(forecaster, str):
            return ""
        if not outlook.terms.has_history:
            return forecaster.model.caution
        plan = (*outlook.intermediate, Step(HarvestKind.F, row.central("f")), row.after)
        projector = outlook.projector
        return plausibility.flag(projector.basis, projector, projector.follow(plan))

    def cells(self, option: Option) -> Cells:
        """One row of `COLUMNS`, with NaN and a `status` if the method fails."""
        if option not in self._cells:
            terms = self.outlook.terms
            try:
                first = self.advised if option == self.options[0] else None
                row = first if isinstance(first, Row) else solve(self.outlook, option)
                found = self._central(row) | self._risks(row) | {"note": row.note, "status": OK}
            except FitError as error:
                found = {"note": "", "status": str(error)}
            self._cells[option] = found | {
                "stock": terms.stock.name,
                "method": self.method.key,
                "option": option.key,
                "label": option.label(terms.advice_year),
                "year": terms.advice_year,
                "flag": self.flag or None,
                "uncertainty": self.outlook.projector.basis.doubt.start.source.value,
            }
        return self._cells[option]

    @cached_property
    def _last_catch(self) -> float:
        return year_before(self.outlook, "catch")

    def _central(self, row: Row) -> Cells:
        terms, settings = self.outlook.terms, self.outlook.terms.settings
        names = ("catch", "landings", "discards", "f", "f_landings", "f_discards", "ssb")
        cells = {name: row.central(name) for name in (*names, "recruitment")}
        if settings.discard_rate:
            cells["f_discards"] = np.nan
        shares, year = contributions(self.outlook, row), terms.advice_year
        return cells | {
            "ssb_next": row.central("ssb", 1),
            "f_next": row.after.value if terms.fishes_before_spawning(year + 1) else np.nan,
            "ssb_change": _change(row.central("ssb", 1), cells["ssb"]),
            "tac_change": _change(cells["catch"], settings.tac),
            "advice_change": _change(cells["catch"], settings.last_advice),
            "catch_change": _change(cells["catch"], self._last_catch),
            "catch_assumed": float(shares.catch[year] @ shares.assumed),
            "ssb_next_assumed": float(shares.ssb[year + 1] @ shares.assumed),
        }

    def _risks(self, row: Row) -> Cells:
        """What a manager sets is a catch, so every path takes the row's."""
        terms, catch = self.outlook.terms, row.central("catch")
        run = self.outlook.uncertain(Step(HarvestKind.CATCH, catch), row.after)
        ssb = run.paths("ssb", terms.advice_year + 1)
        limits = {name: terms.limit(name) for name in ("blim", "bpa")}
        return {
            f"p_below_{name}": np.nan if np.isnan(limit) else np.mean(ssb < limit * (1 - _HAIR))
            for name, limit in limits.items()
        } | {"p_not_taken": np.mean(falls_short(run.paths("catch", terms.advice_year), catch))}


def _change(new: float, old: float | None) -> float:
    return 100 * (new / old - 1) if old else np.nan


def _table(rows: Iterable[Cells]) -> pd.DataFrame:
    return pd.DataFrame(list(rows)).reindex(columns=COLUMNS)


def options_table(methods: Sequence[MethodAdvice]) -> pd.DataFrame:
    """A row a method and option, in the order given. Changes are in percent."""
    return _table(each.cells(option) for each in methods for option in each.options)


def methods_table(methods: Sequence[MethodAdvice]) -> pd.DataFrame:
    """The first option under each method."""
    return _table(each.cells(each.options[0]) for each in methods)


def steps_table(methods: Sequence[MethodAdvice]) -> pd.DataFrame:
    """F in steps of 0.01, from zero to the highest stated point or status quo F."""
    terms = methods[0].outlook.terms
    levels = [value for name, value in terms.points.items() if name.startswith("f")]
    highest = min(np.nanmax([*levels, terms.status_quo, 0.3]), terms.settings.max_f)
    count = min(int(highest / F_STEP + 1e-9), MAX_STEPS)
    steps = [Option(Target.F, round(index * F_STEP, 2)) for index in range(count + 1)]
    return _table(each.cells(option) for each in methods for option in steps)


def year_classes_table(methods: Sequence[MethodAdvice]) -> pd.DataFrame:
    """Under the first option, each year class's share of each year's catch and SSB."""
    columns = ["stock", "method", "year_class", "source", "year", "catch_share", "ssb_share"]
    return pd.DataFrame([row for each in methods for row in _year_classes(each)], columns=columns)


def _year_classes(advice: MethodAdvice) -> Iterator[tuple[Any, ...]]:
    if isinstance(advice.advised, str):
        return
    terms, shares = advice.outlook.terms, contributions(advice.outlook, advice.advised)
    born = shares.entry_years - terms.basis.linkage.at_age.ages[0]
    for year in range(terms.basis.first_year, terms.advice_year + 2):
        for index in np.flatnonzero(shares.entry_years <= year):
            source = "assumed" if shares.assumed[index] else "assessed"
            catch = shares.catch[year][index] if year <= terms.advice_year else np.nan
            ssb = shares.ssb[year][index]
            yield terms.stock.name, advice.method.key, born[index], source, year, catch, ssb
