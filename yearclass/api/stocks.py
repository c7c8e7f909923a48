"""Read stocks, and save them in the library."""

from dataclasses import asdict
from typing import Any, Literal, Unpack

import pandas as pd

from engine.assumption import Assumption, RuleSettings
from engine.errors import InputError
from engine.series import series_table
from workspace import library
from yearclass.api.inputs import (
    Data,
    load,
    log,
    note_pairing,
)
from yearclass.api.keywords import DataKeywords, ImportKeywords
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
    data: Data,
    *,
    replace: bool = False,
    assumption: Literal["fixed", "geomean", "resample"] | None = None,
    **options: Unpack[ImportKeywords],
) -> pd.DataFrame:
    """Save stocks in the library.

    Parameters:
        data: A path, several paths or a DataFrame.
        replace: Replace a stock of the same name. Otherwise a name in use is numbered.
        assumption: The rule that the stock's working group uses for future recruitment. It is
            saved with the stock, and every page then shows it first.
    """
    from engine.assumption_findings import assuming, described

    reading: dict[str, Any] = dict(options)
    rule = RuleSettings(
        **{name: reading.pop(name) for name in RuleSettings.model_fields if name in reading}
    ).rule_settings()
    if rule and not assumption:
        flag = next(iter(rule)).replace("_", "-")
        raise InputError(f"--{flag} needs --assumption: fixed, geomean or resample.")
    own = Assumption(method=assumption, **rule) if assumption else None
    stocks = load(data, reading, report_blocking=True)
    if own:
        if own.recruitment_values and len(stocks) > 1:
            raise InputError("Recruitment values are for one stock. Choose it with --stock.")
        stocks = [assuming(stock, own) for stock in stocks]
        for stock in stocks:
            log.warning(f"{stock.name}: the group's assumption. {described(stock)}")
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
