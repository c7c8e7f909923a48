"""How a later assessment revised the SSB of an earlier one."""

from dataclasses import dataclass

import numpy as np

from engine.stock import Stock
from engine.years import on_years

# Years before the last with data, in which two assessments differ only in scale or unit.
CONVERGED = range(10, 25)
MIN_CONVERGED = 3
# Mohn's rho is by custom the mean over five peels.
PEELS = 5


@dataclass(frozen=True)
class Revision:
    """Log of the later SSB over the earlier, after any change of scale is taken out."""

    years_later: int
    # In the earlier one's last year with data, and in the year after. That may be NaN.
    last: float
    following: float


def last_data_year(stock: Stock) -> int:
    """The year before the assessment, or the last with an SSB if that is earlier."""
    known = stock.years if stock.ssb is None else stock.years[stock.ssb > 0]
    last = int(known.max(initial=stock.years[0]))
    return last if stock.assessment_year is None else min(last, stock.assessment_year - 1)


def revision(earlier: Stock, later: Stock) -> Revision | None:
    """None if the two share too little SSB to compare."""
    if earlier.ssb is None or later.ssb is None:
        return None
    last = last_data_year(earlier)
    years = last - np.array([0, -1, *CONVERGED])
    then, now = (
        on_years(earlier.years, earlier.ssb, years),
        on_years(later.years, later.ssb, years),
    )
    ratios = np.log(np.where(now > 0, now, np.nan) / np.where(then > 0, then, np.nan))
    converged = ratios[2:][~np.isnan(ratios[2:])]
    if np.isnan(ratios[0]) or len(converged) < MIN_CONVERGED:
        return None
    change, following = ratios[:2] - np.median(converged)
    gap = (later.assessment_year or last_data_year(later) + 1) - (
        earlier.assessment_year or last + 1
    )
    return Revision(gap, float(change), float(following))


def own_revisions(stock: Stock) -> tuple[float, ...]:
    """How the stock's latest assessment revised the last SSB of the five before it, or of peels."""
    found = (revision(earlier, stock) for earlier in stock.vintages[-PEELS:])
    return tuple(each.last for each in found if each)


def mohns_rho(revisions: tuple[float, ...]) -> float:
    """The mean relative error of the earlier SSBs (Mohn 1999): positive if they were too high."""
    return float(np.mean(np.exp(-np.array(revisions))) - 1)
