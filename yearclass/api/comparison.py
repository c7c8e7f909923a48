"""Stocks side by side."""

from dataclasses import dataclass
from pathlib import Path
from typing import Unpack

import pandas as pd

from engine.regimes.settings import RegimeSettings
from yearclass.api.inputs import (
    Data,
    PathLike,
    Progress,
    load,
    log,
    no_progress,
    note_pairing,
    require_jobs,
    taken_for,
)
from yearclass.api.keywords import DetectorKeywords
from yearclass.api.signatures import spelled_out


@dataclass(frozen=True)
class Comparison:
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

    def tables(self) -> dict[str, pd.DataFrame]:
        """The tables by name."""
        return {name: each for name, each in vars(self).items() if each is not None}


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
    from engine.comparison.regressions import MIN_STOCKS
    from workspace.analyses import comparison
    from workspace.forecast_files import checked_forecasts, read_forecasts

    require_jobs(jobs)
    settings, reading = taken_for(RegimeSettings, options)
    if isinstance(forecasts, pd.DataFrame):
        forecasts = checked_forecasts(forecasts, "The table of forecasts")
    elif forecasts is not None:
        forecasts = read_forecasts(Path(forecasts))
    stocks = load(data, reading)
    result = comparison.run(
        stocks, settings, jobs, cache, lambda now: progress(now.done, now.total)
    )
    note_pairing(stocks)
    for reason in result.cautions:
        log.warning(reason)
    skill = {} if forecasts is None else dict(result.skill_tables(forecasts))
    if skill and skill["regressions"].empty:
        log.warning(f"The regressions need forecasts of at least {MIN_STOCKS} stocks.")
    return Comparison(**result.tables, **skill)
