"""FLR's FLStock. Its arrays run by age, year, unit, season, area and iteration."""

from typing import Any

import numpy as np

from engine.assessment.replicates import bounds, median
from engine.assessment.totals import (
    AGE,
    AREA,
    ITERATION,
    SEASON,
    UNIT,
    YEAR,
    last_iterations,
    median_population,
    recruits_and_spawners,
)
from engine.at_age import AtAge
from engine.errors import InputError
from engine.records import Floats, Integers
from engine.stock import Stock
from engine.years import spell_years
from workspace.readers.collector import Collector
from workspace.readers.matrices import (
    ending_with_catch,
    stock_from_matrices,
    with_at_age,
    without_at_age,
)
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
PARTS_OF_CATCH = {
    "landings_numbers": "landings.n",
    "landings_weight": "landings.wt",
    "discards_numbers": "discards.n",
    "discards_weight": "discards.wt",
}
OTHER_THAN_YEAR = (AGE, UNIT, SEASON, AREA, ITERATION)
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
    if np.isnan(arrays["numbers"]).all():
        raise InputError("there are no stock numbers at age, so no recruitment.")
    shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    _blank_failed(arrays, name, found)
    parts = _parts_of_catch(item, shape)
    if not as_rate and max(shape[UNIT:]) == 1:
        matrices = {key: array[:, :, 0, 0, 0, 0].T for key, array in (arrays | parts).items()}
        return stock_from_matrices(name, years, ages, matrices, found, **structure, **details)
    _note_pooling(shape, name, found)
    past = slice(np.flatnonzero(~np.isnan(arrays["numbers"]).all(axis=OTHER_THAN_YEAR))[-1] + 1)
    recruits, spawners = (each[past] for each in recruits_and_spawners(arrays, as_rate))
    stock = Stock.from_rows(
        name,
        years[past],
        median(recruits),
        median(spawners),
        bounds("recruitment", recruits) | bounds("ssb", spawners),
        recruitment_age=int(ages[0]),
        **details,
    )
    if as_rate:
        return without_at_age(stock, "fishing is a harvest rate", found)
    try:
        at_age = AtAge(years=years, ages=ages, **median_population(arrays, parts), **structure)
    except InputError as error:
        return without_at_age(stock, str(error), found)
    if shape[ITERATION] == 1:
        return ending_with_catch(with_at_age(stock, at_age, found), found)
    # A sum of medians is not the median of the sums, so these need not give the series exactly.
    errors = last_iterations(arrays["numbers"], recruits, spawners, years)
    return ending_with_catch(stock.replace(at_age=at_age, stated_errors=errors), found)


def _parts_of_catch(item: RObject, shape: tuple[int, ...]) -> dict[str, Floats]:
    """Landings and discards, if all four slots fit the others. Negative values are missing."""
    parts = {key: item.slot(slot).array() for key, slot in PARTS_OF_CATCH.items()}
    if any(
        array.shape[:ITERATION] != shape[:ITERATION] or array.ndim != 6 for array in parts.values()
    ):
        return {}
    return {
        key: median(np.where(array < 0, np.nan, array))[..., None] for key, array in parts.items()
    }


def _note_pooling(shape: tuple[int, ...], name: str, found: Collector) -> None:
    if shape[SEASON] > 1:
        found.note("recruitment and SSB are each from the first season that has any.", name)
    if shape[UNIT] * shape[AREA] > 1:
        found.note("units and areas are summed.", name)
    if shape[ITERATION] > 1:
        found.note("the series and the at-age data are the medians of the iterations.", name)


def _blank_failed(arrays: dict[str, Floats], name: str, found: Collector) -> None:
    """An iteration with no fish or no F, where others have them, is of a fit that failed."""
    others = tuple(range(ITERATION))
    numbers, f = arrays["numbers"], arrays["f"]
    counted = (numbers > 0).any(axis=others) & ~np.isinf(numbers).any(axis=others)
    fished = (~np.isnan(f).all(axis=others) | np.isnan(f).all()) & ~np.isinf(f).any(axis=others)
    failed = np.asarray(~(counted & fished))
    if failed.any() and not failed.all():
        for key, array in arrays.items():
            if array.shape[ITERATION] == len(failed):
                arrays[key] = np.where(failed, np.nan, array)
        found.note(f"{failed.sum()} of {len(failed)} iterations failed, and are left out.", name)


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
