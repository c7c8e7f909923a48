"""The equilibrium of one recruit a year."""

import numpy as np

from engine.projection.dynamics import Conditions, Year

# A plus group that never dies has no equilibrium.
LEAST_LOSS = 1e-9


def per_recruit(conditions: Conditions, f: float, plus_group: bool) -> Year[Conditions]:
    """The year at equilibrium, whose `ssb` and `catch` are per recruit."""
    fishing = np.full((1, 1), f)
    z = conditions.m + conditions.f_at_age(fishing)
    numbers = np.exp(z - z.cumsum(axis=0))
    if plus_group:
        numbers[-1] /= np.maximum(-np.expm1(-z[-1]), LEAST_LOSS)
    return Year(conditions, numbers, fishing, np.full(1, np.nan))


def f_at_spr(conditions: Conditions, ratio: float, plus_group: bool, max_f: float) -> float:
    """The F that leaves `ratio` of the unfished SSB per recruit, or `max_f` if none does."""
    wanted = ratio * per_recruit(conditions, 0, plus_group).ssb[0]

    def surplus(f: float) -> float:
        return float(per_recruit(conditions, f, plus_group).ssb[0] - wanted)

    # Not at the top, since the report's flags load this module for every command.
    from scipy.optimize import brentq

    return max_f if surplus(max_f) >= 0 else float(brentq(surplus, 0, max_f))
