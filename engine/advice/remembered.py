"""The settings of catch options that a stock remembers."""

from collections.abc import Mapping
from typing import Any

from engine.advice.options import F_POINTS, POINTS
from engine.advice.settings import AdviceDesign, AdviceSettings
from engine.projection.references import stock_points
from engine.stock import Stock

# Its recruitment and its reference points have their own places.
REMEMBERED = (
    *AdviceDesign.model_fields,
    *("advice_year", "fbar_ages", "biology_years", "selectivity_years", "max_f"),
    *("uncertainty", "correct_retro", "mohns_rho"),
)


def settings_for(stock: Stock, given: Mapping[str, Any]) -> AdviceSettings:
    """Those `given`, and for the rest those that the stock remembers."""
    return AdviceSettings(**{**stock.advice, **given})


def remembering(stock: Stock, settings: AdviceSettings) -> Stock:
    """The stock with these settings saved. Reference points join its own."""
    typed = {name: value for name in POINTS if (value := getattr(settings, name))}
    # An F over other ages than the stock's is no point of the stock's own.
    points = stock_points(stock.replace(reference_points=typed), settings)
    kept = {
        name: _text(value)
        for name in REMEMBERED
        if (value := getattr(settings, name)) != AdviceSettings.model_fields[name].default
        and not (name in F_POINTS and name in points)
    }
    return stock.replace(advice=kept, reference_points={**stock.reference_points, **points})


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    return str(value).lower() if isinstance(value, bool) else str(value)
