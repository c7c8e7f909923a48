"""Rates of mortality that a model's output implies but does not list."""

import numpy as np

from engine.assessment.pooling import ratio
from engine.errors import InputError
from engine.records import Floats


def survival_from_middle(start: Floats, middle: Floats) -> Floats:
    """A season's survival, exp(-Z) = (N at its middle / N at its start)²."""
    survival = ratio(middle, start, 1) ** 2
    if not ((survival > 0) & (survival < 1.001)).all():
        raise InputError("the numbers in the middle of a season do not follow from its start")
    return survival


def f_and_m(start: Floats, survival: Floats, caught: Floats) -> tuple[Floats, Floats]:
    """Z split by the share of the deaths that were caught: F = Z C / (N (1 - exp(-Z)))."""
    z = -np.log(survival.clip(max=1))
    f = z * ratio(caught, start * (1 - survival), 0).clip(max=1)
    return f, z - f


def mean_over_fleets(values: Floats, partial_f: Floats) -> Floats:
    """Each fleet counts by its F, and all alike where none fishes. Fleets are the last axis."""
    share = partial_f + 1e-300
    return np.asarray((values * share).sum(axis=-1) / share.sum(axis=-1))
