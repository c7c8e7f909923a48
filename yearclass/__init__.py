"""Yearclass, a workbench for fish recruitment. These names are the whole public interface."""

from engine.errors import InputError
from yearclass.api.advice import advice, advice_tables
from yearclass.api.backtest import Backtest, backtest
from yearclass.api.comparison import Comparison, compare
from yearclass.api.covariates import Covariates, covariates
from yearclass.api.diagnosis import diagnose
from yearclass.api.experiments import experiment
from yearclass.api.forecast import forecast
from yearclass.api.hindcast import hindcast
from yearclass.api.projection import export_recruitment, project, projection_tables
from yearclass.api.reference_points import reference_points
from yearclass.api.regimes import Regimes, regimes
from yearclass.api.report import Report, report
from yearclass.api.serve import serve
from yearclass.api.sources import fetch, search
from yearclass.api.stocks import import_stocks, read
from yearclass.api.surveys import SurveyEstimates, surveys
from yearclass.api.value import Value, value

__all__ = [
    "Backtest",
    "Comparison",
    "Covariates",
    "InputError",
    "Regimes",
    "Report",
    "SurveyEstimates",
    "Value",
    "advice",
    "advice_tables",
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
    "reference_points",
    "regimes",
    "report",
    "search",
    "serve",
    "surveys",
    "value",
]
