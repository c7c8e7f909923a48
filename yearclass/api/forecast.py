"""Forecasts of recruitment."""

from typing import Unpack

import pandas as pd

from engine.forecast import OK, ForecastSettings, forecast_table
from engine.forecast import forecast as forecast_stock
from yearclass.api.covariates import note_covariates
from yearclass.api.inputs import (
    Data,
    Methods,
    for_each,
    load,
    log,
    method_keys,
    note_pairing,
    split_options,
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
    **options: Unpack[MethodKeywords],
) -> pd.DataFrame:
    """The mean and quantiles of recruitment in each year after the last estimated one.

    Parameters:
        data: A path, several paths or a DataFrame.
        methods: Keys, as a list or joined by commas, or "all". By default the usual seven.
        years: Years after the last estimate.
        draws: Paths simulated for each forecast.
        seed: The same seed gives the same result.
    """
    from engine.forecasters.registry import methods_for

    keys = method_keys(methods)
    method_settings, reading = split_options(options)
    settings = ForecastSettings(
        years=years, draws=draws, seed=seed, method_settings=method_settings
    )
    stocks = load(data, reading)
    tables = for_each(
        stocks,
        lambda stock: forecast_table(
            [forecast_stock(stock, method, settings) for method in methods_for(stock, keys)]
        ),
    )
    note_pairing(stocks)
    note_covariates(stocks, keys, method_settings)
    table = pd.concat(tables, ignore_index=True)
    warn_of_failures(table)
    return table


def warn_of_failures(table: pd.DataFrame) -> None:
    failed = table[table["status"] != OK].drop_duplicates(["stock", "method"])
    for row in failed.itertuples():
        log.warning(f"{row.stock}: {row.method} failed: {row.status}.")
