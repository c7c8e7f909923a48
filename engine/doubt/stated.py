"""The log sd of SSB and recruitment, from whichever form an assessment states them in."""

from typing import Literal

import numpy as np

from engine.records import Floats, Integers
from engine.stock import Stock
from engine.years import on_years

# Bounds are taken to hold 95%, as nearly all of ICES's and NOAA's do.
BOUNDS_IN_SDS = 2 * 1.96


def log_sd_of(cv: Floats) -> Floats:
    """The log sd of a lognormal with this CV."""
    return np.sqrt(np.log1p(np.square(cv)))


def stated_log_sd(stock: Stock, series: Literal["ssb", "recruitment"], years: Integers) -> Floats:
    """One value for each of `years`, or NaN where the assessment states none."""

    def positive(listed: Integers, values: Floats | None) -> Floats:
        if values is None:
            return np.full(len(years), np.nan)
        return on_years(listed, np.where(values > 0, values, np.nan), years)

    sd, cv, low, high = (
        positive(stock.years, stock.uncertainty.get(f"{series}_{form}"))
        for form in ("sd", "cv", "low", "high")
    )
    forms = [
        log_sd_of(sd / positive(stock.years, getattr(stock, series))),
        log_sd_of(cv),
        np.log(high / low) / BOUNDS_IN_SDS,
    ]
    if ahead := stock.stated_errors and stock.stated_errors.forecast:
        spread, value = (getattr(ahead, name) for name in (f"{series}_sd", series))
        forms.append(log_sd_of(positive(ahead.years, spread) / positive(ahead.years, value)))
    found = np.full(len(years), np.nan)
    for form in reversed(forms):
        found = np.where(form > 0, form, found)
    return found
