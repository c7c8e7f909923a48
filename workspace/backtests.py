"""A backtest as units of one stock and one method."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from engine.backtest.settings import BacktestSettings
from engine.backtest.trials import trials
from engine.backtest.unit import backtest_unit
from engine.errors import InputError
from engine.forecasters.registry import METHODS, methods_for
from engine.stock import Stock
from workspace.units import OnProgress, Unit, compute_units


class BacktestUnit(Unit):
    """`settings` hold only the method's own, so that changing another's leaves it cached."""

    stock: Stock
    method: str
    settings: BacktestSettings

    def compute(self) -> pd.DataFrame:
        """A row per origin and horizon."""
        return backtest_unit(self.stock, METHODS[self.method], self.settings)


@dataclass(frozen=True)
class ScoredForecasts:
    """Every scored forecast, and why each stock that was left out could not be tested."""

    forecasts: pd.DataFrame
    left_out: tuple[str, ...]


def run_backtest(
    stocks: Sequence[Stock],
    methods: Sequence[str],
    settings: BacktestSettings,
    jobs: int | None = None,
    use_cache: bool = True,
    on_progress: OnProgress = lambda _progress: None,
) -> ScoredForecasts:
    """Backtest every method on every stock, as `compute_units` does."""
    own = {
        key: settings.replace(method_settings=method.own_settings(settings.method_settings))
        for key, method in METHODS.items()
    }
    units, left_out = [], []
    for stock in stocks:
        keys = [method.key for method in methods_for(stock, methods)]
        try:
            trials(stock, settings)
        except InputError as error:
            left_out.append(str(error))
        else:
            units += [BacktestUnit(stock=stock, method=key, settings=own[key]) for key in keys]
    if not units:
        others = (
            f" The other {len(left_out) - 1} cannot be tested either." if len(left_out) > 1 else ""
        )
        raise InputError(left_out[0] + others if left_out else "Choose at least one stock.")
    return ScoredForecasts(compute_units(units, jobs, use_cache, on_progress), tuple(left_out))
