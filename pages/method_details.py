"""What the Forecast page adds for the methods that can explain themselves."""

from collections.abc import Sequence
from typing import Any

from engine.forecast import Forecast, ForecastSettings
from engine.stock import Stock


def sections(stock: Stock, forecasts: Sequence[Forecast], settings: ForecastSettings) -> list[Any]:
    return []
