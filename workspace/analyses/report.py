"""Every analysis of one stock that a report holds. A part that cannot be done gives its reason."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import pandas as pd

from engine.backtest.settings import BacktestSettings
from engine.backtest.trials import trials
from engine.checks import require_analysable
from engine.errors import FitError, InputError
from engine.forecasters.registry import METHODS
from engine.forecasters.selection import for_the_future, with_group
from engine.projection.basis import Basis
from engine.projection.catalogue import meaningful_tables
from engine.projection.preparation import prepare
from engine.projection.settings import ProjectionSettings
from engine.regimes.settings import DiagnosisSettings
from engine.report.choice import MethodChoice, choice_table, choose
from engine.report.settings import ReportSettings
from engine.stock import Stock
from workspace.analyses import (
    advice,
    advice_sheet,
    backtest,
    diagnosis,
    forecast,
    projection,
    reference_points,
    regimes,
)
from workspace.analyses.advice_sheet import AdviceSheet
from workspace.analyses.diagnosis import DiagnosisResult
from workspace.analyses.reference_points import ReferencePointResult
from workspace.analyses.regimes import RegimesResult
from workspace.cache import full_version
from workspace.units import OnProgress, Progress

Tables = dict[str, pd.DataFrame]


class Part(StrEnum):
    """The analyses, any of which a stock's data may rule out."""

    CURVES = "Stock-recruit curves"
    REGIMES = "Regimes"
    BACKTEST = "Backtest"
    FORECAST = "Forecast"
    PROJECTION = "Projection and risk"
    ADVICE = "Catch options"
    REFERENCE_POINTS = "Reference points"


@dataclass(frozen=True, eq=False)
class ReportResult:
    """The tables by name, and the quick fits that figures need, made again when first wanted."""

    stock: Stock
    settings: ReportSettings
    tables: Mapping[str, pd.DataFrame]
    version: str

    @cached_property
    def omitted(self) -> dict[Part, str]:
        """Why each part that is missing could not be done."""
        return {Part(row.part): row.reason for row in self.tables["omitted"].itertuples()}

    @cached_property
    def choice(self) -> MethodChoice:
        """The method carried forward."""
        return choose(self.stock, self.tables.get("leaderboard"), self.settings)

    @cached_property
    def diagnosis(self) -> DiagnosisResult:
        """The driver, the curves and PELT's regimes."""
        return diagnosis.run(self.stock, DiagnosisSettings(regimes=self.settings.pelt))

    @cached_property
    def regimes(self) -> RegimesResult:
        """Every detector's shifts."""
        return regimes.behind(self.tables["detectors"], self.stock, self.settings.regimes)

    @cached_property
    def basis(self) -> Basis:
        """The stock made ready to project."""
        return prepare(self.stock, self.settings.part(ProjectionSettings))

    @cached_property
    def advice(self) -> AdviceSheet | None:
        """The catch options, if the report has them."""
        if advice_sheet.OPTIONS not in self.tables:
            return None
        return AdviceSheet(
            advice.terms_for(self.stock, self.settings.advice(self.stock)), self.tables
        )

    @cached_property
    def reference_points(self) -> ReferencePointResult | None:
        """Their tables as a result, if the report has them."""
        if reference_points.MAIN_TABLE not in self.tables:
            return None
        settings = self.settings.reference_points(self.stock)
        return ReferencePointResult(self.stock, settings, self.tables)


def require_workable(stock: Stock, settings: ReportSettings) -> None:
    """Refuse, before any long work, settings that stop a projection which the data would allow."""
    if settings.use and not METHODS[settings.use].applies_to(stock):
        needs = " and ".join(METHODS[settings.use].needs)
        raise InputError(f"{stock.name}: {settings.use} cannot be used, as it needs {needs}.")
    named = [key for key in (settings.use, *settings.compare) if key]
    if named:
        for_the_future(stock, named, settings.method_settings)
    try:
        prepare(stock, ProjectionSettings())
    except InputError:
        return
    projection.run(stock, settings.part(ProjectionSettings), ["mean"])


