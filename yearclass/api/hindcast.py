"""Forecasts of past SSB, scored."""

from collections.abc import Callable, Iterable
from typing import Any

import pandas as pd

from yearclass.api.covariates import note_covariates
from yearclass.api.inputs import (
    Data,
    Methods,
    listed,
    load,
    log,
    method_keys,
    require_jobs,
    split_options,
)

Tables = dict[str, pd.DataFrame]


def hindcast(
    data: Data,
    methods: Methods = None,
    *,
    horizons: str | int | Iterable[int] = (3, 5, 10),
    starts: str | int | Iterable[int] = (10, 20),
    jobs: int | None = None,
    cache: bool = True,
    progress: Callable[[int, int], None] = lambda _done, _total: None,
    **options: Any,
) -> Tables:
    """Forecast past SSB with the known catches. `starts` are years before the end, or "all".

    The tables are `forecasts`, `ranking`, `by_stock`, `sensitivity` and `drivers`.
    """
    from engine.hindcast import findings, summary
    from engine.hindcast.settings import HindcastSettings
    from workspace.hindcasts import run_hindcast

    require_jobs(jobs)
    keys = method_keys(methods)
    design: dict[str, Any] = {
        name: options.pop(name)
        for name in ("min_train", "process_error", "draws", "seed")
        if name in options
    }
    design |= {"every_year": True} if listed(starts) == ["all"] else {"starts": listed(starts)}
    design["pool_by_horizon"] = "pool_years" not in options
    method_settings, options = split_options(options)
    settings = HindcastSettings(
        horizons=listed(horizons), method_settings=method_settings, **design
    )
    stocks = load(data, options)
    outcome = run_hindcast(
        stocks, keys, settings, jobs, cache, lambda now: progress(now.done, now.total)
    )
    note_covariates(stocks, keys, method_settings, hindsight=True)
    tables = summary.tables(outcome.forecasts)
    board = tables["ranking"]
    for reason in outcome.left_out:
        log.warning(reason)
    for row in board[board["failed"] > 0].drop_duplicates("method").itertuples():
        log.warning(f"{row.method} failed {row.failed} times at {row.horizon} years: {row.reason}.")
    for horizon in board["horizon"].unique().tolist():
        log.warning(" ".join(findings.finding(board, tables["sensitivity"], horizon)))
    return tables
