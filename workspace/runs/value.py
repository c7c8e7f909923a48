"""The skill, value and outlook of one method in a finished backtest."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import pandas as pd

from engine.backtest.settings import BacktestSettings
from engine.errors import InputError
from engine.forecast import Forecast, ForecastSettings, forecast
from engine.forecasters.registry import METHODS
from engine.stock import Stock
from engine.value.outlook import outlook_table
from engine.value.portfolio import portfolio_forecast
from engine.value.settings import ValueSettings
from engine.value.skill import skill_table, with_calls
from engine.value.total import Portfolio
from workspace.portfolios import run_portfolio
from workspace.runs import backtest, store

OUTLOOK_YEARS = 5


@lru_cache(maxsize=2)
def forecasts_of(run: store.Run) -> pd.DataFrame:
    """The run's scored forecasts, kept for the next view of it."""
    return backtest.forecasts_of(run)


@dataclass(frozen=True)
class TrackRecord:
    """One of a run's stocks, or the sum of several, by one method at one horizon."""

    run: store.Run
    stock_ids: Sequence[str]
    method: str
    horizon: int
    settings: ValueSettings

    @cached_property
    def design(self) -> BacktestSettings:
        """The run's settings."""
        return backtest.request_of(self.run).settings

    @cached_property
    def members(self) -> list[Stock]:
        """The stocks as they were when the run was made."""
        return [store.snapshot(self.run.id, stock_id)[0] for stock_id in self.stock_ids]

    @cached_property
    def portfolio(self) -> Portfolio | None:
        """Their sum, if there are several."""
        return Portfolio.of(self.members) if len(self.members) > 1 else None

    @property
    def stock(self) -> Stock:
        """What is judged."""
        return self.portfolio.total if self.portfolio else self.members[0]

    @cached_property
    def calls(self) -> pd.DataFrame:
        """The forecasts judged, with their calls and outcomes."""
        rows = self._own[self._own["horizon"] == self.horizon]
        if rows.empty:
            label = METHODS[self.method].label
            raise InputError(f"{self.stock.name} has no forecast by {label} this far ahead.")
        return with_calls(rows, self.settings)

    @cached_property
    def skill(self) -> pd.DataFrame:
        """One row."""
        return skill_table(self.calls, self.settings)

    def by_method(self) -> pd.DataFrame:
        """The stock's skill by every method of the run, at this horizon."""
        return self._skill(self._rows(stock=self.stock.name, horizon=self.horizon))

    def by_horizon(self) -> pd.DataFrame:
        """The method's skill at every horizon of the run."""
        return self._skill(self._own).sort_values("horizon")

    def by_stock(self) -> pd.DataFrame:
        """The method's skill on every stock of the run, and then on the portfolio."""
        table = self._skill(self._rows(method=self.method, horizon=self.horizon))
        return pd.concat([table, self.skill], ignore_index=True) if self.portfolio else table

    def outlook(self) -> pd.DataFrame:
        """The live forecast, from the same data and settings as the track record."""
        return outlook_table(self.stock, self._forecast())

    @cached_property
    def _own(self) -> pd.DataFrame:
        if self.portfolio:
            return run_portfolio(self.portfolio, [self.method], self.design)
        return self._rows(stock=self.stock.name, method=self.method)

    def _forecast(self) -> Forecast:
        shared = {name: getattr(self.design, name) for name in ("draws", "seed", "method_settings")}
        settings = ForecastSettings(years=max(OUTLOOK_YEARS, self.horizon), **shared)
        if self.portfolio:
            past = self._rows(method=self.method)
            return portfolio_forecast(self.portfolio, METHODS[self.method], settings, past)
        return forecast(self.stock, METHODS[self.method], settings)

    def _rows(self, **wanted: object) -> pd.DataFrame:
        rows = forecasts_of(self.run)
        for column, value in wanted.items():
            rows = rows[rows[column] == value]
        return rows

    def _skill(self, rows: pd.DataFrame) -> pd.DataFrame:
        return skill_table(with_calls(rows, self.settings), self.settings)
