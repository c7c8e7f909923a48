"""Recruitment and SSB of arrays by age, year, unit, season, area and iteration, as in FLR.

The arrays are named as the fields of `AtAge`, and an axis of length 1 stands for all alike.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from engine.assessment.pooling import Parts, one_population
from engine.at_age import spawning_survival
from engine.records import Floats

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
    return _annual(arrays["numbers"][:1]), _annual(spawners)


def _annual(array: Floats) -> Floats:
    """Units and areas summed, each in its first season with any fish."""
    by_season = array.sum(axis=AREA, keepdims=True)
    season = (by_season > 0).argmax(axis=SEASON, keepdims=True)
    return np.asarray(np.take_along_axis(by_season, season, SEASON).sum((AGE, UNIT, SEASON, AREA)))


def pooled(arrays: Mapping[str, Floats], recruitment: Floats) -> dict[str, Any]:
    """The matrices of an `AtAge`, from arrays with one iteration."""
    shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    order = (UNIT, AREA, ITERATION, SEASON, YEAR, AGE)
    parts = {
        key: np.broadcast_to(array, shape)
        .transpose(order)
        .reshape(-1, *(shape[n] for n in order[3:]))
        for key, array in arrays.items()
    }
    maturity = parts.pop("maturity")
    output = np.where(maturity == 0, 0, maturity * parts["stock_weight"])
    spawning = int((output * parts["numbers"] > 0).any(axis=(0, 2, 3)).argmax())
    return one_population(Parts(output=output, **parts), spawning, recruitment)
