"""Curves for the long run: the best fit to each resample of the pairs, as in eqsim."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from engine.curves.fit import Curve, fit_curve
from engine.curves.forms import FORMS
from engine.history import History, Pairs
from engine.records import Floats, Integers
from engine.reference_points.settings import CURVES

# Values of a curve's second parameter that are tried. Neighbours differ by a few percent at most.
GRID = 600
MAX_RHO = 0.95


@dataclass(frozen=True, eq=False)
class Replicates:
    """A curve for each replicate: log R = log_a + shape(SSB / scale, theta), as its form has it."""

    scale: float
    # The place of each form in `CURVES`.
    form: Integers
    log_a: Floats
    theta: Floats
    sigma: Floats
    rho: Floats

    def share(self, key: str) -> float:
        """How often this curve fitted best."""
        return float(np.mean(self.form == CURVES.index(key)))


def fitted(key: str, history: History, breakpoint: float | None) -> Curve:
    """One curve through all the pairs, with the hockey stick's breakpoint fixed if one is given."""
    curve = fit_curve(FORMS[key], history)
    if key != "hockey_stick" or breakpoint is None:
        return curve
    theta, pairs = np.array([breakpoint / curve.scale, 0]), curve.pairs
    log_a = np.mean(pairs.log_recruitment - curve.form.shape(pairs.ssb / curve.scale, theta))
    return Curve(curve.form, pairs, curve.scale, float(log_a), theta)


def resampled(
    pairs: Pairs, keys: Sequence[str], breakpoint: float | None, count: int, rng: Generator
) -> Replicates:
    """Resample the pairs, and keep the likeliest curve each time. All have two parameters."""
    scale, n = float(pairs.ssb.mean()), len(pairs)
    s, x = pairs.ssb / scale, pairs.log_recruitment
    grids = {key: _candidates(key, s, breakpoint and breakpoint / scale) for key in keys}
    form = np.concatenate([np.full(len(grids[key]), CURVES.index(key)) for key in keys])
    # What each candidate leaves of log recruitment, a row a candidate.
    left = np.vstack(
        [x - x.mean() - FORMS[key].shape(s, grids[key][None, :, None]) for key in keys]
    )
    weights = rng.multinomial(n, np.full(n, 1 / n), size=count) / n
    means = weights @ left.T
    variances = weights @ (left**2).T - means**2
    best = np.argmax(variances <= variances.min(axis=1, keepdims=True) + 1e-10, axis=1)
    chosen = np.arange(count), best
    return Replicates(
        scale=scale,
        form=form[best],
        log_a=x.mean() + means[chosen],
        theta=np.concatenate(list(grids.values()))[best],
        sigma=np.sqrt(variances[chosen].clip(0)),
        rho=_lag_one(left[best], pairs.years),
    )


def _candidates(key: str, s: Floats, breakpoint: float | None) -> Floats:
    if key == "hockey_stick":
        return np.array([breakpoint]) if breakpoint else np.geomspace(s.min(), s.max(), GRID)
    if key == "ricker":
        return np.geomspace(1e-3, 30, GRID)
    halves = np.geomspace(s.min() / 1000, s.max() * 1000, GRID)
    return np.asarray(halves / (1 + halves))


def _lag_one(residuals: Floats, years: Integers) -> Floats:
    """Each row's correlation between neighbouring years."""
    adjacent = np.flatnonzero(np.diff(years) == 1)
    if len(adjacent) < 3:
        return np.zeros(len(residuals))
    before, after = (
        each - each.mean(axis=1, keepdims=True)
        for each in (residuals[:, adjacent], residuals[:, adjacent + 1])
    )
    spread = np.sqrt((before**2).sum(axis=1) * (after**2).sum(axis=1))
    return np.asarray(((before * after).sum(axis=1) / (spread + 1e-20)).clip(-MAX_RHO, MAX_RHO))
