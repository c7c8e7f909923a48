"""FLR's FLSR: recruits and their parents, matched by position, each under its own years."""

import numpy as np

from engine.assessment.replicates import bounds, median
from engine.assessment.totals import AGE, YEAR, annual
from engine.errors import InputError
from engine.records import Floats, Integers
from engine.stock import MAX_RECRUITMENT_AGE, Stock
from engine.years import on_years
from workspace.readers.collector import Collector
from workspace.readers.labelled import numbered
from workspace.readers.r.objects import RObject
from workspace.readers.units import plain_unit, stated_age


def is_flsr(item: RObject) -> bool:
    return all(len(item.slot(key).slot("dim").vector()) == 6 for key in ("rec", "ssb"))


def read_flsr(item: RObject, name: str, found: Collector) -> Stock:
    (recruited, recruits), (spawned, spawners) = (_draws(item.slot(key)) for key in ("rec", "ssb"))
    if np.isnan(recruits).all():
        raise InputError("the FLSR holds no recruitment.")
    age = stated_age([*item.slot("rec").labels(AGE), ""][0])
    lags = set((recruited - spawned).tolist()) if len(recruited) == len(spawned) else {age or 0}
    lag = lags.pop()
    if lags or not 0 <= lag <= MAX_RECRUITMENT_AGE:
        raise InputError("the years of the FLSR's recruits do not follow those of their parents.")
    by_year_class = lag == 0 and bool(age)
    if by_year_class:
        found.note("the FLSR pairs recruits with the SSB of the same year, as is done here.", name)
    elif age is not None and age != lag:
        found.note(f"the FLSR pairs age {age} with the SSB of {lag} years before, as here.", name)
    years = np.union1d(recruited, spawned)
    spread = {
        key: on_years(own, bound, years)
        for quantity, own, draws in (
            ("recruitment", recruited, recruits),
            ("ssb", spawned, spawners),
        )
        for key, bound in bounds(quantity, draws).items()
    }
    if spread:
        found.note("the series are the medians of the iterations.", name)
    return Stock.from_rows(
        name,
        years,
        on_years(recruited, median(recruits), years),
        on_years(spawned, median(spawners), years),
        spread,
        recruitment_age=age if by_year_class else lag,
        by_year_class=by_year_class,
        recruitment_unit=plain_unit(item.slot("rec").slot("units").text()),
        ssb_unit=plain_unit(item.slot("ssb").slot("units").text()),
    )


def _draws(quantity: RObject) -> tuple[Integers, Floats]:
    """The years, and the values by year and iteration."""
    years, values = numbered(quantity.labels(YEAR), "years of the FLSR"), quantity.array()
    if values.shape[:2] != (1, len(years)) or (np.diff(years) <= 0).any():
        raise InputError("the FLSR does not have one series of recruits and one of SSB by year.")
    return years, annual(values)
