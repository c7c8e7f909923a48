"""Every page, in the sidebar's groups and the order of a scientist's path."""

from pages import methods, regimes, risk
from pages.advice import page as advice
from pages.backtest import page as backtest
from pages.compare import page as compare
from pages.covariates import page as covariates
from pages.experiments import page as experiments
from pages.forecast import page as forecast
from pages.hindcast import page as hindcast
from pages.projection import page as projection
from pages.reference_points import page as reference_points
from pages.report import page as report
from pages.runs import page as runs
from pages.stock import page as stock
from pages.stocks import page as stocks
from pages.surveys import page as surveys
from pages.value import page as value

GROUPS = {
    "Know the stock": (stocks.PAGE, stock.PAGE, regimes.PAGE, covariates.PAGE, surveys.PAGE),
    "Test the methods": (backtest.PAGE, value.PAGE, hindcast.PAGE),
    "Give advice": (
        forecast.PAGE,
        reference_points.PAGE,
        projection.PAGE,
        advice.PAGE,
        report.PAGE,
    ),
    "Look wider": (compare.PAGE, experiments.PAGE, runs.PAGE, methods.PAGE),
}
PAGES = {page.path: page for pages in GROUPS.values() for page in pages}
# Reached from every risk, and not from the sidebar.
PAGES[risk.PAGE.path] = risk.PAGE
