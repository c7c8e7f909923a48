"""Simulated stocks with covariates."""

import numpy as np

from engine.covariates.covariate import Covariate
from engine.stock import Stock


def driven_stock(effect=-0.8, seed=0, years=45, noise=2, name="Simulated driven stock", **details):
    """Ricker recruitment at age 1 from 1970, which the spawning year's `sst` scales.

    It also has `noise` covariates of no effect.
    """
    rng, calendar = np.random.default_rng(seed), 1970 + np.arange(years)
    ssb = 1000 * np.exp(rng.normal(0, 0.3, years + 1))
    series = 10 + rng.normal(0, 0.7, (1 + noise, years + 1))
    x = np.log(5 * ssb) - ssb / 1000 + effect * (series[0] - 10) + rng.normal(0, 0.3, years + 1)
    names = ["sst", *(f"noise{n}" for n in range(noise))]
    covariates = [
        Covariate(name=each, years=calendar, values=values[1:])
        for each, values in zip(names, series, strict=True)
    ]
    details = {"recruitment_age": 1, "covariates": covariates, **details}
    return Stock.from_rows(name, calendar, np.exp(x[:-1]), ssb[1:], **details)


def changed(stock, name, **changes):
    """The stock with one covariate changed."""
    return stock.replace(
        covariates=[c.replace(**changes) if c.name == name else c for c in stock.covariates]
    )
