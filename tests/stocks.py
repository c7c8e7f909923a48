import numpy as np
import pandas as pd

from engine.assumption import Assumption
from engine.examples import example_stocks
from engine.stated_errors import ModelForecast, StatedErrors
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


def with_every_field():
    """A simulated stock with stated errors, a unit of catch, landings and discards."""
    stock = next(each for each in example_stocks() if each.at_age)
    at_age = stock.at_age
    errors = StatedErrors(
        source="Simulated errors",
        year=int(at_age.years[-1]),
        log_covariance=0.02 + 0.02 * np.eye(len(at_age.ages)),
        numbers=np.outer([0.8, 1, 1.25], at_age.numbers[-1]),
        ssb=stock.ssb[-1] * np.array([0.8, 1, 1.25]),
        forecast=ModelForecast(
            years=[2030], ssb=[9], ssb_sd=[2], recruitment=[5], recruitment_sd=[3], catch=[np.nan]
        ),
    )
    return stock.replace(
        catch_unit="tonnes",
        assumption=Assumption(method="resample", recruitment_years="from 2000", replace_last=1),
        stated_errors=errors,
        uncertainty={"ssb_sd": 0.2 * stock.ssb, "recruitment_low": 0.5 * stock.recruitment},
        at_age=at_age.replace(
            landed_fraction=np.full(at_age.f.shape, 0.5),
            landings_weight=1.2 * at_age.catch_weight,
            discards_weight=0.8 * at_age.catch_weight,
        ),
    )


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
