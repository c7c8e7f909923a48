"""Matrices by year and age, from any format, made into a stock or checked against one."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from engine.assessment.discards import PARTS, split_catch
from engine.assessment.last_year import (
    newly_closed_row,
    starting_in,
    unfitted_row,
    with_future_f_as_selectivity,
)
from engine.assessment.oldest_age import oldest_columns, on_last_plus_group
from engine.at_age import AtAge
from engine.errors import InputError
from engine.records import Floats, Integers
from engine.stock import Stock
from engine.years import spell_years
from workspace.readers.age_notes import has_plus_group, note_plus_groups, note_zero_weights
from workspace.readers.collector import Collector

SPAWNING = ("stock_weight", "maturity", "f_before_spawning", "m_before_spawning")
REQUIRED = ("numbers", "f", "m", "catch_weight", *SPAWNING)
OPTIONAL = ("catch_numbers", "selectivity", *PARTS)
SSB_TOLERANCE = 0.005
ROUNDING = 0.001


def stock_from_matrices(
    name: str,
    years: Integers,
    ages: Integers,
    matrices: Mapping[str, Floats],
    found: Collector,
    plus_group: bool | None = None,
    fbar_ages: tuple[int, int] | None = None,
    **details: Any,
) -> Stock:
    """Recruitment is the youngest age, and SSB is computed at spawning time.

    `matrices` are named as the fields of `AtAge`, or as `split_catch` takes them.
    Only `numbers` is required. `plus_group` is None where the file does not say.
    """
    given = {key: matrix for key, matrix in matrices.items() if not np.isnan(matrix).all()}
    if "numbers" not in given:
        raise InputError(f"{name}: there are no stock numbers at age, so no recruitment.")
    if np.any(given.get("landed_fraction", 0) > 1 + ROUNDING):
        found.note("the landed fraction is left out, as it is above 1. Is it in percent?", name)
        del given["landed_fraction"]
    given = {key: given[key] for key in given if key not in PARTS} | split_catch(given)
    if (oldest := oldest_columns(given)) is not None:
        note_plus_groups(years, ages[oldest], name, found)
        given, ages = on_last_plus_group(given, oldest), ages[: oldest[-1] + 1]
        if fbar_ages:
            fbar_ages = (min(fbar_ages[0], int(ages[-1])), min(fbar_ages[1], int(ages[-1])))
    # Inputs for a forecast have a pattern of F in place of F.
    needed = ("m", *SPAWNING) if "selectivity" in given else ("f", "m", *SPAWNING)
    lacking = [key for key in needed if key not in given]
    if not lacking and "catch_weight" not in given:
        found.note("there are no catch weights, so the stock weights stand in.", name)
        given["catch_weight"] = given["stock_weight"]
    filled: dict[str, Any] = {
        key: given.get(key, np.full(given["numbers"].shape, np.nan)) for key in REQUIRED
    } | {key: given.get(key) for key in OPTIONAL}
    at_age = AtAge(years=years, ages=ages, fbar_ages=fbar_ages, **filled)
    if not lacking:
        at_age = at_age.replace(plus_group=has_plus_group(at_age, plus_group, name, found))
    note_zero_weights(at_age, name, found)
    past = ~at_age.future
    ssb = (at_age.ssb() if "maturity" in given else np.full(len(years), np.nan))[past]
    if lacking:
        lost = "SSB and the at-age data are" if np.isnan(ssb).all() else "the at-age data are"
        found.note(f"{lost} left out, for lack of {', '.join(lacking).replace('_', ' ')}.", name)
    elif np.isnan(ssb).any():
        gaps = spell_years(years[past][np.isnan(ssb)])
        found.note(f"values at age are missing in {gaps}, so there is no SSB then.", name)
    stock = Stock.from_rows(
        name, years[past], at_age.numbers[past, 0], ssb, recruitment_age=int(ages[0]), **details
    )
    return stock if lacking else ending_with_catch(stock.replace(at_age=at_age), found)


def ending_with_catch(stock: Stock, found: Collector, catch: Floats | None = None) -> Stock:
    """Keep no F past the catch data as an estimate.

    `catch` has a row a year, and is the catch at age unless it is given.
    """
    at_age = stock.at_age
    if at_age is None:
        return stock
    catch = at_age.catch_numbers if catch is None else catch
    unfitted = None if catch is None else unfitted_row(at_age, catch)
    at_age = with_future_f_as_selectivity(at_age, unfitted)
    if unfitted is not None:
        at_age = starting_in(at_age, unfitted)
        note_unfitted(int(at_age.years[unfitted]), stock.name, found)
    if (closed := newly_closed_row(at_age)) is not None:
        found.note(
            f"{at_age.years[closed]} has an F of zero, and is taken as a closed fishery.",
            stock.name,
        )
    if at_age.future.any():
        ahead = spell_years(at_age.years[at_age.future])
        found.note(f"values at age for {ahead} are kept as inputs for a forecast.", stock.name)
    return stock.replace(at_age=at_age)


def note_unfitted(year: int, name: str, found: Collector) -> None:
    found.note(f"{year} has no catch data, so its F is left out and projections start then.", name)


def with_at_age(stock: Stock, at_age: AtAge, found: Collector) -> Stock:
    """Attach at-age data only if they reproduce the recruitment and SSB that the file reports."""
    rows = slice(len(stock.years))
    # Listed by year class, recruits reach the first age some years later.
    delay = int(at_age.ages[0]) if stock.by_year_class else 0
    for quantity, built, reported in (
        ("recruitment", at_age.numbers[rows][delay:, 0], stock.recruitment[: -delay or None]),
        ("SSB", at_age.ssb()[rows], stock.ssb),
    ):
        comparable = reported is not None and np.array_equal(at_age.years[rows], stock.years)
        # A zero that the file reports may stand for fish that were not estimated.
        built = np.where(np.isnan(built), 0, built)
        if not (comparable and np.allclose(built, np.asarray(reported), SSB_TOLERANCE, atol=0)):
            reason = f"they do not reproduce the reported {quantity}"
            return without_at_age(stock, reason, found)
    note_zero_weights(at_age, stock.name, found)
    return stock.replace(at_age=at_age)


def without_at_age(stock: Stock, reason: str, found: Collector) -> Stock:
    """Say why a stock goes without the at-age data of its file."""
    found.note(f"the at-age data are left out: {reason.rstrip('.')}.", stock.name)
    return stock
