"""The public functions. Each is one command of the command line, and returns its table.

`data` is a path, several paths or a DataFrame. `options` are the command's other flags, with
underscores: `stock="pop_goa"`, `recruitment_age=2`. Warnings go to the `yearclass` logger, and a
mistake in the input raises `InputError`. The science is imported on first use, so that reading a
file or asking for help does not wait for it.
"""

from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass
from typing import Any

import pandas as pd

from engine.errors import InputError
from engine.forecast import OK, ForecastSettings, forecast_table
from engine.forecast import forecast as forecast_stock
from engine.series import series_table
from workspace import library
from yearclass.covariates import note_covariates
from yearclass.inputs import (
    Data,
    Methods,
    for_each,
    listed,
    load,
    log,
    method_keys,
    note_pairing,
    require_jobs,
    split_options,
)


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


def read(data: Data, *, vintages: bool = False, **options: Any) -> pd.DataFrame:
    """What was understood, with years as in the file. `vintages` adds earlier assessments."""
    stocks = load(data, options, report_blocking=True)
    note_pairing(stocks)
    if vintages:
        stocks = [each for stock in stocks for each in (*stock.vintages, stock)]
    return series_table(stocks)


def import_stocks(data: Data, *, replace: bool = False, **options: Any) -> pd.DataFrame:
    """Save stocks in the library. A name in use is numbered, unless `replace` is set."""
    stocks = load(data, options, report_blocking=True)
    note_pairing(stocks)
    imported = library.add(stocks, replace)
    for stock, result in zip(stocks, imported, strict=True):
        if result.outcome == "renamed":
            log.warning(
                f"{stock.name}: the library has other data under this name, so these were saved "
                f"as {result.name}. Use --replace to replace them."
            )
    table = pd.DataFrame(map(asdict, imported)).rename(columns={"name": "stock"})
    return table[["stock", "id", "outcome"]]


def diagnose(data: Data, *, regimes: str = "mean", **options: Any) -> pd.DataFrame:
    """Each stock's shape, driver and regime shifts in the "mean" or "mean_and_variance"."""
    from engine import diagnosis
    from engine.regimes import Change

    if regimes not in tuple(Change):
        raise InputError(f"Regimes: should be {' or '.join(Change)}, not {regimes!r}.")
    stocks = load(data, options)
    diagnoses = for_each(stocks, lambda stock: diagnosis.diagnose(stock, Change(regimes)))
    note_pairing(stocks)
    for each in diagnoses:
        if each.status != OK:
            log.warning(f"{each.stock}: no shape or driver: {each.status}.")
    return diagnosis.diagnosis_table(diagnoses)


def forecast(
    data: Data,
    methods: Methods = None,
    *,
    years: int = 10,
    draws: int = 1000,
    seed: int = 1,
    **options: Any,
) -> pd.DataFrame:
    """The mean and quantiles of recruitment in each year after the last estimated one."""
    from engine.forecasters.registry import methods_for

    keys = method_keys(methods)
    method_settings, options = split_options(options)
    settings = ForecastSettings(
        years=years, draws=draws, seed=seed, method_settings=method_settings
    )
    stocks = load(data, options)
    tables = for_each(
        stocks,
        lambda stock: forecast_table(
            [forecast_stock(stock, method, settings) for method in methods_for(stock, keys)]
        ),
    )
    note_pairing(stocks)
    note_covariates(stocks, keys, method_settings)
    table = pd.concat(tables, ignore_index=True)
    _warn_of_failures(table)
    return table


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
    progress: Callable[[int, int], None] = lambda _done, _total: None,
    **options: Any,
) -> Backtest:
    """Forecast the past from every origin and score it. `progress` is told of finished units."""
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
    method_settings, options = split_options(options)
    settings = BacktestSettings(
        horizons=listed(horizons),
        min_train=min_train,
        window=window,
        vintages=vintages,
        draws=draws,
        seed=seed,
        method_settings=method_settings,
    )
    stocks = load(data, options)
    outcome = run_backtest(
        stocks, keys, settings, jobs, cache, lambda now: progress(now.done, now.total)
    )
    note_pairing(stocks)
    note_covariates(stocks, keys, method_settings, hindsight=True)
    for reason in outcome.left_out:
        log.warning(reason)
    _warn_of_failures(outcome.forecasts)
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


def serve(host: str = "127.0.0.1", port: int = 8050) -> None:
    """Serve the dashboard until interrupted."""
    from server.listen import listen

    listen(host, port)


def _warn_of_failures(table: pd.DataFrame) -> None:
    failed = table[table["status"] != OK].drop_duplicates(["stock", "method"])
    for row in failed.itertuples():
        log.warning(f"{row.stock}: {row.method} failed: {row.status}.")
