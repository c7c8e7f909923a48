"""The catch at age as landings and discards."""

from collections.abc import Mapping

import numpy as np

from engine.assessment.pooling import ratio
from engine.records import Floats

PARTS = ("landed_fraction", "landings_weight", "discards_weight")


def split_catch(given: Mapping[str, Floats]) -> dict[str, Floats]:
    """The matrices of `PARTS`, and of the whole catch where it is not given.

    `given` may hold those, `catch_numbers`, `catch_weight`, `landings_numbers` and
    `discards_numbers`. Where nothing is ever discarded, the landings are the catch and no parts
    are kept.
    """
    whole = {key: given[key] for key in ("catch_numbers", "catch_weight") if key in given}
    landed, discarded = given.get("landings_numbers"), given.get("discards_numbers")
    if landed is not None:
        whole.setdefault(
            "catch_numbers", landed + np.nan_to_num(0 if discarded is None else discarded)
        )
    fraction = given.get("landed_fraction")
    if fraction is None and landed is not None:
        total = whole["catch_numbers"] if discarded is None else landed + discarded
        fraction = ratio(landed, total, np.nan)
    elif fraction is None and discarded is not None and "catch_numbers" in whole:
        fraction = 1 - ratio(discarded, whole["catch_numbers"], np.nan)
    if fraction is None or not (fraction < 1 - 1e-6).any():
        alone = {"catch_weight": given["landings_weight"]} if "landings_weight" in given else {}
        return alone | whole
    fraction = fraction.clip(0, 1)
    stand_in = whole.get("catch_weight", given.get("landings_weight", fraction * np.nan))
    weights = [given.get(key, stand_in) for key in PARTS[1:]]
    whole.setdefault("catch_weight", mean_weight(fraction, *weights))
    return whole | dict(zip(PARTS, (fraction, *weights), strict=True))


def mean_weight(fraction: Floats, landings: Floats, discards: Floats) -> Floats:
    """The weight of a fish caught. That of a part with no fish need not be known."""
    fraction = np.nan_to_num(fraction, nan=1)
    landed = np.where(fraction == 0, 0, fraction * landings)
    return landed + np.where(fraction == 1, 0, (1 - fraction) * discards)


def summed_parts(arrays: Mapping[str, Floats], axes: tuple[int, ...]) -> dict[str, Floats]:
    """Numbers of landings and discards summed over `axes`, with their mean weights."""
    summed = {}
    for part in ("landings", "discards"):
        numbers, weight = arrays[f"{part}_numbers"], arrays[f"{part}_weight"]
        numbers, weight = np.broadcast_arrays(np.nan_to_num(numbers), weight)
        biomass = np.where(numbers > 0, numbers * weight, 0).sum(axis=axes)
        summed[f"{part}_numbers"] = numbers.sum(axis=axes)
        summed[f"{part}_weight"] = ratio(biomass, numbers.sum(axis=axes), np.nan)
    return summed


def parts_of(catch_weight: Floats, given: Mapping[str, Floats]) -> dict[str, Floats]:
    """The matrices of `PARTS`, with weights scaled to add up to a pooled `catch_weight`."""
    split = split_catch({"catch_weight": catch_weight, **given})
    if "landed_fraction" not in split:
        return {}
    scale = ratio(catch_weight, mean_weight(*(split[key] for key in PARTS)), 1)
    return {key: split[key] * (scale if key.endswith("weight") else 1) for key in PARTS}
