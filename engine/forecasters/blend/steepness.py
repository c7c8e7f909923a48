"""The candidates' curves for a stock whose unfished SSB per recruit is known.

A series alone cannot say how depleted it is, so a fall in recruitment passes for a regime. With
SSB per recruit, each curve through the data has a steepness, and a prior can be put on that.
"""

import numpy as np
from scipy.special import betainc, ndtr

from engine.forecasters.blend.candidates import HALF_SATURATION_SPREAD
from engine.forecasters.blend.lattice import DEPENDENCE
from engine.records import Floats

# Not learned. This share of the prior stays as for any stock, in which most curves are nearly flat.
USUAL_SHARE = 0.45
# The rest is for stocks that depend on SSB: a beta distribution of steepness between 0.2 and 1,
# with a mean of 0.5 and an sd of 0.07.
SHAPES = (12, 20)
_SCORES = np.linspace(-3, 4, 85)


def steepness(half_saturation: Floats, ssb: Floats, x: Floats, ssb_per_recruit: float) -> Floats:
    """Of each Beverton-Holt curve through log recruitment `x`: h = c / (4 + c).

    c is the curve's recruits per spawner at the origin, times unfished SSB per recruit.
    """
    log_slope = np.nanmean(x + np.log(1 / half_saturation[:, None] + 1 / ssb), axis=1)
    compensation = ssb_per_recruit * np.exp(log_slope)
    return np.asarray(compensation / (4 + compensation))


def half_saturations(typical: float, ssb: Floats, x: Floats, ssb_per_recruit: float) -> Floats:
    """Each candidate's, spread evenly over the prior. `typical` is the median for any stock.

    A stock that has withstood heavy fishing cannot have a low steepness. That part of the prior is
    lost, and the usual part then counts for more.
    """
    grid = typical * np.exp(HALF_SATURATION_SPREAD * _SCORES)
    place = np.clip((steepness(grid, ssb, x, ssb_per_recruit) - 0.2) / 0.8, 0, 1)
    below = USUAL_SHARE * ndtr(_SCORES) + (1 - USUAL_SHARE) * (1 - betainc(*SHAPES, place))
    return np.exp(np.interp(DEPENDENCE, below / below[-1], np.log(grid)))
