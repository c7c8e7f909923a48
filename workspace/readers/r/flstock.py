"""FLR's FLStock. Its arrays run by age, year, unit, season, area and iteration."""

from typing import Any

import numpy as np

from engine.assessment.totals import (
    AGE,
    AREA,
    ITERATION,
    SEASON,
    UNIT,
    YEAR,
    pooled,
    recruits_and_spawners,
)
from engine.at_age import AtAge
from engine.errors import InputError
from engine.records import Floats, Integers
from engine.stock import Stock
from engine.years import spell_years
from workspace.readers.collector import Collector
from workspace.readers.matrices import stock_from_matrices, with_at_age, without_at_age
from workspace.readers.r.objects import RObject
from workspace.readers.units import biomass_unit, plain_unit

SLOTS = {
    "numbers": "stock.n",
    "f": "harvest",
    "m": "m",
    "stock_weight": "stock.wt",
    "catch_weight": "catch.wt",
    "maturity": "mat",
    "f_before_spawning": "harvest.spwn",
    "m_before_spawning": "m.spwn",
    "catch_numbers": "catch.n",
}
POINTS = {key: key for key in ("blim", "bpa", "btrigger", "bmsy", "fmsy", "flim", "fpa")}
POINTS |= {"msybtrigger": "btrigger", "sbmsy": "bmsy", "sblim": "blim"}
ROUNDING_ERROR = 1e-9


def is_flstock(item: RObject) -> bool:
    return {"stock.n", "stock.wt", "mat"} <= item.attributes.keys()


def read_flstock(item: RObject, name: str, found: Collector) -> Stock:
    arrays = {key: item.slot(slot).array() for key, slot in SLOTS.items()}
    numbers = item.slot("stock.n")
    ages, years = _axis(numbers, AGE, "ages"), _axis(numbers, YEAR, "years")
    if any(
        array.ndim != 6 or array.shape[:2] != (len(ages), len(years)) for array in arrays.values()
    ):
        raise InputError("the slots of the FLStock differ in their ages or years.")
    for key in ("f_before_spawning", "m_before_spawning"):
        if np.isnan(arrays[key]).all():
            arrays[key] = np.zeros_like(arrays[key])
            found.note(
                "the time of spawning is not given, so SSB is at the start of the year.", name
            )
    units = {key: item.slot(slot).slot("units").text() for key, slot in SLOTS.items()}
    points = item.slot("benchmark").named_numbers() | item.slot("refpts").named_numbers()
    details: dict[str, Any] = {
        "recruitment_unit": plain_unit(units["numbers"]),
        "ssb_unit": biomass_unit(units["numbers"], units["stock_weight"]),
        "reference_points": {
            POINTS[key]: v for key, v in points.items() if key in POINTS and v > 0
        },
        "description": " ".join(item.slot("name").text().split()),
    }
    as_rate = units["f"].casefold() == "hr"
    _blank_negatives(arrays, years, name, found)
    extent = item.slot("range").named_numbers()
    fbar = extent.get("minfbar", np.nan), extent.get("maxfbar", np.nan)
    structure: dict[str, Any] = {
        "plus_group": not np.isnan(extent.get("plusgroup", np.nan)),
        "fbar_ages": (int(fbar[0]), int(fbar[1])) if np.isfinite(fbar).all() else None,
    }
    shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    if not as_rate and max(shape[UNIT:]) == 1:
        matrices = {key: array[:, :, 0, 0, 0, 0].T for key, array in arrays.items()}
        return stock_from_matrices(name, years, ages, matrices, found, **structure, **details)
    if np.isnan(arrays["numbers"]).all():
        raise InputError("there are no stock numbers at age, so no recruitment.")
    if shape[SEASON] > 1:
        found.note("recruitment and SSB are each from the first season that has any.", name)
    if shape[UNIT] * shape[AREA] > 1:
        found.note("units and areas are summed.", name)
    if shape[ITERATION] > 1:
        found.note("recruitment and SSB are the medians of the iterations.", name)
    recruitment, ssb = (np.median(each, axis=1) for each in recruits_and_spawners(arrays, as_rate))
    stock = Stock.from_rows(name, years, recruitment, ssb, recruitment_age=int(ages[0]), **details)
    if as_rate:
        return without_at_age(stock, "fishing is a harvest rate", found)
    if shape[ITERATION] > 1:
        return without_at_age(stock, "they have iterations", found)
    try:
        matrices = pooled(arrays, recruitment)
    except InputError as error:
        return without_at_age(stock, str(error), found)
    return with_at_age(stock, AtAge(years=years, ages=ages, **matrices, **structure), found)


def _blank_negatives(
    arrays: dict[str, Floats], years: Integers, name: str, found: Collector
) -> None:
    """Models write -1 for what they did not estimate."""
    for key in ("f", "m", "catch_numbers", "catch_weight"):
        negative = arrays[key] < -ROUNDING_ERROR
        arrays[key] = np.where(negative, np.nan, arrays[key].clip(0))
        if negative.any():
            when = spell_years(years[np.unique(np.nonzero(negative)[YEAR])])
            found.note(f"{SLOTS[key]} is negative in {when}: taken as missing.", name)


def _axis(quantity: RObject, axis: int, what: str) -> Integers:
    labels = [label.removesuffix("+") for label in quantity.labels(axis)]
    if not labels or not all(label.isdecimal() and len(label) < 5 for label in labels):
        raise InputError(f"the FLStock has no numbered {what}, so no recruitment by year.")
    return np.array(labels, dtype=np.int64)
