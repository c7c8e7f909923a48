"""Regimes by several detectors, and stocks side by side."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Unpack

import pandas as pd

from engine.errors import InputError
from engine.regimes.settings import RegimeSettings
from yearclass.api.inputs import (
    Data,
    PathLike,
    Progress,
    for_each,
    load,
    log,
    no_progress,
    note_pairing,
    require_jobs,
)
from yearclass.api.keywords import DetectorKeywords
from yearclass.api.signatures import spelled_out


@dataclass(frozen=True)
class _Tables:
    def tables(self) -> dict[str, pd.DataFrame]:
        """The tables by name."""
        return {name: each for name, each in vars(self).items() if each is not None}


@dataclass(frozen=True)
class Regimes(_Tables):
    """Each detector's shifts and their chance, the dates they share, and the evidence by year."""

    detectors: pd.DataFrame
    shifts: pd.DataFrame
    years: pd.DataFrame


@dataclass(frozen=True)
class Comparison(_Tables):
    """A row a stock and counts of them. The tables from `regressions` on need forecasts."""

    stocks: pd.DataFrame
    drivers: pd.DataFrame
    detectors: pd.DataFrame
    regions: pd.DataFrame
    fao_areas: pd.DataFrame
    origins: pd.DataFrame
    regressions: pd.DataFrame | None = None
    scores: pd.DataFrame | None = None
    coverage: pd.DataFrame | None = None
    periods: pd.DataFrame | None = None
    correlations: pd.DataFrame | None = None


@spelled_out
def regimes(
    data: Data,
    *,
    jobs: int | None = None,
    cache: bool = True,
    progress: Progress = no_progress,
    **options: Unpack[DetectorKeywords],
) -> Regimes:
    """Run every detector on each stock, and on autocorrelated series like it with no shift.

    Parameters:
        data: A path, several paths or a DataFrame.
        jobs: Workers; by default, as many as help. Results do not depend on it.
        cache: Reuse and keep finished units.
        progress: Called with the units done and the units in all.
    """
    from engine.regimes.survey import shift_table, survey, year_table
    from workspace.regimes import RegimeUnit
    from workspace.units import compute_units

    settings, reading = _settings(options, jobs)
    surveyed = for_each(load(data, reading), lambda stock: (stock, survey(stock, settings)))
    stocks, surveys = zip(*surveyed, strict=True)
    note_pairing(stocks)
    detectors = compute_units(
        [RegimeUnit(stock=stock, settings=settings) for stock in stocks],
        jobs,
        cache,
        lambda now: progress(now.done, now.total),
        worth_a_worker=1 + 500 // (settings.simulations + 2),
    )
    shifts, years = (
        pd.concat(map(table, surveys), ignore_index=True) for table in (shift_table, year_table)
    )
    return Regimes(detectors, shifts, years)


@spelled_out
def compare(
    data: Data,
    forecasts: PathLike | pd.DataFrame | None = None,
    *,
    jobs: int | None = None,
    cache: bool = True,
    progress: Progress = no_progress,
    **options: Unpack[DetectorKeywords],
) -> Comparison:
    """Measure and classify the stocks.

    Parameters:
        data: A path, several paths or a DataFrame.
        forecasts: Those of a backtest or an SSB hindcast of the stocks: the table, or the folder
            that `--out` wrote.
        jobs: Workers; by default, as many as help. Results do not depend on it.
        cache: Reuse and keep finished units.
        progress: Called with the units done and the units in all.
    """
    from workspace.comparisons import run_comparison
    from workspace.forecast_files import checked_forecasts, read_forecasts

    settings, reading = _settings(options, jobs)
    if isinstance(forecasts, pd.DataFrame):
        forecasts = checked_forecasts(forecasts, "The table of forecasts")
    elif forecasts is not None:
        forecasts = read_forecasts(Path(forecasts))
    stocks = load(data, reading)
    result = run_comparison(
        stocks, settings, jobs, cache, lambda now: progress(now.done, now.total)
    )
    note_pairing(stocks)
    for reason in result.left_out:
        log.warning(reason)
    skill = {} if forecasts is None else _skill_tables(forecasts, result.tables)
    return Comparison(**result.tables, **skill)


def _settings(
    options: Mapping[str, Any], jobs: int | None
) -> tuple[RegimeSettings, dict[str, Any]]:
    """Part the detectors' settings from the reader's options."""
    require_jobs(jobs)
    rest = dict(options)
    own = {name: rest.pop(name) for name in RegimeSettings.model_fields if name in rest}
    return RegimeSettings(**own), rest


def _skill_tables(
    forecasts: pd.DataFrame, tables: Mapping[str, pd.DataFrame]
) -> dict[str, pd.DataFrame]:
    from engine.comparison import skill
    from engine.comparison.regressions import MIN_STOCKS, is_hindcast, regressions

    stocks = tables["stocks"]
    forecasts = forecasts[forecasts["stock"].isin(stocks["stock"])]
    if forecasts.empty:
        raise InputError("The forecasts are of none of these stocks. Stocks are matched by name.")
    made = {"regressions": regressions(forecasts, tables["origins"])}
    if made["regressions"].empty:
        log.warning(f"The regressions need forecasts of at least {MIN_STOCKS} stocks.")
    if is_hindcast(forecasts):
        return made
    scores = skill.stock_scores(forecasts)
    return made | {
        "scores": scores,
        "coverage": skill.coverage_by_area(scores, stocks, "region"),
        "periods": skill.mase_by_period(forecasts),
        "correlations": skill.correlations(scores, stocks, ["coverage95", "skill", "mase"]),
    }
