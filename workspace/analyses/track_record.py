"""One row of the value analysis in full: its record, how it compares, and its outlook."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from engine.covariates.cautions import HINDSIGHT, uses_covariates
from engine.errors import InputError
from engine.forecast import Forecast, ForecastSettings, forecast
from engine.forecasters.registry import METHODS
from engine.stock import Stock
from engine.value import findings
from engine.value.outlook import outlook_table
from engine.value.portfolio import portfolio_forecast
from engine.value.settings import Stakes, ValueSettings
from engine.value.total import Portfolio
from workspace.analyses.backtest import BacktestResult
from workspace.analyses.value import ValueResult, portfolio_forecasts

OUTLOOK_YEARS = 5


@dataclass(frozen=True, eq=False)
class TrackRecord:
    """One of a backtest's stocks, or the sum of several, by one method at one horizon."""

    backtest: BacktestResult
    members: Sequence[Stock]
    method: str
    horizon: int
    settings: ValueSettings

    @cached_property
    def portfolio(self) -> Portfolio | None:
        """The sum of the members, if there are several."""
        return Portfolio.of(self.members) if len(self.members) > 1 else None

    @property
    def stock(self) -> Stock:
        """What is judged."""
        return self.portfolio.total if self.portfolio else self.members[0]

    @property
    def name(self) -> str:
        """The stock, or the stocks that are added up."""
        return " + ".join(stock.name for stock in self.members)

    @cached_property
    def tables(self) -> Mapping[str, pd.DataFrame]:
        """The value analysis's tables, for this record alone."""
        return self._judged(self._at_horizon).tables

    @property
    def findings(self) -> tuple[str, ...]:
        """The hit rate against guessing, then the errors. None where every forecast failed."""
        skill = self.tables["skill"].iloc[0]
        return findings.skill_finding(skill, self.settings) if skill["n"] else ()

    @property
    def cautions(self) -> tuple[str, ...]:
        """Failed forecasts, and what makes the record look better than it is."""
        lines = findings.missing_years(self.tables["forecasts"])
        if self.portfolio:
            lines += self.portfolio.notes
        if uses_covariates(self.members, [self.method]):
            lines.append(HINDSIGHT)
        if not self.backtest.settings.vintages:
            lines.append(findings.REVISED)
        return tuple(lines)

    def verdict(self, stakes: Stakes) -> str:
        """Whether following the forecast would have paid, in one sentence."""
        return str(self._judged(self._at_horizon, stakes).tables["decisions"]["verdict"].iloc[0])

    def by_method(self) -> pd.DataFrame:
        """The stock's skill by every method of the backtest, at this horizon."""
        return self._skill(self._rows(stock=self.stock.name, horizon=self.horizon))

    def by_horizon(self) -> pd.DataFrame:
        """The method's skill at every horizon of the backtest."""
        return self._skill(self._every_horizon).sort_values("horizon")

    def by_stock(self) -> pd.DataFrame:
        """The method's skill on every stock of the backtest, and then on the portfolio."""
        table = self._skill(self._rows(method=self.method, horizon=self.horizon))
        if self.portfolio:
            return pd.concat([table, self.tables["skill"]], ignore_index=True)
        return table

    def outlook(self) -> pd.DataFrame:
        """The live forecast, from the same data and settings as the track record."""
        return outlook_table(self.stock, self._forecast())

    @cached_property
    def _every_horizon(self) -> pd.DataFrame:
        if self.portfolio:
            return portfolio_forecasts(self.portfolio, self.backtest.settings, [self.method])
        return self._rows(stock=self.stock.name, method=self.method)

    @property
    def _at_horizon(self) -> pd.DataFrame:
        rows = self._every_horizon[self._every_horizon["horizon"] == self.horizon]
        if rows.empty:
            label = METHODS[self.method].label
            raise InputError(f"{self.stock.name} has no forecast by {label} this far ahead.")
        return rows

    def _forecast(self) -> Forecast:
        design = self.backtest.settings
        settings = ForecastSettings(
            years=max(OUTLOOK_YEARS, self.horizon),
            draws=design.draws,
            seed=design.seed,
            method_settings=design.method_settings,
        )
        if self.portfolio:
            past = self._rows(method=self.method)
            return portfolio_forecast(self.portfolio, METHODS[self.method], settings, past)
        return forecast(self.stock, METHODS[self.method], settings)

    def _rows(self, **wanted: object) -> pd.DataFrame:
        rows = self.backtest.forecasts
        for column, value in wanted.items():
            rows = rows[rows[column] == value]
        return rows

    def _judged(self, rows: pd.DataFrame, stakes: Stakes | None = None) -> ValueResult:
        return ValueResult(rows, self.settings, self.backtest.settings.seed, stakes)

    def _skill(self, rows: pd.DataFrame) -> pd.DataFrame:
        return self._judged(rows).tables["skill"]
