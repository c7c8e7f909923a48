"""The public functions that give a working group's catch options."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

import pandas as pd

from engine.stock import Stock
from yearclass.api.covariates import note_covariates
from yearclass.api.inputs import (
    Data,
    Methods,
    for_each,
    listed,
    load,
    method_keys,
    split_options,
    warn,
)
from yearclass.api.keywords import AdviceKeywords
from yearclass.api.signatures import spelled_out

if TYPE_CHECKING:
    from workspace.analyses.advice import AdviceResult


@spelled_out
def advice(
    data: Data,
    methods: Methods = None,
    *,
    table: str = "options",
    **keywords: Unpack[AdviceKeywords],
) -> pd.DataFrame:
    """Catch options for each stock under each recruitment method, not rounded.

    `ssb` is the advice year's, and `ssb_next` the following year's. Changes are in percent.
    Settings that are left out are those saved with the stock, if its file has any.

    Parameters:
        data: A path, several paths or a DataFrame.
        methods: Keys, as a list or joined by commas, or "all". By default the group's assumption
            and blend, or for a file of forecast inputs, the recruitment that it gives.
        table: options, assumptions, methods, year_classes or f_steps.
    """
    return advice_tables(data, methods, tables=[table], **keywords)[table]


@spelled_out
def advice_tables(
    data: Data,
    methods: Methods = None,
    *,
    tables: Iterable[str] | None = None,
    **keywords: Unpack[AdviceKeywords],
) -> dict[str, pd.DataFrame]:
    """Several tables of the same catch options, by name.

    Parameters:
        data: A path, several paths or a DataFrame.
        methods: As for `advice`.
        tables: Any that `advice` can give. By default all.
    """
    names = table_names(tables)
    return joined(advice_results(data, methods, keywords), names)


def table_names(tables: Iterable[str] | None) -> list[str]:
    """Those named, or all. One that there is not is refused."""
    from workspace.analyses.advice import TABLES
    from workspace.analyses.projection import require_tables

    names = list(TABLES) if tables is None else [str(name) for name in listed(tables)]
    require_tables(names, tuple(TABLES))
    return names


def joined(results: Iterable["AdviceResult"], names: Iterable[str]) -> dict[str, pd.DataFrame]:
    """Each table, for all the stocks."""
    return {
        name: pd.concat([each.tables[name] for each in results], ignore_index=True)
        for name in names
    }


def advice_results(
    data: Data, methods: Methods, keywords: Mapping[str, Any]
) -> list["AdviceResult"]:
    """Each stock's result, with its findings and cautions logged."""
    from engine.advice.remembered import settings_for
    from engine.advice.settings import UNUSED, AdviceSettings
    from engine.forecasters.selection import require_read
    from workspace.analyses import advice
    from workspace.start_numbers import parse_numbers, read_file

    given = {name: value for name, value in keywords.items() if value is not None}
    if "bootstrap" in given:
        given["start_numbers"] = parse_numbers(read_file(Path(given.pop("bootstrap"))))
    own = {
        name: given.pop(name)
        for name in AdviceSettings.model_fields.keys() - UNUSED
        if name in given
    }
    method_settings, rest = split_options(given)
    own.setdefault("method_settings", method_settings)
    keys = None if methods is None else method_keys(methods)

    def analyse(stock: Stock) -> "AdviceResult":
        settings = settings_for(stock, own)
        require_read(keys or advice.default_methods(stock), settings.method_settings)
        result = advice.run(stock, settings, keys)
        lines = (*result.cautions, *result.unreached, *result.findings)
        warn(f"{stock.name}: {line}" for line in lines)
        return result

    stocks = load(data, rest)
    results = for_each(stocks, analyse)
    note_covariates(stocks, keys or (), results[0].terms.settings.method_settings)
    return results
