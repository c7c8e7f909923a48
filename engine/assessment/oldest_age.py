"""The oldest age of an assessment: whether it is a plus group, and one that moves over time."""

from collections.abc import Mapping

import numpy as np

from engine.at_age import AtAge, spawning_survival
from engine.records import Floats, Integers

COUNTS = ("numbers", "catch_numbers")
# Averaged over the fish that are caught, and not over those in the sea.
OF_THE_CATCH = ("catch_weight", "landed_fraction", "landings_weight", "discards_weight")
FOLLOWS, DEPARTS = 0.02, 0.05
MIN_YEARS = 5


def oldest_columns(matrices: Mapping[str, Floats]) -> Integers | None:
    """Each year's last column with fish, if the plus group moves or ends short of the last age.

    An age that is missing in single years, as where cohorts enter one by one, is a gap instead.
    """
    numbers = matrices["numbers"]
    blank = ~(numbers > 0) & ~(matrices.get("stock_weight", numbers) > 0)
    absent = blank | (np.isnan(numbers) & np.isnan(matrices.get("f", numbers)))
    oldest = numbers.shape[1] - 1 - np.argmax(~absent[:, ::-1], axis=1)
    assessed = np.flatnonzero((numbers[:, 1:] > 0).any(axis=1) & ~np.isnan(numbers[:, 0]))
    if "f" in matrices:
        assessed = assessed[~np.isnan(matrices["f"][assessed, 0])]
    seen = oldest[assessed]
    lengths = np.diff([0, *(np.flatnonzero(np.diff(seen)) + 1)])
    if len(seen) == 0 or (lengths == 1).any() or (seen == numbers.shape[1] - 1).all():
        return None
    latest = np.maximum(np.searchsorted(assessed, np.arange(len(numbers)), side="right") - 1, 0)
    return np.asarray(seen[latest])


def on_last_plus_group(matrices: Mapping[str, Floats], oldest: Integers) -> dict[str, Floats]:
    """All years on the ages of the last, with the same fish, survivors and SSB.

    Older ages are pooled. Ages above an earlier, younger plus group get no fish, and its rates.
    """
    plus = int(oldest[-1])
    laid = {key: matrix[:, : plus + 1].copy() for key, matrix in matrices.items()}
    for row, last in enumerate(oldest.tolist()):
        if last > plus:
            pooled = _pooled({key: each[row, plus : last + 1] for key, each in matrices.items()})
            for key, value in pooled.items():
                laid[key][row, plus] = value
        elif last < plus:
            for key, matrix in laid.items():
                empty = key in COUNTS and not np.isnan(matrix[row, last])
                matrix[row, last + 1 :] = 0 if empty else matrix[row, last]
    return laid


def _pooled(ages: Mapping[str, Floats]) -> dict[str, float]:
    numbers = ages["numbers"]
    caught = numbers * ages.get("f", 1)

    def mean(values: Floats, weights: Floats) -> float:
        return float((values * weights).sum() / weights.sum() if weights.sum() > 0 else values[0])

    pooled = {
        key: mean(row, caught if key in OF_THE_CATCH else numbers) for key, row in ages.items()
    }
    pooled |= {key: float(ages[key].sum()) for key in COUNTS if key in ages}
    if {"f", "m"} <= ages.keys():
        survival = mean(np.exp(-ages["f"] - ages["m"]), numbers)
        pooled["f"] = float(np.maximum(-np.log(survival) - pooled["m"], 0))
    if {"stock_weight", "maturity"} <= ages.keys():
        biomass = numbers * ages["stock_weight"]
        pooled["maturity"] = mean(ages["maturity"], biomass)
        rates = ("f", "m", "f_before_spawning", "m_before_spawning")
        if set(rates) <= ages.keys():
            each = spawning_survival(*(ages[key] for key in rates))
            together = spawning_survival(*(np.array(pooled[key]) for key in rates))
            pooled["stock_weight"] *= mean(each, biomass * ages["maturity"]) / float(together)
    return pooled


def oldest_age_dies_out(at_age: AtAge) -> bool:
    """Whether the oldest age holds the survivors of the age before it, and none of its own."""
    if len(at_age.ages) < 2:
        return False
    survivors = (at_age.numbers * np.exp(-at_age.f - at_age.m))[:-1, -2:]
    oldest = at_age.numbers[1:, -1]
    known = (survivors > 0).all(axis=1) & (oldest > 0)
    if known.sum() < MIN_YEARS:
        return False
    younger, own = survivors[known].T
    follows = np.quantile(np.abs(oldest[known] / younger - 1), 0.9) < FOLLOWS
    return bool(follows and np.median(own / younger) > DEPARTS)
