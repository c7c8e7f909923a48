"""An F that a model reports as a weighted mean over ages, as the plain mean of those ages."""

from collections.abc import Callable

import numpy as np

from engine.at_age import AtAge
from engine.projection.baranov import LEAST_Z
from engine.records import Floats

MAX_F = 20


def equilibrium_numbers(z: Floats) -> Floats:
    """Per recruit, with a plus group."""
    numbers = np.exp(z - z.cumsum())
    numbers[-1] /= max(-np.expm1(-z[-1]), LEAST_Z)
    return numbers


def asap_numbers(z: Floats) -> Floats:
    """What ASAP 3 weights its reference points by: one year's survival into each age."""
    numbers = np.exp(-np.concatenate([[0], z[:-1]]))
    numbers[-1] /= max(-np.expm1(-z[-1]), LEAST_Z)
    return numbers


def plain_f(reported: float, at_age: AtAge, weights: Callable[[Floats], Floats]) -> float:
    """The plain mean F at which the mean weighted by `weights` of Z at age is `reported`.

    The pattern of F and M are those of the last year with any fishing. NaN if there is no such F.
    """
    first, last = at_age.fbar_ages or (0, -1)
    averaged = (at_age.ages >= first) & (at_age.ages <= last)
    fished = np.flatnonzero(at_age.f[:, averaged].sum(axis=1) > 0)
    if len(fished) == 0:
        return np.nan
    f, m = at_age.f[fished[-1]], at_age.m[fished[-1]]
    pattern = f / f[averaged].mean()

    def excess(plain: float) -> float:
        share = weights(plain * pattern + m)[averaged] + 1e-300
        return float(plain * np.average(pattern[averaged], weights=share) - reported)

    # Not at the top, since every command loads the readers and few files need this.
    from scipy.optimize import brentq

    return float(brentq(excess, 0, MAX_F)) if excess(0) < 0 < excess(MAX_F) else np.nan
