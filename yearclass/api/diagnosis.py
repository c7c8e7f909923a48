"""What drives a stock."""

from typing import Literal, Unpack

import pandas as pd

from engine.regimes.settings import DiagnosisSettings
from yearclass.api.inputs import (
    Data,
    for_each,
    load,
    log,
    note_pairing,
)
from yearclass.api.keywords import DataKeywords
from yearclass.api.signatures import spelled_out


@spelled_out
def diagnose(
    data: Data,
    *,
    regimes: Literal["mean", "mean_and_variance"] = "mean",
    **options: Unpack[DataKeywords],
) -> pd.DataFrame:
    """Each stock's shape, driver and regime shifts.

    Parameters:
        data: A path, several paths or a DataFrame.
        regimes: Look for shifts in the "mean" or in the "mean_and_variance".
    """
    from engine.diagnosis import diagnosis_table
    from workspace.analyses import diagnosis

    settings = DiagnosisSettings(regimes=regimes)
    stocks = load(data, options)
    results = for_each(stocks, lambda stock: diagnosis.run(stock, settings))
    note_pairing(stocks)
    for each in results:
        for caution in each.cautions:
            log.warning(f"{each.stock.name}: {caution}")
    return diagnosis_table([each.diagnosis for each in results])
