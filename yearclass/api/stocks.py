"""Read stocks, and save them in the library."""

from dataclasses import asdict
from typing import Unpack

import pandas as pd

from engine.series import series_table
from workspace import library
from yearclass.api.inputs import (
    Data,
    load,
    log,
    note_pairing,
)
from yearclass.api.keywords import DataKeywords
from yearclass.api.signatures import spelled_out


@spelled_out
def read(data: Data, *, vintages: bool = False, **options: Unpack[DataKeywords]) -> pd.DataFrame:
    """What was understood, with years as in the file.

    Parameters:
        data: A path, several paths or a DataFrame.
        vintages: Add earlier assessments.
    """
    stocks = load(data, options, report_blocking=True)
    note_pairing(stocks)
    if vintages:
        stocks = [each for stock in stocks for each in (*stock.vintages, stock)]
    return series_table(stocks)


@spelled_out
def import_stocks(
    data: Data, *, replace: bool = False, **options: Unpack[DataKeywords]
) -> pd.DataFrame:
    """Save stocks in the library.

    Parameters:
        data: A path, several paths or a DataFrame.
        replace: Replace a stock of the same name. Otherwise a name in use is numbered.
    """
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
