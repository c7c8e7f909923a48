import numpy as np
import pandas as pd

from engine.stock import Stock


def stocks_in(path):
    """Stocks from a clean long table, without the readers."""
    table = pd.read_csv(path)
    return {
        name: Stock.from_rows(name, rows.year, rows.recruitment, rows.ssb)
        for name, rows in table.groupby("stock", sort=False)
    }


def simulated_stock(years=40, seed=0, name="Simulated test stock", **details):
    """Beverton-Holt recruitment with AR(1) deviations, from 1980."""
    rng = np.random.default_rng(seed)
    ssb = 1000 * np.exp(np.cumsum(rng.normal(0, 0.15, years)))
    deviations = np.zeros(years)
    for year in range(1, years):
        deviations[year] = 0.5 * deviations[year - 1] + rng.normal(0, 0.4)
    recruitment = 20 * ssb / (1 + ssb / 500) * np.exp(deviations)
    return Stock.from_rows(name, 1980 + np.arange(years), recruitment, ssb, **details)
