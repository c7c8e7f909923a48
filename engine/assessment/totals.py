"""Recruitment and SSB of arrays by age, year, unit, season, area and iteration, as in FLR.

The arrays are named as the fields of `AtAge`, and an axis of length 1 stands for all alike.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from engine.assessment.discards import parts_of, split_catch, summed_parts
from engine.assessment.pooling import Parts, one_population
from engine.assessment.replicates import median, thinned
from engine.at_age import spawning_survival
from engine.records import Floats, Integers
from engine.stated_errors import StatedErrors

AGE, YEAR, UNIT, SEASON, AREA, ITERATION = range(6)


def recruits_and_spawners(arrays: Mapping[str, Floats], as_rate: bool) -> tuple[Floats, Floats]:
    """By year and iteration. With `as_rate`, `f` is the share that is harvested."""
    f, m, f_before, m_before = (
        arrays[key] for key in ("f", "m", "f_before_spawning", "m_before_spawning")
    )
    if as_rate:
        survival = np.where(f_before == 0, 1, 1 - f_before * f) * np.exp(-m_before * m)
    else:
        survival = spawning_survival(f, m, f_before, m_before)
    biomass = arrays["numbers"] * arrays["stock_weight"] * arrays["maturity"] * survival
    absent = (arrays["maturity"] == 0) | (arrays["numbers"] == 0)
    spawners = np.where(absent, 0, biomass).sum(axis=AGE, keepdims=True)
    return annual(arrays["numbers"][:1]), annual(spawners)


def annual(array: Floats) -> Floats:
    """Units and areas summed, each in its first season with any fish."""
    by_season = array.sum(axis=AREA, keepdims=True)
    season = (by_season > 0).argmax(axis=SEASON, keepdims=True)
    return np.asarray(np.take_along_axis(by_season, season, SEASON).sum((AGE, UNIT, SEASON, AREA)))


def median_population(arrays: Mapping[str, Floats], catch: Mapping[str, Floats]) -> dict[str, Any]:
    """The matrices of an `AtAge`, from the medians over iterations.

    `catch` is empty, or the numbers and weights of landings and of discards.
    """
    middle = {key: median(array)[..., None] for key, array in arrays.items()}
    shape = np.broadcast_shapes(*(array.shape for array in middle.values()))
    if max(shape[UNIT:]) == 1:
        plain = {key: array[:, :, 0, 0, 0, 0].T for key, array in {**middle, **catch}.items()}
        split = split_catch({key: each for key, each in plain.items() if not np.isnan(each).all()})
        return {key: plain[key] for key in middle} | split
    order = (UNIT, AREA, ITERATION, SEASON, YEAR, AGE)
    parts = {
        key: np.broadcast_to(array, shape)
        .transpose(order)
        .reshape(-1, *(shape[n] for n in order[3:]))
        for key, array in middle.items()
    }
    # Years after the numbers end are pooled as the last year with numbers is made up.
    last = np.flatnonzero(~np.isnan(parts["numbers"]).all(axis=(0, 1, 3)))[-1]
    parts["numbers"] = parts["numbers"][:, :, np.arange(shape[YEAR]).clip(max=last)]
    maturity = parts.pop("maturity")
    output = np.where(maturity == 0, 0, maturity * parts["stock_weight"])
    spawning = int((output * parts["numbers"] > 0).any(axis=(0, 2, 3)).argmax())
    recruits = annual(middle["numbers"][:1])[:, 0]
    pooled = one_population(Parts(output=output, **parts), spawning, recruits)
    pooled["numbers"][last + 1 :] = np.nan
    summed = summed_parts(catch, order[:4]) if catch else {}
    return pooled | parts_of(pooled["catch_weight"], {key: each.T for key, each in summed.items()})


def last_iterations(
    numbers: Floats, recruits: Floats, spawners: Floats, years: Integers
) -> StatedErrors | None:
    """Each iteration's numbers and SSB in the last year that has all ages, if they differ."""
    start = numbers[:, : len(recruits), :, 0].sum(axis=(2, 3))
    start[0] = recruits
    whole = ~np.isnan(start).any(axis=0)
    if not whole.any():
        return None
    row = np.flatnonzero(whole.any(axis=1))[-1]
    replicates, ssb = start[:, row, whole[row]].T, spawners[row][spawners[row] > 0]
    by_age, by_ssb = np.ptp(replicates, axis=0).any(), len(ssb) > 1 and np.ptp(ssb) > 0
    if not (by_age or by_ssb):
        return None
    return StatedErrors(
        source="the FLStock's iterations",
        year=int(years[row]),
        numbers=thinned(replicates) if by_age else None,
        ssb=thinned(ssb) if by_ssb else None,
    )
