"""Matrices by year and age, from any format, made into a stock or checked against one."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from engine.at_age import AtAge
from engine.errors import InputError
from engine.records import Floats, Integers
from engine.stock import Stock
from engine.years import spell_years
from workspace.readers.collector import Collector

SPAWNING = ("stock_weight", "maturity", "f_before_spawning", "m_before_spawning")
QUANTITIES = ("numbers", "f", "m", "catch_weight", "catch_numbers", *SPAWNING)
OPTIONAL = ("catch_numbers", "landed_fraction", "landings_weight", "discards_weight")
SSB_TOLERANCE = 0.005


def stock_from_matrices(
    name: str,
    years: Integers,
    ages: Integers,
    matrices: Mapping[str, Floats],
    found: Collector,
    plus_group: bool = True,
    fbar_ages: tuple[int, int] | None = None,
    **details: Any,
) -> Stock:
    """Recruitment is the youngest age, and SSB is computed at spawning time.

    `matrices` are named as the fields of `AtAge`. Only `numbers` is required.
    """
    given = {key: matrix for key, matrix in matrices.items() if not np.isnan(matrix).all()}
    if "numbers" not in given:
        raise InputError(f"{name}: there are no stock numbers at age, so no recruitment.")
    lacking = [key for key in ("f", "m", *SPAWNING) if key not in given]
    if not lacking and "catch_weight" not in given:
        found.note("there are no catch weights, so the stock weights stand in.", name)
        given["catch_weight"] = given["stock_weight"]
    filled: dict[str, Any] = {
        key: given.get(key, np.full(given["numbers"].shape, np.nan)) for key in QUANTITIES
    }
    filled |= {key: given.get(key) for key in OPTIONAL}
    at_age = AtAge(years=years, ages=ages, plus_group=plus_group, fbar_ages=fbar_ages, **filled)
    ssb = at_age.ssb() if "maturity" in given else np.full(len(years), np.nan)
    if lacking:
        lost = "SSB and the at-age data are" if np.isnan(ssb).all() else "the at-age data are"
        found.note(f"{lost} left out, for lack of {', '.join(lacking).replace('_', ' ')}.", name)
    elif np.isnan(ssb).any():
        gaps = spell_years(years[np.isnan(ssb)])
        found.note(f"values at age are missing in {gaps}, so there is no SSB then.", name)
    return Stock.from_rows(
        name,
        years,
        at_age.numbers[:, 0],
        ssb,
        recruitment_age=int(ages[0]),
        at_age=None if lacking else at_age,
        **details,
    )


def with_at_age(stock: Stock, at_age: AtAge, found: Collector) -> Stock:
    """Attach at-age data only if they reproduce the recruitment and SSB that the file reports."""
    # Listed by year class, recruits reach the first age some years later.
    delay = int(at_age.ages[0]) if stock.by_year_class else 0
    for quantity, built, reported in (
        ("recruitment", at_age.numbers[delay:, 0], stock.recruitment[: -delay or None]),
        ("SSB", at_age.ssb(), stock.ssb),
    ):
        comparable = reported is not None and np.array_equal(at_age.years, stock.years)
        # A zero that the file reports may stand for fish that were not estimated.
        built = np.where(np.isnan(built), 0, built)
        if not (comparable and np.allclose(built, np.asarray(reported), SSB_TOLERANCE, atol=0)):
            reason = f"they do not reproduce the reported {quantity}"
            return without_at_age(stock, reason, found)
    return stock.replace(at_age=at_age)


def without_at_age(stock: Stock, reason: str, found: Collector) -> Stock:
    """Say why a stock goes without the at-age data of its file."""
    found.note(f"the at-age data are left out: {reason.rstrip('.')}.", stock.name)
    return stock
