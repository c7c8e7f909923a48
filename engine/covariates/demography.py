"""The demographic covariates of Kiaer et al. (2021, table 1), from an assessment's at-age data."""

import numpy as np

from engine.covariates.covariate import DEMOGRAPHIC, Covariate
from engine.stock import Stock

AT_AGE = "At-age data"


def demographic_covariates(stock: Stock) -> list[Covariate]:
    """Total biomass, numbers at age 1 and total numbers, none of them in use yet.

    They count ages 1 and older in the spawning year, and so never the recruits that they are to
    explain. SSB is among them only if the stock has none of its own, which every model may use.
    """
    at_age = stock.at_age
    if at_age is None or at_age.ages[-1] < 1:
        return []
    older, count, weight = at_age.ages >= 1, stock.recruitment_unit, stock.ssb_unit
    series = {
        "total_biomass": ((at_age.numbers * at_age.stock_weight)[:, older].sum(axis=1), weight),
        "total_numbers": (at_age.numbers[:, older].sum(axis=1), count),
    }
    if 1 in at_age.ages:
        series["numbers_age_1"] = (at_age.numbers[:, 1 - at_age.ages[0]], count)
    if stock.ssb is None:
        series["spawning_biomass"] = (at_age.ssb(), weight)
    unstated = stock.recruitment_age is None and not stock.by_year_class
    return [
        Covariate(
            name=name,
            years=at_age.years[values > 0],
            values=values[values > 0],
            unit=unit,
            lag=int(at_age.ages[0]) if unstated else None,
            group=DEMOGRAPHIC,
            log=True,
            used=False,
            source=AT_AGE,
        )
        for name, (values, unit) in series.items()
        if np.any(values > 0)
    ]
