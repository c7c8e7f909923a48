"""The public function behind `yearclass covariates`, and the warnings that others share."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Unpack

import pandas as pd

from engine.checks import require_analysable
from engine.covariates.attaching import on_offer, with_covariates
from engine.covariates.coverage import coverage_table, values_table
from engine.forecasters.settings import MethodSettings
from engine.stock import Stock
from workspace.readers.collector import some_of
from yearclass.api.inputs import Data, for_each, load, log, note_pairing, split_options
from yearclass.api.keywords import MethodKeywords
from yearclass.api.signatures import spelled_out


@dataclass(frozen=True)
class Covariates:
    """Stocks' covariates. Only `coverage` and `values` come before any fit.

    docs/covariates.md lists the columns. A stock that cannot be fitted is a warning, and no rows.
    """

    coverage: pd.DataFrame
    values: pd.DataFrame
    _stocks: Sequence[Stock]
    _settings: MethodSettings

    @cached_property
    def _fitted(self) -> dict[str, pd.DataFrame]:
        from engine.covariates.tables import FIT_TABLES, fit_tables

        found: dict[str, list[pd.DataFrame]] = {name: [] for name in FIT_TABLES}
        for stock in self._stocks:
            tables, failures = fit_tables(stock, self._settings)
            for name, table in tables.items():
                found[name].append(table)
            for failure in failures:
                log.warning(f"{stock.name}: {failure}.")
        return {
            name: pd.concat(tables, ignore_index=True) if tables else pd.DataFrame({"stock": []})
            for name, tables in found.items()
        }

    def tables(self) -> dict[str, pd.DataFrame]:
        """Also the ensemble's models, variables, effects and weights, and the ricker effects."""
        return {"coverage": self.coverage, "values": self.values, **self._fitted}


@spelled_out
def covariates(data: Data, **options: Unpack[MethodKeywords]) -> Covariates:
    """Each stock's covariates as a model would see them, with those that at-age data can give.

    Parameters:
        data: A path, several paths or a DataFrame.
    """
    settings, reading = split_options(options)

    def offered(stock: Stock) -> Stock:
        require_analysable(stock)
        return with_covariates(stock, on_offer(stock))

    stocks = for_each(load(data, reading), offered)
    note_pairing(stocks)
    note_covariates(stocks, ["gam_ensemble"], settings)
    coverage, values = (
        pd.concat(map(table, stocks), ignore_index=True) for table in (coverage_table, values_table)
    )
    return Covariates(coverage, values, stocks, settings)


def note_covariates(
    stocks: Sequence[Stock],
    methods: Iterable[str],
    settings: MethodSettings,
    hindsight: bool = False,
) -> None:
    """If the methods draw on covariates, warn of what is amiss, and in a backtest of hindsight."""
    from engine.covariates.cautions import HINDSIGHT, cautions, uses_covariates

    methods = list(methods)
    using = [stock for stock in stocks if uses_covariates([stock], methods)]
    subjects: dict[str, list[str]] = {}
    for stock in using:
        for caution in cautions(stock, settings, methods):
            subjects.setdefault(caution, []).append(stock.name)
    for caution, names in subjects.items():
        log.warning(f"{some_of(names)}: {caution}")
    if using and hindsight:
        log.warning(HINDSIGHT)
