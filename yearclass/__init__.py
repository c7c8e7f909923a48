"""Yearclass, a workbench for fish recruitment. These names are the whole public interface."""

from engine.errors import InputError
from yearclass.api import Backtest, backtest, diagnose, forecast, import_stocks, read, serve
from yearclass.experiments import experiment
from yearclass.sources import fetch, search

__all__ = [
    "Backtest",
    "InputError",
    "backtest",
    "diagnose",
    "experiment",
    "fetch",
    "forecast",
    "import_stocks",
    "read",
    "search",
    "serve",
]
