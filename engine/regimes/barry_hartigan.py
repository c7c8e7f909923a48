"""Barry and Hartigan's (1993) Bayesian change points, summed exactly instead of sampled.

A partition of n values into b blocks, with sums of squares W within and B between them, has

    posterior ∝ ∫[0, p0] p^(b-1) (1-p)^(n-b) dp  ∫[0, w0] w^((b-1)/2) (W + B w)^(-(n-1)/2) dw.

Written as a gamma integral over a precision λ, the last factor becomes exp(-λW) times a function
of b and λ alone. W adds over blocks, so at each λ a forward-backward pass sums over all
partitions. This is the distribution that R's bcp samples, without its Monte Carlo error.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import special

from engine.compiled import compiled
from engine.records import Floats

# As in bcp. With nearly as many blocks as values, W vanishes and the posterior is improper.
SPARE_VALUES = 5
# Tied values can make W zero too. The precision, for a series of variance 1, stops here.
MAX_PRECISION = 1e6
# A precision whose weight is this far below the best one's, in logs, is passed over.
NEGLIGIBLE = 12.0
# Factors for each value and block, undone afterwards, which keep long products within range.
_PER_VALUE, _PER_BLOCK = 0.5, -1.6


@dataclass(frozen=True, eq=False)
class ChangePoints:
    """The probability that each value starts a new block (NaN for the first), and its mean."""

    probability: Floats
    mean: Floats


def change_points(x: Floats, p0: float = 0.2, w0: float = 0.2) -> ChangePoints:
    """The priors are uniform: to `p0` on the chance of a change, to `w0` on noise's share."""
    n, centre, scale = len(x), x.mean(), x.std()
    z = (x - centre) / scale
    precisions, log_weights, shrinkage = _weights(n, p0, w0)
    blocks = np.arange(1, log_weights.shape[1] + 1)
    squares = _block_squares(z)
    # No partition fits better than the best one, which bounds each precision's weight.
    count = -np.log(n) - special.betaln(blocks, n - blocks + 1)
    bounds = log_weights + count - precisions[:, None] * _least_squares(squares, len(blocks))
    ceilings = bounds.max(axis=1) + np.log(len(blocks))

    log_totals, results = [-np.inf], []
    for row in np.argsort(-ceilings):
        floor = max(log_totals) - NEGLIGIBLE
        if ceilings[row] < floor:
            break
        most = np.flatnonzero(bounds[row] >= floor - np.log(len(blocks)))[-1] + 1
        scaled = (log_weights[row] - _PER_BLOCK * blocks)[:most]
        result = np.zeros((2, n))
        total = _sum_partitions(z, squares, precisions[row], scaled, shrinkage[row], result)
        log_totals.append(total - _PER_VALUE * n)
        results.append(result)
    probability, mean = np.tensordot(special.softmax(log_totals[1:]), results, axes=1)
    probability[0] = np.nan
    return ChangePoints(probability.clip(0, 1), centre + scale * mean)


@lru_cache(maxsize=64)
def _weights(n: int, p0: float, w0: float) -> tuple[Floats, Floats, Floats]:
    """A grid of λ and, by λ and b, the log of what multiplies exp(-λW), and the mean of w."""
    # The posterior of log λ is no narrower than this step, so a plain sum integrates it.
    width = np.sqrt(2 / n)
    start = np.log((1 - w0) / 2) - 7 * width
    precisions = np.exp(np.arange(start, np.log(MAX_PRECISION), 1.25 * width))
    b = np.arange(1, max(n - SPARE_VALUES, 1) + 1)
    with np.errstate(divide="ignore"):
        prior = np.log(special.betainc(b, n - b + 1, p0)) + special.betaln(b, n - b + 1)
    nodes, node_weights = _quadrature()
    log_weights, shrinkage = np.empty((2, len(precisions), len(b)))
    for row, precision in enumerate(precisions):
        # The integral over w is taken in v = √(w / (1 - w)), in which it is smooth.
        reach = np.sqrt(min(w0 / (1 - w0), (2 * n + 60) / (n * precision)))
        v = reach * nodes
        w = v**2 / (1 + v**2)
        terms = (b[:, None] - 1) / 2 * np.log(w) + (n - 5) / 2 * np.log1p(v**2)
        terms += np.log(v * reach * node_weights) - n * precision * v**2
        peak = terms.max(axis=1)
        terms = np.exp(terms - peak[:, None])
        log_weights[row] = prior + (n - 1) / 2 * np.log(precision) + peak + np.log(terms.sum(1))
        shrinkage[row] = terms @ w / terms.sum(axis=1)
    return precisions, log_weights, shrinkage


