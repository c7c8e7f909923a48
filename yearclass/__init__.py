"""Yearclass, a workbench for fish recruitment. These names are the whole public interface."""

from engine.errors import InputError
from yearclass.api import Backtest, backtest, diagnose, forecast, import_stocks, read, serve
from yearclass.covariates import Covariates, covariates
from yearclass.experiments import experiment
from yearclass.projections import export_recruitment, hindcast, project, projection_tables
from yearclass.regimes import Comparison, Regimes, compare, regimes
from yearclass.report import Report, report
from yearclass.sources import fetch, search
from yearclass.value import Value, value

__all__ = [
    "Backtest",
    "Comparison",
    "Covariates",
    "InputError",
    "Regimes",
    "Report",
    "Value",
    "backtest",
    "compare",
    "covariates",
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
    "report",
    "search",
    "serve",
    "value",
]
