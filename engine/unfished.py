"""The SSB that one recruit gives over its life if nothing is caught, from the at-age data."""

import numpy as np

from engine.errors import InputError
from engine.projection.linkage import link
from engine.records import Floats
from engine.stock import Stock


def ssb_per_recruit(stock: Stock, until: int | None = None) -> float | None:
    """In the units of the stock's two series, with the mean biology of the years up to `until`.

    It is None without at-age data that are complete by then, and that match the series.
    """
    known = stock if until is None else _as_of(stock, until)
    try:
        linkage = link(known)
    except InputError:
        return None
    at_age = linkage.at_age
    m, maturity = _mean(at_age.m), _mean(at_age.maturity)
    alive = np.exp(m - m.cumsum())
    if at_age.plus_group:
        if not m[-1] > 0:
            return None
        alive[-1] /= -np.expm1(-m[-1])
    output = maturity * _mean(at_age.stock_weight) * np.exp(-_mean(at_age.m_before_spawning) * m)
    ssb = linkage.scale * float(alive @ np.where(maturity == 0, 0, output))
    return ssb if ssb > 0 else None


def _as_of(stock: Stock, year: int) -> Stock:
    """The series and matrices with nothing after `year`, not even what fixes their units."""
    at_age, later = stock.at_age, stock.years > year
    if at_age is None or at_age.years[0] > year:
        return stock.model_copy(update={"at_age": None})
    rows = at_age.years <= year
    matrices = {name: each[rows] for name, each in at_age if np.ndim(each) == 2}
    return stock.model_copy(
        update={
            "recruitment": np.where(later, np.nan, stock.recruitment),
            "ssb": None if stock.ssb is None else np.where(later, np.nan, stock.ssb),
            "at_age": at_age.model_copy(update={**matrices, "years": at_age.years[rows]}),
        }
    )


def _mean(matrix: Floats) -> Floats:
    """Each age's mean over the years that have it, or NaN."""
    return np.asarray(np.ma.masked_invalid(matrix).mean(axis=0).filled(np.nan))
