"""Yearclass, a workbench for fish recruitment. These names are the whole public interface."""

from engine.errors import InputError
from yearclass.api import Backtest, backtest, diagnose, forecast, import_stocks, read, serve
from yearclass.experiments import experiment
from yearclass.projections import export_recruitment, hindcast, project, projection_tables
from yearclass.sources import fetch, search

__all__ = [
    "Backtest",
    "InputError",
    "backtest",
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
    "search",
    "serve",
]
