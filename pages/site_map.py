"""Every page, in the sidebar's groups and the order of a scientist's path."""

from pages import backtest, forecast, methods, runs, stock, stocks
from pages.experiments import page as experiments

GROUPS = {
    "Know the stock": (stocks.PAGE, stock.PAGE),
    "Test the methods": (backtest.PAGE,),
    "Give advice": (forecast.PAGE,),
    "Look wider": (experiments.PAGE, runs.PAGE, methods.PAGE),
}
PAGES = {page.path: page for pages in GROUPS.values() for page in pages}
