"""Portfolio backtests, cached like any other unit."""

from collections.abc import Sequence

import pandas as pd

from engine.backtest.settings import BacktestSettings
from engine.forecasters.registry import METHODS
from engine.stock import Stock
from engine.value.portfolio import portfolio_backtest
from engine.value.total import Portfolio
from workspace.units import Unit, compute_units


class PortfolioUnit(Unit):
    """One method on the sum of some stocks."""

    stocks: tuple[Stock, ...]
    method: str
    settings: BacktestSettings

    def compute(self) -> pd.DataFrame:
        """A row per origin and horizon."""
        return portfolio_backtest(Portfolio.of(self.stocks), METHODS[self.method], self.settings)


def run_portfolio(
    portfolio: Portfolio,
    methods: Sequence[str],
    settings: BacktestSettings,
    jobs: int | None = None,
    use_cache: bool = True,
) -> pd.DataFrame:
    """The portfolio's forecasts by each method."""
    units = [
        PortfolioUnit(
            stocks=portfolio.members,
            method=key,
            settings=settings.replace(
                method_settings=METHODS[key].own_settings(settings.method_settings)
            ),
        )
        for key in methods
    ]
    return compute_units(units, jobs, use_cache)
