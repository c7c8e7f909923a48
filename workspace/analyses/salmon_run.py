"""Next year's run of a salmon stock, from its returns by age."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from engine.errors import FitError, InputError
from engine.forecast import Simulation
from engine.returns.run import record_table, run_findings, run_table
from engine.stock import Stock

TABLES = ("run", "run_record")


@dataclass(frozen=True, eq=False)
class RunResult:
    """The `run` by age, and the `run_record` of such forecasts in past years."""

    stock: Stock
    tables: Mapping[str, pd.DataFrame]
    cautions: tuple[str, ...] = ()

    @property
    def findings(self) -> tuple[str, ...]:
        """The run with its interval, then the backtest."""
        tables = self.tables
        return run_findings(tables["run"], tables["run_record"], self.stock.recruitment_unit)


def run(stock: Stock, settings: Simulation) -> RunResult:
    """Forecast the year after the last returns."""
    if stock.returns is None:
        raise InputError(f"{stock.name}: a forecast of the run needs returns by age.")
    try:
        forecast = run_table(stock.name, stock.returns, settings)
    except FitError as error:
        raise InputError(f"{stock.name}: a forecast of the run {error}.") from None
    record = record_table(stock.name, stock.returns, settings)
    return RunResult(stock, {"run": forecast, "run_record": record})
