"""What the Forecast page adds for the methods that can explain themselves."""

from collections.abc import Callable, Sequence
from typing import Any

from components.arma_details import arma_details
from components.blend_details import blend_details
from components.rct3_details import rct3_details
from engine.forecast import Forecast, ForecastSettings
from engine.forecasters.arma_report import arma_report
from engine.forecasters.blend import explain
from engine.forecasters.blend.survey_share import with_survey_share
from engine.history import History
from engine.stock import Stock
from engine.surveys.tables import rct3_table


def _blend(stock: Stock, settings: ForecastSettings) -> Sequence[Any]:
    history = History.of(stock, provisional=True)
    return blend_details(with_survey_share(explain(history, settings.years), history), stock.name)


_DETAILS: dict[str, Callable[[Stock, ForecastSettings], Sequence[Any]]] = {
    "blend": _blend,
    "rct3": lambda stock, settings: rct3_details(
        rct3_table(stock, settings.method_settings), stock.name
    ),
    "curve_arma": lambda stock, settings: arma_details(arma_report(stock, settings)),
}


def sections(stock: Stock, forecasts: Sequence[Forecast], settings: ForecastSettings) -> list[Any]:
    """The blocks of each method that was fitted and has any."""
    keys = [each.method.key for each in forecasts if each.method.key in _DETAILS]
    return [block for key in keys for block in _DETAILS[key](stock, settings)]
