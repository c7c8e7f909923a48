"""The catch equation, and the F that takes a given catch.

Arrays have a row an age and a column a path, or one column that all paths share. Where there are
fleets, they come first.
"""

import numpy as np

from engine.records import Floats

TOLERANCE = 1e-10
MAX_STEPS = 100
# Keeps (1 - exp(-Z)) / Z defined where nothing dies.
LEAST_Z = 1e-9


def mean_survival(z: Floats) -> Floats:
    """The mean share of a cohort that is alive during the year: (1 - exp(-Z)) / Z."""
    z = np.maximum(z, LEAST_Z)
    return np.asarray(-np.expm1(-z) / z)


def f_for_catch(
    exploitable: Floats, selectivity: Floats, m: Floats, catch: float, max_f: float
) -> Floats:
    """Solve catch = F sum(exploitable (1 - exp(-Z)) / Z) on each path, with F at most `max_f`.

    `exploitable` is numbers times selectivity times catch weight. Catch is concave in F, so
    Newton's steps from zero rise to the root and never pass it.
    """
    f = _step(np.zeros(1), catch, (exploitable * mean_survival(m)).sum(axis=0), max_f)
    for _ in range(MAX_STEPS):
        fishing = f * selectivity
        z = np.maximum(fishing + m, LEAST_Z)
        alive = mean_survival(z)
        biomass = np.einsum("ap,ap->p", exploitable, alive)
        short = catch - f * biomass
        if ((short <= TOLERANCE * catch) | (f >= max_f)).all():
            break
        thinning = fishing * ((1 - alive) / z - alive)
        f = _step(f, short, biomass + np.einsum("ap,ap->p", exploitable, thinning), max_f)
    return f


def _step(f: Floats, short: Floats | float, slope: Floats, max_f: float) -> Floats:
    with np.errstate(over="ignore"):
        return np.asarray(np.minimum(f + short / np.maximum(slope, 1e-300), max_f))


def fleet_f_for_catch(
    numbers: Floats, selectivity: Floats, weight: Floats, m: Floats, catches: Floats, max_f: float
) -> Floats:
    """Each fleet's F. Where the total cannot be taken, every fleet is short by the same share."""
    exploitable = numbers * selectivity * weight
    total = float(catches.sum())
    if total == 0:
        return np.zeros((len(catches), 1))
    if len(catches) == 1:
        return f_for_catch(exploitable[0], selectivity[0], m, total, max_f)[None]
    # The fleets' shares of F depend only weakly on its level, so alternate between the two.
    z, shares = m, np.zeros(1)
    for _ in range(MAX_STEPS):
        effort = catches[:, None] / np.maximum((exploitable * mean_survival(z)).sum(axis=1), 1e-100)
        previous, shares = shares, effort / effort.sum(axis=0)
        pooled = (shares[:, None] * selectivity).sum(axis=0)
        f = f_for_catch((shares[:, None] * exploitable).sum(axis=0), pooled, m, total, max_f)
        z = m + f * pooled
        if np.abs(shares - previous).max() < 100 * TOLERANCE:
            break
    return np.asarray(f * shares)
