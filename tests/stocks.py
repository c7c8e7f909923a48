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


def awkward_stocks():
    """Stocks that are valid but unusual, by what is unusual about them."""
    stock = simulated_stock(recruitment_age=1)
    holed = np.isin(stock.years, (1983, 1997, 1998, 2018))
    return {
        "3 years": simulated_stock(3),
        "12 years": simulated_stock(12),
        "no SSB": stock.replace(ssb=None),
        "gaps": stock.replace(
            recruitment=np.where(holed, np.nan, stock.recruitment),
            ssb=np.where(np.roll(holed, 1), np.nan, stock.ssb),
        ),
        "zeros": stock.replace(recruitment=np.where(holed, 0, stock.recruitment)),
        "near 1e12": stock.replace(recruitment=stock.recruitment * 2e8, ssb=stock.ssb * 1e9),
        "near 1e-3": stock.replace(recruitment=stock.recruitment / 5e6, ssb=stock.ssb / 1e6),
        "long name": stock.replace(name="Simulated " + "Wolffish" * 24),
        "accents": stock.replace(name="Þorskur <i>í</i> Ísafjarðardjúpi (simulated)"),
    }
