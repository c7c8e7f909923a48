"""Where each candidate lies in the prior, of which kind it is, and its chance before any data."""

import numpy as np
from scipy.special import ndtr, ndtri

from engine.records import Floats

# The cycles of Pacific salmon, in years.
PERIODS = (2, 4, 5)
# The prior's share for stocks with a cycle, and for steady ones: a curve with no regime.
CYCLIC_SHARE = STEADY_SHARE = 1 / 6


def _lattice(count: int, generator: list[int]) -> Floats:
    """Normal scores on a rank-1 lattice, which fills a space more evenly than so small a grid."""
    places = (np.outer(generator, np.arange(count) - count // 2) + count / 2) % count
    return np.asarray(ndtri(places / count))


_KINDS = (
    (_lattice(127, [1, 24, 68, 108, 52]), 1 - STEADY_SHARE - CYCLIC_SHARE),
    (_lattice(31, [1, 1, 12, 1, 1]), STEADY_SHARE),
    *[(_lattice(13, [1, 5, 8, 4, 3]), CYCLIC_SHARE / len(PERIODS))] * len(PERIODS),
)
_SIZES = np.array([scores.shape[1] for scores, _ in _KINDS])
COUNT = int(_SIZES.sum())
# A column a candidate, and rows for the regime, the noise, the memory's two lags and the curve.
SCORES = np.hstack([scores for scores, _ in _KINDS])
CHANCE = np.repeat([share for _, share in _KINDS] / _SIZES, _SIZES)
STEADY = np.repeat(np.arange(len(_KINDS)) == 1, _SIZES)
# 0 for a candidate with no cycle.
PERIOD = np.repeat([0, 0, *PERIODS], _SIZES)
# The share of the prior whose curves depend less on SSB than the candidate's.
DEPENDENCE = ndtr(SCORES[4])