@lru_cache(maxsize=1)
def _quadrature() -> tuple[Floats, Floats]:
    nodes, weights = special.roots_legendre(80)
    return (nodes + 1) / 2, weights


@compiled
def _block_squares(z: Floats) -> Floats:
    """At [j, i], the sum of squares of z[i:j] about its mean."""
    squares = np.zeros((len(z) + 1, len(z) + 1))
    for i in range(len(z)):
        mean = 0.0
        for j in range(i + 1, len(z) + 1):
            step = z[j - 1] - mean
            mean += step / (j - i)
            squares[j, i] = squares[j - 1, i] + step * (z[j - 1] - mean)
    return squares


@compiled
def _least_squares(squares: Floats, most: int) -> Floats:
    """The least W of any partition into 1 to `most` blocks."""
    least = np.full((len(squares), most + 1), np.inf)
    least[0, 0] = 0.0
    for j in range(1, len(squares)):
        for i in range(j):
            for k in range(min(i + 1, most)):
                least[j, k + 1] = min(least[j, k + 1], least[i, k] + squares[j, i])
    return least[-1, 1:]


@compiled
def _sum_partitions(
    z: Floats,
    squares: Floats,
    precision: float,
    log_weights: Floats,
    shrinkage: Floats,
    result: Floats,
) -> float:
    """At one λ, the log of the total weight. Writes probabilities and means to `result`."""
    n, most = len(z), len(log_weights)
    factor = np.zeros((n + 1, n + 1))
    # At [j, k], the weight of z[:j] in k blocks.
    before = np.zeros((n + 1, most + 1))
    before[0, 0] = 1.0
    for j in range(1, n + 1):
        for i in range(j):
            factor[j, i] = f = np.exp(_PER_VALUE * (j - i) + _PER_BLOCK - precision * squares[j, i])
            for k in range(min(i + 1, most)):
                before[j, k + 1] += f * before[i, k]
    by_blocks = np.log(before[n, 1:]) + log_weights
    peak = by_blocks.max()
    if peak == -np.inf:
        return peak
    log_total = peak + np.log(np.exp(by_blocks - peak).sum())

    # At [j, k], the weight of z[j:] after k blocks; and the same times the mean of 1 - w.
    after, kept = np.zeros((n + 1, most + 1)), np.zeros((n + 1, most + 1))
    for k in range(most):
        after[n, k + 1] = np.exp(min(log_weights[k] - log_total, 600.0))
        kept[n, k + 1] = after[n, k + 1] * (1 - shrinkage[k])
    steps = np.zeros(n + 1)
    for i in range(n - 1, -1, -1):
        total = 0.0
        for j in range(i + 1, n + 1):
            f, share = factor[j, i], 0.0
            for k in range(min(i + 1, most)):
                after[i, k] += f * after[j, k + 1]
                kept[i, k] += f * kept[j, k + 1]
                share += before[i, k] * (f * kept[j, k + 1])
            total += z[j - 1]
            steps[i] += share * total / (j - i)
            steps[j] -= share * total / (j - i)
        result[0, i] = (before[i] * after[i]).sum()
    result[1] = np.cumsum(steps)[:n]
    return log_total
