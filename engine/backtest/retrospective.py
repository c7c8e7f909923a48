"""How a stock's recruitment was revised from one assessment to the next."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from engine.backtest.vintages import Vintage, aligned_vintages, as_published, settled
from engine.forecast import OK
from engine.stock import Stock
from engine.years import on_years


@dataclass(frozen=True, eq=False)
class Retrospective:
    """What the retrospective plot shows.

    `series` has a row per assessment and year, with the latest assessment last: `assessment_year`,
    `year` and `recruitment` (both as the latest counts them; NaN where no scale could be found),
    `assumed`, `settled`, `latest`, `shift`, `scale`, and `status` (ok, or why it is left out).
    `mohns_rho` is the mean relative error of each comparable vintage's last estimate (Mohn 1999),
    after alignment: positive when new year classes were overestimated, and NaN with no vintage.
    """

    series: pd.DataFrame
    mohns_rho: float


def retrospective(stock: Stock) -> Retrospective:
    """Every assessment of the stock, on the calendar and scale of the latest."""
    earlier, latest = aligned_vintages(stock), as_published(stock)
    newest = _series(Vintage(latest, scale=1.0))
    newest = newest.assign(settled=newest["year"].isin(settled(stock)[0]), latest=True)
    errors = np.array([_last_error(each, latest) for each in earlier if each.status == OK])
    errors = errors[~np.isnan(errors)]
    return Retrospective(
        pd.concat([*map(_series, earlier), newest], ignore_index=True),
        float(errors.mean()) if len(errors) else np.nan,
    )


def _series(vintage: Vintage) -> pd.DataFrame:
    stock = vintage.stock
    shown = stock.recruitment > 0
    return pd.DataFrame(
        {
            "assessment_year": stock.assessment_year,
            "year": stock.years[shown] + vintage.shift,
            "recruitment": stock.recruitment[shown] * vintage.scale,
            "assumed": np.isin(stock.years[shown], stock.assumed_years),
            "settled": False,
            "latest": False,
            "shift": vintage.shift,
            "scale": vintage.scale,
            "status": vintage.status,
        }
    )


def _last_error(vintage: Vintage, latest: Stock) -> float:
    last = np.flatnonzero(vintage.stock.usable)[-1:]
    year = vintage.stock.years[last] + vintage.shift
    revised = on_years(latest.years[latest.usable], latest.recruitment[latest.usable], year)
    return float((vintage.stock.recruitment[last] * vintage.scale / revised - 1)[0])
