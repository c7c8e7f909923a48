"""Quick reports for tests, and their files read back as a user's programs would read them."""

import io
from datetime import date
from html.parser import HTMLParser

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from components.report.compose import compose
from engine.report.settings import ReportSettings
from engine.stock import Stock
from workspace.analyses.report import run as run_report

QUICK = {"methods": "mean,ar1", "draws": 50, "simulations": 0, "years": 4}


def analysed(stock, **settings):
    return run_report(stock, ReportSettings(**{**QUICK, **settings}), jobs=1)


def with_memory(rho):
    """Ninety years of AR(1) recruitment, which is enough for a backtest to be sure of."""
    x = lfilter([0.4], [1, -rho], np.random.default_rng(0).normal(size=90))
    return Stock.from_rows("Simulated AR(1)", 1930 + np.arange(90), 1000 * np.exp(x))


def composed(stock, **settings):
    return compose(analysed(stock, **settings), "A test", date(2026, 1, 2))


def sheets(content):
    """A workbook's tables by name, without its list of contents."""
    tables = pd.read_excel(io.BytesIO(content), sheet_name=None, engine="calamine")
    del tables["Contents"]
    return tables


class Page(HTMLParser):
    """An HTML file's `tags`, each with its attributes, and the `text` of its body."""

    def __init__(self, content):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(content.decode())

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data * any(tag == "body" for tag, _ in self.tags)
