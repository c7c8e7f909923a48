"""Catch options: a working group's table, under each recruitment assumption."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
import pandas as pd

from engine.advice import assumptions, findings, tables, typed
from engine.advice.outlook import Outlook
from engine.advice.rows import Row
from engine.advice.settings import AdviceSettings
from engine.advice.standard import options_of
from engine.advice.tables import MethodAdvice
from engine.advice.terms import Terms, terms_of
from engine.assumption import GROUP
from engine.checks import check, require_analysable
from engine.errors import InputError
from engine.forecasters.registry import ALL, DEFAULT_METHODS, METHODS
from engine.forecasters.rules import FIXED
from engine.forecasters.selection import for_the_future, with_group
from engine.numbers import amount
from engine.projection.findings import ALL_FLAGGED
from engine.projection.preparation import prepare
from engine.projection.project import projectors
from engine.stock import Stock
from workspace.analyses import projection
from workspace.analyses.lazy_tables import LazyTables

MAIN_TABLE = "options"
TABLES: dict[str, Callable[[Sequence[MethodAdvice]], pd.DataFrame]] = {
    MAIN_TABLE: tables.options_table,
    "assumptions": assumptions.assumptions_table,
    "methods": tables.methods_table,
    "year_classes": tables.year_classes_table,
    "f_steps": tables.steps_table,
}


@dataclass(frozen=True, eq=False)
class AdviceResult:
    """A stock's options under some methods. One that failed has rows that give its reason."""

    terms: Terms
    methods: tuple[MethodAdvice, ...]
    # The method whose table is shown, if the user chose one.
    chosen: str = ""

    @cached_property
    def tables(self) -> LazyTables:
        """Each is worked out when first needed."""
        return LazyTables({name: partial(make, self.methods) for name, make in TABLES.items()})

    @property
    def working(self) -> tuple[MethodAdvice, ...]:
        """The methods that give advice."""
        return tuple(each for each in self.methods if isinstance(each.advised, Row))

    @property
    def leading(self) -> MethodAdvice:
        """The method of the headline: the one chosen, or else the first that has no flag."""
        return min(self.working, key=lambda each: (each.method.key != self.chosen, bool(each.flag)))

    def led_by(self, method: str) -> "AdviceResult":
        """The same, with another method's table in front."""
        return replace(self, chosen=method)

    def table_of_leading(self, name: str) -> pd.DataFrame:
        """One table, for the leading method alone."""
        return TABLES[name]([self.leading])

    @property
    def findings(self) -> tuple[str, str, str, str]:
        """The advice, what it leaves, its assumed share, and whether the assumption matters."""
        leading = self.leading
        headline = findings.headline(leading)
        if leading.flag:
            alone = (
                f"{leading.method.label} is flagged, so its table should not be used for advice."
            )
            headline = ALL_FLAGGED if all(each.flag for each in self.working) else alone
        return (
            headline,
            findings.consequence(leading),
            findings.assumed_share(leading),
            findings.choice_matters(self.terms, leading.options[0], self.tables["methods"]),
        )

    @property
    def risk_meaning(self) -> str:
        """What must stand beside the risks."""
        return findings.risk_meaning(self.leading)

    @property
    def cautions(self) -> tuple[str, ...]:
        """The kinds below, which a page shows each in its own place."""
        return (
            *self.conditions,
            *self.missing_points,
            *self.failures,
            *self.flags,
            *filter(None, [self.risk_meaning]),
        )

    @property
    def conditions(self) -> list[str]:
        """What the numbers rest on, besides the table of assumptions."""
        return [*assumptions.conditions(self.terms), *self.leading.outlook.projector.basis.notes]

    @property
    def missing_points(self) -> list[str]:
        """What the table does without."""
        terms, lines = self.terms, []
        if not (terms.settings.fbar_ages or terms.basis.linkage.at_age.fbar_ages):
            lines.append(
                f"No ages of F are given, so every F is that of the most fished age, "
                f"{terms.basis.fishery.ages[0]}. Give the ages that the group averages."
            )
        if "fmsy" not in terms.points and not terms.settings.options:
            lines.append("No FMSY is given, so there is no row for the MSY approach.")
        if np.isnan(terms.limit("blim")):
            lines.append("No Blim is given, so there are no risks.")
        elif "blim" not in terms.points:
            lowest = findings.ssb_in_words(terms, amount(terms.limit("blim")))
            lines.append(f"No Blim is given, so risks are of the lowest SSB on record, {lowest}.")
        return lines

    @property
    def unreached(self) -> list[str]:
        """Why each row of any method is not what was asked for."""
        table = self.tables[MAIN_TABLE]
        return [
            f"{row.label}, with {METHODS[str(row.method)].name_in_text}: {row.note}"
            for row in table[table["note"] != ""].itertuples()
        ]

    @property
    def failures(self) -> list[str]:
        """The methods that give no advice, and why."""
        return [
            f"{each.method.label} gives no advice: {each.advised}."
            for each in self.methods
            if isinstance(each.advised, str)
        ]

    @property
    def flags(self) -> list[str]:
        """The methods that set no headline, and why."""
        return [
            f"{each.method.label} is flagged. {each.flag}" for each in self.methods if each.flag
        ]


