"""Forecasts of past SSB, scored."""

from collections.abc import Iterable
from typing import Any, Unpack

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
    require_jobs,
    split_options,
    warn,
)
from yearclass.api.keywords import HindcastKeywords
from yearclass.api.signatures import spelled_out

Tables = dict[str, pd.DataFrame]


@spelled_out
def hindcast(
    data: Data,
    methods: Methods = None,
    *,
    horizons: str | int | Iterable[int] = (3, 5, 10),
    starts: str | int | Iterable[int] = (10, 20),
    min_train: int = 10,
    process_error: bool = True,
    pool_years: int | None = None,
    draws: int = 1000,
    seed: int = 1,
    jobs: int | None = None,
    cache: bool = True,
    progress: Progress = no_progress,
    **options: Unpack[HindcastKeywords],
) -> Tables:
    """Forecast past SSB with the known catches.

    The tables are `forecasts`, `ranking`, `by_stock`, `sensitivity` and `drivers`.

    Parameters:
        data: A path, several paths or a DataFrame.
        methods: Keys, as a list or joined by commas, or "all". By default the usual seven.
        horizons: Years ahead: one number, a list, or text with commas.
        starts: Years before the end at which forecasts start, or "all".
        min_train: The fewest estimated recruitments up to a start.
        process_error: Let cohorts survive as the assessment found.
        pool_years: How many of the latest recruitments make up the recent past. By default one more
            than the horizon.
        draws: Paths simulated for each forecast.
        seed: The same seed gives the same result.
        jobs: Workers; by default, as many as help. Results do not depend on it.
        cache: Reuse and keep finished units.
        progress: Called with the units done and the units in all.
    """
    from engine.forecasters.selection import require_read
    from engine.hindcast.settings import HindcastSettings
    from workspace.analyses.hindcast import run

    require_jobs(jobs)
    keys = method_keys(methods)
    design: dict[str, Any] = {"min_train": min_train, "process_error": process_error}
    design |= {"draws": draws, "seed": seed}
    design |= {"every_year": True} if listed(starts) == ["all"] else {"starts": listed(starts)}
    design["pool_by_horizon"] = pool_years is None
    pool = {} if pool_years is None else {"pool_years": pool_years}
    method_settings, reading = split_options({**options, **pool})
    settings = HindcastSettings(
        horizons=listed(horizons), method_settings=method_settings, **design
    )
    require_read(keys, method_settings)
    stocks = load(data, reading)
    result = run(stocks, settings, keys, jobs, cache, lambda now: progress(now.done, now.total))
    note_covariates(stocks, keys, method_settings, hindsight=True)
    warn([*result.cautions, *result.findings])
    return dict(result.tables)
