"""Yearclass, a workbench for fish recruitment. These names are the whole public interface."""

from engine.errors import InputError
from yearclass.api import Backtest, backtest, diagnose, forecast, import_stocks, read, serve
from yearclass.experiments import experiment
from yearclass.projections import export_recruitment, hindcast, project, projection_tables
from yearclass.regimes import Comparison, Regimes, compare, regimes
from yearclass.sources import fetch, search

__all__ = [
    "Backtest",
    "Comparison",
    "InputError",
    "Regimes",
    "backtest",
    "compare",
    "diagnose",
    "experiment",
    "export_recruitment",
    "fetch",
    "forecast",
    "hindcast",
    "import_stocks",
    "project",
    "projection_tables",
    "read",
    "regimes",
    "search",
    "serve",
]
