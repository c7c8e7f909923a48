"""What drives a stock."""

from typing import Unpack

import pandas as pd

from engine.errors import InputError
from engine.forecast import OK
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
def diagnose(data: Data, *, regimes: str = "mean", **options: Unpack[DataKeywords]) -> pd.DataFrame:
    """Each stock's shape, driver and regime shifts.

    Parameters:
        data: A path, several paths or a DataFrame.
        regimes: Look for shifts in the "mean" or in the "mean_and_variance".
    """
    from engine import diagnosis
    from engine.regimes.boxes import Change

    if regimes not in tuple(Change):
        raise InputError(f"Regimes: should be {' or '.join(Change)}, not {regimes!r}.")
    stocks = load(data, options)
    diagnoses = for_each(stocks, lambda stock: diagnosis.diagnose(stock, Change(regimes)))
    note_pairing(stocks)
    for each in diagnoses:
        if each.status != OK:
            log.warning(f"{each.stock}: no shape or driver: {each.status}.")
    return diagnosis.diagnosis_table(diagnoses)
