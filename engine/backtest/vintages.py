"""Lay a stock's earlier assessments on the calendar and scale of its latest one.

The rules are fixed in advance, and compare the two only in years that the earlier one estimated.
"""

from dataclasses import dataclass

import numpy as np

from engine.forecast import OK
from engine.forecasters.contract import MIN_YEARS
from engine.numbers import counted, fixed
from engine.records import Floats, Integers
from engine.stock import Stock
from engine.years import on_years

# The newest estimates of the latest assessment are themselves too uncertain to score against.
UNSETTLED_YEARS = 2
# Two assessments of the same thing correlate at least this well, in log recruitment.
MIN_CORRELATION = 0.5
# A series is plainly shifted when moving it makes its yearly changes correlate this well with
# the latest's, and cuts the sd of their differences to this share.
SHIFTED_CORRELATION, SHIFTED_MISFIT = 0.7, 0.6
MAX_SHIFT = 5


@dataclass(frozen=True, eq=False)
class Vintage:
    """An assessment, with its assumed years marked, and how it maps on to the latest.

    Its recruitment in year `y`, times `scale`, answers to the latest's in `y + shift`. Where it
    cannot be compared, `status` says why; `scale` is NaN if too few years are shared to find it.
    """

    stock: Stock
    shift: int = 0
    scale: float = np.nan
    status: str = OK


def as_published(stock: Stock) -> Stock:
    """Mark recruitment in or after the assessment year as assumed, as it usually is at ICES."""
    if stock.assessment_year is None:
        return stock
    late = stock.years[(stock.years >= stock.assessment_year) & (stock.recruitment > 0)]
    return stock.replace(assumed_years=(*stock.assumed_years, *late.tolist()), vintages=())


def settled(stock: Stock) -> tuple[Integers, Floats]:
    """The years and recruitment that the latest assessment has estimated, less its newest."""
    latest = as_published(stock)
    estimated = latest.years[latest.replace(excluded_years=()).usable]
    kept = latest.usable & (latest.years <= estimated.max(initial=0) - UNSETTLED_YEARS)
    return latest.years[kept], latest.recruitment[kept]


def aligned_vintages(stock: Stock) -> list[Vintage]:
    """Every earlier assessment, oldest first."""
    latest = as_published(stock)
    return [_align(as_published(earlier), latest) for earlier in stock.vintages]


def _align(earlier: Stock, latest: Stock) -> Vintage:
    stated = all(
        each.by_year_class or each.recruitment_age is not None for each in (earlier, latest)
    )
    shift = latest.lag - earlier.lag if stated else 0
    earlier = earlier.replace(
        excluded_years=(*earlier.excluded_years, *(year - shift for year in latest.excluded_years)),
        covariates=earlier.covariates or (() if shift else latest.covariates),
        surveys=latest.surveys.in_the_past() if latest.surveys else None,
    )
    then, now = _side_by_side(earlier, latest, shift)
    shared = ~np.isnan(then + now)
    if shared.sum() < MIN_YEARS:
        reason = f"shares {shared.sum()} years with the latest assessment and needs {MIN_YEARS}"
        return Vintage(earlier, shift, status=reason)
    scale = float(np.exp((now - then)[shared].mean()))
    return Vintage(earlier, shift, scale, _mismatch(earlier, latest, shift, stated) or OK)


def _mismatch(earlier: Stock, latest: Stock, shift: int, stated: bool) -> str:
    """Why the two series cannot be of the same recruits, or nothing if they can."""
    agreement = {
        moved: _agreement(*np.diff(_side_by_side(earlier, latest, moved)))
        for moved in range(shift - MAX_SHIFT, shift + MAX_SHIFT + 1)
    }
    best = min(agreement, key=lambda moved: agreement[moved][1])
    correlation, misfit = agreement[best]
    if correlation >= SHIFTED_CORRELATION and misfit < SHIFTED_MISFIT * agreement[shift][1] - 1e-9:
        years = counted(abs(best - shift), "year")
        side = "earlier" if best > shift else "later"
        cause = "although the stated ages were allowed for" if stated else "as if at another age"
        return f"lists its year classes {years} {side} than the latest assessment, {cause}"
    correlation, _ = _agreement(*_side_by_side(earlier, latest, shift))
    if correlation < MIN_CORRELATION:
        return f"does not match the latest assessment (correlation {fixed(correlation)})"
    return ""


def _side_by_side(earlier: Stock, latest: Stock, shift: int) -> Floats:
    """Two rows of log recruitment along the earlier one's years, with NaN where it has none."""
    then = np.where(earlier.usable, earlier.recruitment, np.nan)
    usable = latest.usable
    now = on_years(latest.years[usable], latest.recruitment[usable], earlier.years + shift)
    return np.log([then, now])


def _agreement(then: Floats, now: Floats) -> tuple[float, float]:
    """The correlation of two series, and the sd of their difference."""
    shared = ~np.isnan(then + now)
    if shared.sum() < MIN_YEARS - 1:
        return 0.0, np.inf
    then, now = then[shared] - then[shared].mean(), now[shared] - now[shared].mean()
    spread = np.sqrt((then @ then) * (now @ now))
    return float(then @ now / spread) if spread > 0 else 0.0, float((then - now).std())
