"""Forecasts of the past, scored."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, Unpack

import pandas as pd

from yearclass.api.covariates import note_covariates
from yearclass.api.inputs import (
    Data,
    Methods,
    Progress,
    listed,
    load,
    method_keys,
    no_progress,
    note_pairing,
    require_jobs,
    split_options,
    warn,
)
from yearclass.api.keywords import MethodKeywords
from yearclass.api.signatures import spelled_out


@dataclass(frozen=True)
class Backtest:
    """Every scored forecast, their means by stock, the ranking, and what it advises.

    `vintages` says which earlier assessments were scored, in a backtest that trains on them.
    """

    forecasts: pd.DataFrame
    summary: pd.DataFrame
    leaderboard: pd.DataFrame
    recommendations: tuple[str, ...]
    vintages: pd.DataFrame | None = None

    def tables(self) -> dict[str, pd.DataFrame]:
        """The tables by name."""
        return {name: each for name, each in vars(self).items() if isinstance(each, pd.DataFrame)}


@spelled_out
def backtest(
    data: Data,
    methods: Methods = None,
    *,
    horizons: str | int | Iterable[int] = (1, 5),
    min_train: int = 20,
    window: Literal["expanding", "sliding"] = "expanding",
    vintages: bool = False,
    reference: str | None = None,
    draws: int = 1000,
    seed: int = 1,
    jobs: int | None = None,
    cache: bool = True,
    progress: Progress = no_progress,
    **options: Unpack[MethodKeywords],
) -> Backtest:
    """Forecast the past from every origin and score it.

    Parameters:
        data: A path, several paths or a DataFrame.
        methods: Keys, as a list or joined by commas, or "all". By default the usual seven.
        horizons: Years ahead: one number, a list, or text with commas.
        min_train: Years in the first training window.
        window: "expanding" trains on all earlier years, and "sliding" keeps the first length.
        vintages: Train on each earlier assessment as it was published.
        reference: The method that skill is measured against.
        draws: Paths simulated for each forecast.
        seed: The same seed gives the same result.
        jobs: Workers; by default, as many as help. Results do not depend on it.
        cache: Reuse and keep finished units.
        progress: Called with the units done and the units in all.
    """
    from engine.backtest.settings import BacktestSettings
    from engine.forecasters.selection import require_read
    from workspace.analyses.backtest import run

    require_jobs(jobs)
    keys = method_keys(methods)
    method_settings, reading = split_options(options)
    settings = BacktestSettings(
        horizons=listed(horizons),
        min_train=min_train,
        window=window,
        vintages=vintages,
        draws=draws,
        seed=seed,
        method_settings=method_settings,
    )
    require_read([*keys, reference] if reference else keys, method_settings)
    stocks = load(data, reading)
    result = run(
        stocks, settings, keys, jobs, cache, lambda now: progress(now.done, now.total), reference
    )
    note_pairing(stocks)
    note_covariates(stocks, result.methods, method_settings, hindsight=True)
    warn(result.cautions)
    return Backtest(**result.tables, recommendations=result.findings)
