"""The public function behind `yearclass covariates`, and the warnings that others share."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Unpack

import pandas as pd

from engine.errors import FitError
from engine.forecasters.settings import MethodSettings
from engine.stock import Stock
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
        from workspace.analyses.covariates import ENSEMBLE_TABLES, run

        found: dict[str, list[pd.DataFrame]] = {name: [] for name in (*ENSEMBLE_TABLES, "ricker")}
        for stock in self._stocks:
            result = run(stock, self._settings)
            found["ricker"].append(result.tables["ricker"])
            try:
                ensemble = result.ensemble()
            except FitError as error:
                log.warning(f"{stock.name}: gam_ensemble failed: {error}.")
                continue
            for name, table in ensemble.tables.items():
                found[name].append(table)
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
    from workspace.analyses.covariates import run

    settings, reading = split_options(options)
    results = for_each(load(data, reading), lambda stock: run(stock, settings))
    stocks = [each.stock for each in results]
    note_pairing(stocks)
    note_covariates(stocks, ["gam_ensemble"], settings)
    coverage, values = (
        pd.concat([each.tables[name] for each in results], ignore_index=True)
        for name in ("coverage", "values")
    )
    return Covariates(coverage, values, stocks, settings)


def note_covariates(
    stocks: Sequence[Stock],
    methods: Iterable[str],
    settings: MethodSettings,
    hindsight: bool = False,
) -> None:
    """If the methods draw on covariates, warn of what is amiss, and in a backtest of hindsight."""
    from workspace.analyses.covariates import method_cautions

    for caution in method_cautions(stocks, methods, settings, hindsight):
        log.warning(caution)
