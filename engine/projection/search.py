"""The constant F at which a biomass is reached with a given probability."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.optimize import brentq

from engine.forecast import OK
from engine.forecasters.contract import Paths

FIRST_GUESS = 0.125
TOLERANCE = 1e-6


@dataclass(frozen=True)
class Solution:
    """The F found, and the probability that it achieves. `status` says why there is none."""

    f: float
    probability: float
    status: str = OK


def highest_f(
    biomass_at: Callable[[float], Paths], threshold: float, probability: float, max_f: float
) -> Solution:
    """The F above which P(biomass >= threshold) falls below `probability`.

    `biomass_at` must use the same random numbers at every F. Its quantile is then continuous in
    F, as a count of paths is not. Under a dome-shaped curve, this is the first such F from zero.
    """

    @cache
    def outcome(f: float) -> tuple[float, float]:
        biomass = biomass_at(f)
        margin = np.quantile(biomass, 1 - probability) / threshold - 1
        return float(margin), float(np.mean(biomass >= threshold))

    if outcome(0.0)[0] < 0:
        return Solution(np.nan, outcome(0.0)[1], "not met even with no fishing")
    low, high = 0.0, min(FIRST_GUESS, max_f)
    while outcome(high)[0] >= 0:
        if high == max_f:
            return Solution(np.nan, outcome(high)[1], f"met at every F up to {max_f:g}")
        low, high = high, min(2 * high, max_f)
    root = float(brentq(lambda f: outcome(f)[0], low, high, xtol=TOLERANCE))
    # Step to the safe side, since with no uncertainty the probability jumps from 1 to 0 here.
    f = max(root - 2 * TOLERANCE, 0.0)
    return Solution(f, outcome(f)[1])