def default_methods(stock: Stock) -> tuple[str, ...]:
    """The group's assumption and the usual method, or typed values if no other can be fitted."""
    return with_group(DEFAULT_METHODS[:1]) if has_series(stock) else (FIXED.key,)


def compared_methods(stock: Stock) -> list[str]:
    """The methods that stand side by side until the user chooses others."""
    return projection.compared_methods(stock) if has_series(stock) else [FIXED.key]


def has_series(stock: Stock) -> bool:
    """Whether there is a series of recruitment that a method could be fitted to."""
    return not any(finding.blocking for finding in check(stock))


def run(
    stock: Stock, settings: AdviceSettings, methods: Iterable[str] | None = None, leading: str = ""
) -> AdviceResult:
    """Solve the options with each method: by default the group's own and the usual one.

    `fixed` with no values takes those that the file assumes.
    """
    fitted = has_series(stock)
    keys = tuple(methods or default_methods(stock))
    own = settings.method_settings
    is_typed = bool(own.recruitment_values)
    if not is_typed and (FIXED.key in keys or not fitted):
        own = own.replace(recruitment_values=typed.file_recruitment(stock))
        settings = settings.replace(method_settings=own)
    if fitted:
        chosen = for_the_future(stock, keys, own)
        terms = terms_for(stock, settings)
        outlooks = [Outlook.of(terms, each) for each in projectors(terms.basis, chosen)]
    else:
        _require_typed(stock, keys, settings)
        stock, values, opens_assumed = typed.opened_with(stock, settings, is_typed)
        terms = terms_for(stock, settings)
        outlooks = [Outlook.of(terms, typed.typed_projector(terms.basis, values), opens_assumed)]
    options = options_of(terms)
    result = AdviceResult(terms, tuple(MethodAdvice(each, options) for each in outlooks), leading)
    if not result.working:
        raise InputError(f"{stock.name}: {result.failures[0]}")
    # So that an option which cannot be followed is refused here, and not by some later table.
    result.table_of_leading(MAIN_TABLE)
    return result


def terms_for(stock: Stock, settings: AdviceSettings) -> Terms:
    """What the rows share, with or without a series of recruitment."""
    basis = prepare(stock, settings, needs_series=False)
    try:
        return terms_of(basis, settings)
    except InputError as error:
        raise InputError(f"{stock.name}: {error}") from None


def _require_typed(stock: Stock, keys: Sequence[str], settings: AdviceSettings) -> None:
    own, at_age = settings.method_settings, stock.at_age
    if at_age is None or (own.replace_last and not np.isnan(at_age.f).all()):
        require_analysable(stock)
    if not {FIXED.key, ALL} >= set(keys) - {GROUP} or not own.recruitment_values:
        raise InputError(
            f"{stock.name}: there is no series of recruitment to fit a method to, so it must be "
            "typed (--methods fixed --recruitment-values)."
        )
