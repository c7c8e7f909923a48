"""Forecasts of one stock's recruitment, by several methods."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from engine.forecast import (
    OK,
    Forecast,
    ForecastSettings,
    draws_table,
    fit_table,
    forecast,
    forecast_table,
)
from engine.forecast_findings import failed_fits, forecast_finding
from engine.forecasters.registry import DEFAULT_METHODS, METHODS
from engine.forecasters.selection import for_the_future
from engine.stock import Stock
from workspace.analyses.lazy_tables import LazyTables


@dataclass(frozen=True, eq=False)
class ForecastResult:
    """Each method's draws, in the order asked for."""

    stock: Stock
    settings: ForecastSettings
    forecasts: tuple[Forecast, ...]

    @property
    def made(self) -> list[Forecast]:
        """The forecasts of the methods that could be fitted."""
        return [each for each in self.forecasts if each.status == OK]

    @cached_property
    def tables(self) -> Mapping[str, pd.DataFrame]:
        """The `forecast` by year, what each method `fits`, and all the `draws`."""
        forecasts = self.forecasts
        return LazyTables(
            {
                "forecast": lambda: forecast_table(forecasts),
                "fits": lambda: fit_table(forecasts),
                "draws": lambda: draws_table(forecasts),
            }
        )

    @property
    def findings(self) -> tuple[str, ...]:
        """The first method's forecast for next year, then its range and the others'."""
        return forecast_finding(self.stock, self.tables["forecast"])

    @property
    def cautions(self) -> tuple[str, ...]:
        """The methods that could not be fitted, and the doubtful fits."""
        named = (f"{self.stock.name}: {each}" for each in self.doubts)
        return (*failed_fits(self.tables["fits"]), *named)

    @property
    def doubts(self) -> list[str]:
        """What methods say against their own fits."""
        return [f"{each.method.label}: {each.caution}" for each in self.made if each.caution]


def default_methods(stock: Stock) -> list[str]:
    """Those of the usual methods that the stock has the data for. Returns by age come first."""
    return [key for key in ("sibling", *DEFAULT_METHODS) if METHODS[key].applies_to(stock)]


def run(stock: Stock, settings: ForecastSettings, methods: Iterable[str]) -> ForecastResult:
    """Forecast from the last estimated recruitment."""
    chosen = for_the_future(stock, methods, settings.method_settings)
    made = (forecast(stock, method, settings) for method in chosen)
    return ForecastResult(stock, settings, tuple(made))
