"""When a model's recruits arrive and which of its fish spawn, as its own numbers show it."""

from dataclasses import replace
from typing import Any

import numpy as np

from engine.assessment.pooling import ROUNDING, Parts
from engine.at_age import spawning_survival
from engine.records import Floats, Mask

# Fish that have not settled are not caught, do not die and do not spawn.
ZERO_UNTIL_SETTLED = ("f", "m", "maturity", "catch_numbers", "landings_numbers", "discards_numbers")


def settled(parts: Parts) -> Floats:
    """The most fish of the first age that any season of each year starts with."""
    return np.asarray(parts.numbers[..., 0].sum(axis=0).max(axis=0))


def settlement_delay(parts: Parts, recruits: Floats) -> int:
    """1 if the first age follows the year before's `recruits`, and 0 if the same year's."""
    first = settled(parts)[1:]
    known = (first > 0) & (recruits[1:] > 0) & (recruits[:-1] > 0)
    if known.sum() < 2:
        return 0
    same, before = (
        np.log(first[known] / each[known]).std() for each in (recruits[1:], recruits[:-1])
    )
    return int(same > ROUNDING / 50 and before < same / 2)


def with_unsettled_age(matrices: dict[str, Any], recruits: Floats) -> dict[str, Any]:
    """Put an age before the first, which holds `recruits` from spawning to the end of the year."""

    def first(key: str, matrix: Floats) -> Floats:
        if key == "numbers":
            return np.where(np.isnan(recruits), matrix[:, 0], recruits)
        return matrix[:, 0] * 0 if key in ZERO_UNTIL_SETTLED else matrix[:, 0]

    return {
        key: None if matrix is None else np.column_stack([first(key, matrix), matrix])
        for key, matrix in matrices.items()
    }


def with_spawners_as_in(
    ssb: Floats, parts: Parts, spawning: int, males: Mask, season_length: float
) -> Parts:
    """Count spawners in the way that comes nearest to the `ssb` reported for the first years.

    The first age may have a fecundity and yet settle after SSB is counted. In a stock that changes
    sex, the weight of the males may count too. Some releases of Stock Synthesis apply the time
    of spawning within its season to a whole year's rate of death.
    """
    male_weight = np.where(males[:, None, None, None], np.nan_to_num(parts.stock_weight), 0)
    older = np.arange(parts.numbers.shape[-1]) > 0
    outputs = [parts.output, parts.output + male_weight]
    outputs += [output * older for output in outputs]
    ways = [
        replace(parts, output=output, f_before_spawning=timing, m_before_spawning=timing)
        for timing in (parts.f_before_spawning, parts.f_before_spawning / season_length)
        for output in outputs
    ]

    def error(way: Parts) -> float:
        survival = spawning_survival(way.f, way.m, way.f_before_spawning, way.m_before_spawning)
        built = np.nansum((way.numbers * survival * way.output)[:, spawning], axis=(0, 2))
        return float(np.nansum(np.abs(built[: len(ssb)] - ssb)))

    return min(ways, key=error)
