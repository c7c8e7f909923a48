"""The bias-correction ramp of Methot and Taylor (2011), as Johnson et al. (2016, 2.3) use it."""

import numpy as np
from scipy.optimize import leastsq

from engine.records import Floats


def bias_ramp(deviation_se: Floats, sigma: float) -> Floats:
    """Each year's gamma: a trapezium fitted by least squares to 1 - SE² / sigma².

    Its five parameters are the years in which it starts to rise and has fallen to zero, the
    lengths of the rise and the fall, and its height.
    """
    target = np.clip(1 - (deviation_se / sigma) ** 2, 0, 1)
    years, top = np.arange(len(target)), target.max()

    def shape(p: Floats) -> tuple[Floats, Floats]:
        """The trapezium, and its derivatives in the parameters, a row each."""
        start, end, (rise, fall), height = p[0], p[1], np.exp(np.clip(p[2:4], -3, 6)), p[4]
        up, down = (years - start) / rise, (end - years) / fall
        level = np.clip(np.minimum(up, down), 0, 1)
        sloping = height * ((level > 0) & (level < 1))
        rising, falling = sloping * (up < down), sloping * (up >= down)
        slopes = [-rising / rise, falling / fall, -rising * up, -falling * down, level]
        return height * level, np.array(slopes)

    some, most = (np.flatnonzero(target >= share * top) for share in (0.1, 0.8))
    start, end = some[0] - 1.5, some[-1] + 1.5
    guess = [start, end, np.log(most[0] + 0.5 - start), np.log(end - most[-1] + 0.5), top]
    best, *_ = leastsq(
        lambda p: shape(p)[0] - target,
        guess,
        Dfun=lambda p: shape(p)[1],
        col_deriv=True,
        ftol=1e-6,
        full_output=True,
    )
    return np.clip(shape(best)[0], 0, 1)