def run(
    stock: Stock,
    settings: ReportSettings,
    jobs: int | None = None,
    use_cache: bool = True,
    on_progress: OnProgress = lambda _progress: None,
) -> ReportResult:
    """The backtest and the regimes' null are cached units, shared with their own pages."""
    require_workable(stock, settings)
    tables, omitted = diagnosis.data_tables(stock), []
    analysis = ReportResult(stock, settings, tables, full_version())
    latest, finished = Progress(0, 0, 0), 0

    def tell(units: Progress) -> None:
        nonlocal latest
        latest = units
        on_progress(Progress(units.done + finished, units.total + len(Part), units.cached))

    @contextmanager
    def attempt(part: Part) -> Iterator[None]:
        nonlocal finished
        try:
            yield
        except FitError as error:
            omitted.append((stock.name, part.value, _sentence(stock, error)))
        finished += 1
        tell(latest)

    with attempt(Part.BACKTEST):
        design = settings.part(BacktestSettings)
        with _limit_of_the_data():
            trials(stock, design)
        methods = with_group(settings.methods)
        tested = backtest.run([stock], design, methods, jobs, use_cache, tell)
        tables |= {"leaderboard": tested.tables["leaderboard"], "backtest": tested.forecasts}
        tables["recommendation"] = choice_table(stock, analysis.choice)
    with attempt(Part.REGIMES):
        with _limit_of_the_data():
            shifts = regimes.run(stock, settings.regimes, use_cache).tables
        tables["detectors"] = shifts["detectors"]
        tables["regimes"] = analysis.diagnosis.tables["regimes"]
        tables["shifts"] = shifts["shifts"]
    for part, tabulate in _QUICK.items():
        with attempt(part), _limit_of_the_data():
            tables |= tabulate(analysis)
    omitted.sort(key=lambda row: list(Part).index(Part(row[1])))
    tables["omitted"] = pd.DataFrame(omitted, columns=["stock", "part", "reason"], dtype=str)
    return analysis


@contextmanager
def _limit_of_the_data() -> Iterator[None]:
    """Only here is an `InputError` a finding. A lost worker's, say, must stop the report."""
    try:
        yield
    except InputError as error:
        raise FitError(str(error)) from None


def _sentence(stock: Stock, error: Exception) -> str:
    reason = str(error).removeprefix(f"{stock.name}: ").rstrip(".")
    return f"{reason[0].upper()}{reason[1:]}."


def _curve_tables(analysis: ReportResult) -> Tables:
    result = analysis.diagnosis
    if not result.curves:
        raise FitError(f"no curve can be fitted: {result.diagnosis.status}")
    return {name: result.tables[name] for name in ("diagnosis", "curves")}


def _forecast_tables(analysis: ReportResult) -> Tables:
    result = forecast.run(analysis.stock, analysis.settings.forecast, analysis.choice.shown)
    if not result.made:
        reasons = (f"{each.method.label} failed: {each.status}" for each in result.forecasts)
        raise FitError("; ".join(reasons))
    return {name: result.tables[name] for name in ("forecast", "fits")}


def _projection_tables(analysis: ReportResult) -> Tables:
    stock, names = analysis.stock, meaningful_tables(analysis.basis)
    result = projection.run(stock, analysis.basis.settings, analysis.choice.shown, names)
    if not result.working.projectors:
        raise FitError(" ".join(result.failures))
    kinds = {
        "finding": result.findings[:1],
        "includes": result.findings[1:],
        "failure": result.failures,
        "flag": result.flags,
        "assumption": result.assumptions,
    }
    notes = [(stock.name, kind, note) for kind in kinds for note in kinds[kind]]
    tables = dict(result.working.tables)
    if len(beyond := result.working.profile_beyond()):
        tables["profile_beyond"] = beyond
    return tables | {"projection_notes": pd.DataFrame(notes, columns=["stock", "kind", "note"])}


def _advice_tables(analysis: ReportResult) -> Tables:
    stock = analysis.stock
    require_analysable(stock)
    if "projection" not in analysis.tables:
        return {}
    result = advice.run(stock, analysis.settings.advice(stock), analysis.choice.shown)
    return dict(AdviceSheet.of(result).tables)


def _reference_tables(analysis: ReportResult) -> Tables:
    stock = analysis.stock
    require_analysable(stock)
    if stock.at_age is None:
        return {}
    return dict(reference_points.run(stock, analysis.settings.reference_points(stock)).tables)


_QUICK = {
    Part.CURVES: _curve_tables,
    Part.FORECAST: _forecast_tables,
    Part.PROJECTION: _projection_tables,
    Part.ADVICE: _advice_tables,
    Part.REFERENCE_POINTS: _reference_tables,
}
