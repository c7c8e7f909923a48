"""Forecasts of the past, scored."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Unpack

import pandas as pd

from yearclass.api.covariates import note_covariates
from yearclass.api.forecast import warn_of_failures
from yearclass.api.inputs import (
    Data,
    Methods,
    Progress,
    listed,
    load,
    log,
    method_keys,
    no_progress,
    note_pairing,
    require_jobs,
    split_options,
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
    window: str = "expanding",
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
    from engine.backtest.leaderboard import leaderboard
    from engine.backtest.recommendation import recommend
    from engine.backtest.settings import BacktestSettings
    from engine.backtest.summary import summarise
    from engine.backtest.trials import vintage_table
    from engine.forecasters.registry import ALL
    from workspace.backtests import run_backtest

    require_jobs(jobs)
    keys = method_keys(methods)
    if reference and method_keys(reference)[0] not in keys and ALL not in keys:
        keys = (*keys, reference)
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
    stocks = load(data, reading)
    outcome = run_backtest(
        stocks, keys, settings, jobs, cache, lambda now: progress(now.done, now.total)
    )
    note_pairing(stocks)
    note_covariates(stocks, keys, method_settings, hindsight=True)
    for reason in outcome.left_out:
        log.warning(reason)
    warn_of_failures(outcome.forecasts)
    board = leaderboard(outcome.forecasts, reference)
    advice = [recommend(board, horizon) for horizon in board["horizon"].unique().tolist()]
    published = [vintage_table(stock, settings) for stock in stocks if vintages and stock.vintages]
    return Backtest(
        outcome.forecasts,
        summarise(outcome.forecasts),
        board,
        tuple(f"{each.finding} {each.reasons}" for each in advice),
        pd.concat(published, ignore_index=True) if published else None,
    )
