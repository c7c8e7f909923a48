"""Every page, in the sidebar's groups and the order of a scientist's path."""

from pages import (
    backtest,
    covariates,
    forecast,
    hindcast,
    methods,
    projection,
    regimes,
    report,
    runs,
    stock,
    stocks,
    value,
)
from pages.compare import page as compare
from pages.experiments import page as experiments

GROUPS = {
    "Know the stock": (stocks.PAGE, stock.PAGE, regimes.PAGE, covariates.PAGE),
    "Test the methods": (backtest.PAGE, value.PAGE, hindcast.PAGE),
    "Give advice": (forecast.PAGE, projection.PAGE, report.PAGE),
    "Look wider": (compare.PAGE, experiments.PAGE, runs.PAGE, methods.PAGE),
}
PAGES = {page.path: page for pages in GROUPS.values() for page in pages}
