"""Forecasts of recruitment."""

from typing import Unpack

import pandas as pd

from engine.errors import InputError
from engine.forecast import ForecastSettings
from engine.stock import Stock
from yearclass.api.covariates import note_covariates
from yearclass.api.inputs import (
    Data,
    Methods,
    for_each,
    load,
    method_keys,
    note_pairing,
    split_options,
    warn,
)
from yearclass.api.keywords import MethodKeywords
from yearclass.api.signatures import spelled_out


@spelled_out
def forecast(
    data: Data,
    methods: Methods = None,
    *,
    years: int = 10,
    draws: int = 1000,
    seed: int = 1,
    table: str = "forecast",
    **options: Unpack[MethodKeywords],
) -> pd.DataFrame:
    """The mean and quantiles of recruitment in each year after the last estimated one.

    Parameters:
        data: A path, several paths or a DataFrame.
        methods: Keys, as a list or joined by commas, or "all". By default the usual seven.
        years: Years after the last estimate.
        draws: Paths simulated for each forecast.
        seed: The same seed gives the same result.
        table: "forecast"; or for salmon with returns by age, next year's "run" by sibling
            regression, or the "run_record" of such forecasts in past years.
    """
    from engine.forecasters.selection import require_read
    from workspace.analyses import salmon_run
    from workspace.analyses.forecast import run

    if table not in ("forecast", *salmon_run.TABLES):
        raise InputError(f"There is no table {table!r}. Choose forecast, run or run_record.")
    keys = method_keys(methods)
    method_settings, reading = split_options(options)
    settings = ForecastSettings(
        years=years, draws=draws, seed=seed, method_settings=method_settings
    )
    require_read(keys, method_settings)
    stocks = load(data, reading)
    if table in salmon_run.TABLES:
        runs = for_each(stocks, lambda stock: salmon_run.run(stock, settings).tables[table])
        return pd.concat(runs, ignore_index=True)

    def tabulated(stock: Stock) -> pd.DataFrame:
        # Only the table is kept, as the draws of many stocks would fill the memory.
        result = run(stock, settings, keys)
        warn(result.cautions)
        return result.tables["forecast"]

    tables = for_each(stocks, tabulated)
    note_pairing(stocks)
    note_covariates(stocks, keys, method_settings)
    return pd.concat(tables, ignore_index=True)
