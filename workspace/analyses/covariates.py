"""A stock's covariates: the years they cover, what they explain, and a what-if future of one."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import pandas as pd

from engine.checks import require_analysable
from engine.covariates import findings
from engine.covariates.attaching import on_offer
from engine.covariates.cautions import HINDSIGHT, cautions, extrapolation, uses_covariates
from engine.covariates.coverage import coverage_table, values_table
from engine.covariates.ricker import CovariateRicker, fit_covariate_ricker, pick_covariate
from engine.covariates.tables import future_table, past_table, ricker_table
from engine.errors import FitError
from engine.forecast import OK, ForecastSettings, forecast, forecast_table
from engine.forecasters.environment import RICKER_COVARIATE, scenario
from engine.forecasters.settings import MethodSettings
from engine.gam import effects
from engine.gam.ensemble import Ensemble, fit_ensemble
from engine.history import History
from engine.stock import Stock
from workspace.analyses.lazy_tables import LazyTables
from workspace.readers.collector import some_of

ENSEMBLE_TABLES = ("models", "variables", "effects", "weights")

# It fits the ensemble afresh at every origin, and a page asks for it at every redraw.
_weights_over_time = lru_cache(maxsize=8)(effects.weights_over_time)


@dataclass(frozen=True, eq=False)
class EnsembleResult:
    """The GAM ensemble, fitted to the whole series."""

    stock: Stock
    settings: MethodSettings
    fit: Ensemble

    @cached_property
    def tables(self) -> LazyTables:
        """Those of `ENSEMBLE_TABLES`."""
        stock, design = self.stock, (self.settings.per_group, self.settings.cohort_smooth)
        return LazyTables(
            {
                "models": lambda: _named(stock, effects.model_table(self.fit)),
                "variables": lambda: _named(stock, effects.variable_table(self.fit)),
                "effects": lambda: _named(stock, effects.effect_table(self.fit)),
                "weights": lambda: _named(stock, _weights_over_time(stock, *design)),
            }
        )

    @property
    def findings(self) -> tuple[str, str]:
        """The variable that stands out most, and the evidence."""
        return findings.ensemble_finding(self.fit, self.tables["variables"])

    @property
    def cautions(self) -> tuple[str, ...]:
        """What the ensemble does without."""
        return tuple(f"{note}." for note in self.fit.notes)


@dataclass(frozen=True, eq=False)
class WhatIfResult:
    """Recruitment under one future of a covariate. `scenario` says which, in a phrase."""

    fit: CovariateRicker
    scenario: str
    # The covariate's `past` and `future`, and the `forecast` of recruitment.
    tables: Mapping[str, pd.DataFrame]

    @property
    def findings(self) -> tuple[str, str]:
        """The covariate's effect, and the evidence."""
        return findings.ricker_finding(self.fit)

    @property
    def cautions(self) -> tuple[str, ...]:
        """Whether the scenario leaves the range that was seen."""
        return tuple(extrapolation(self.tables["past"], self.tables["future"]))


@dataclass(frozen=True, eq=False)
class CovariatesResult:
    """`stock` has every covariate on offer, used or not. Nothing is fitted until it is wanted."""

    stock: Stock
    settings: MethodSettings

    @cached_property
    def tables(self) -> LazyTables:
        """`coverage`, `values`, and each covariate alone in a `ricker` curve."""
        stock = self.stock
        return LazyTables(
            {
                "coverage": lambda: coverage_table(stock),
                "values": lambda: values_table(stock),
                "ricker": lambda: _named(stock, ricker_table(History.of(stock))),
            }
        )

    @property
    def findings(self) -> tuple[str, ...]:
        """How well the covariates in use cover the recruitment."""
        return (findings.coverage_finding(self.tables["coverage"]),)

    @property
    def cautions(self) -> tuple[str, ...]:
        """What a fit would leave out, and the values that a forecast cannot know."""
        return tuple(cautions(self.stock, self.settings))

    def ensemble(self) -> EnsembleResult:
        """Fit the ensemble, or raise `FitError`."""
        design = (self.settings.per_group, self.settings.cohort_smooth)
        fit = fit_ensemble(History.of(self.stock), *design)
        return EnsembleResult(self.stock, self.settings, fit)


def run(stock: Stock, settings: MethodSettings) -> CovariatesResult:
    """The stock's covariates as a model would see them, with those that at-age data can give."""
    require_analysable(stock)
    return CovariatesResult(stock.replace(covariates=on_offer(stock)), settings)


def ricker(stock: Stock, name: str | None = None) -> CovariateRicker:
    """One covariate in a Ricker curve, by default the usual one, or a `FitError`."""
    history = History.of(stock)
    return fit_covariate_ricker(history, pick_covariate(history, name))


def what_if(stock: Stock, settings: ForecastSettings, fit: CovariateRicker) -> WhatIfResult:
    """Forecast with the covariate of `fit` under the settings' future, or raise `FitError`."""
    history, covariate = History.of(stock), fit.covariate
    own = settings.method_settings.replace(ricker_covariate=covariate.name)
    assumed = scenario(covariate, history, own)
    future = future_table(covariate, history, assumed, settings.years)
    made = forecast(stock, RICKER_COVARIATE, settings.replace(method_settings=own))
    if made.status != OK:
        raise FitError(made.status)
    recruitment = forecast_table([made]).assign(covariate=future["q50"])
    tables = {"past": past_table(fit), "future": future, "forecast": recruitment}
    return WhatIfResult(fit, assumed.description, tables)


def method_cautions(
    stocks: Sequence[Stock], methods: Iterable[str], settings: MethodSettings, hindsight: bool
) -> list[str]:
    """If the methods draw on covariates, what is amiss, each said once with its stocks."""
    methods = list(methods)
    using = [stock for stock in stocks if uses_covariates([stock], methods)]
    subjects: dict[str, list[str]] = {}
    for stock in using:
        for caution in cautions(stock, settings, methods):
            subjects.setdefault(caution, []).append(stock.name)
    said = [f"{some_of(names)}: {caution}" for caution, names in subjects.items()]
    return [*said, HINDSIGHT] if using and hindsight else said


def _named(stock: Stock, table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(stock=stock.name)[["stock", *table.columns]]
