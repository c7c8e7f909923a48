"""Draws and bounds of an assessment's estimates, in the forms that a stock keeps."""

import warnings
from statistics import NormalDist

import numpy as np

from engine.at_age import AtAge
from engine.errors import InputError
from engine.projection.dynamics import survivors
from engine.records import Floats
from engine.stated_errors import StatedErrors

MAX_REPLICATES = 1000
# A posterior median may differ from the point estimate, but not by this factor.
MAX_DISTANCE = 1.5


def thinned(draws: Floats) -> Floats:
    """At most `MAX_REPLICATES` rows, evenly spaced along the chain."""
    return draws[np.linspace(0, len(draws) - 1, min(len(draws), MAX_REPLICATES)).astype(int)]


def median(draws: Floats) -> Floats:
    """Over the last axis, of the draws that have a value."""
    if not np.isnan(draws).any():
        return np.asarray(np.median(draws, axis=-1))
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        return np.asarray(np.nanmedian(draws, axis=-1))


def bounds(quantity: str, draws: Floats) -> dict[str, Floats]:
    """The central 95% of draws by year and replicate, named as in `Stock.uncertainty`."""
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        low, high = np.nanquantile(draws, [0.025, 0.975], axis=-1)
    return {f"{quantity}_low": low, f"{quantity}_high": high} if (low < high).any() else {}


def distance(centre: Floats, estimates: Floats) -> float:
    """The typical factor between the centre of draws and the estimates, either way."""
    both = (centre > 0) & (estimates > 0)
    logs = np.abs(np.log(centre[both] / estimates[both]))
    return float(np.exp(np.median(logs))) if both.any() else np.inf


def require_near(centre: Floats, estimates: Floats, quantity: str) -> None:
    """Raise `InputError` if the draws cannot be of the same run as the estimates."""
    if distance(centre, estimates) > MAX_DISTANCE:
        raise InputError(f"its draws are far from the stock's {quantity}. Is it of another run?")


def dated_numbers(replicates: Floats, at_age: AtAge, source: str) -> StatedErrors:
    """Draws of numbers at age, under the last year or the next, whichever they are nearer to.

    The first age is not compared, since models fill it by a rule of the user's choice.
    """
    if replicates.shape[1] != len(at_age.ages):
        raise InputError(f"it has {replicates.shape[1]} ages, and the stock {len(at_age.ages)}")
    row = np.flatnonzero(~at_age.future)[-1]
    last, year = at_age.numbers[row], int(at_age.years[row])
    by_year = {year: last, year + 1: survivors(last, (at_age.f + at_age.m)[row], at_age.plus_group)}
    centre = np.median(replicates, axis=0)[1:]
    year = min(by_year, key=lambda each: distance(centre, by_year[each][1:]))
    require_near(centre, by_year[year][1:], "numbers at age")
    return StatedErrors(source=source, year=year, numbers=thinned(replicates))


def bound_of_95(bound: Floats, estimate: Floats, level: float) -> Floats:
    """A bound that holds the share `level`, moved to hold 95% of a lognormal error."""
    known = (bound > 0) & (estimate > 0)
    factor = np.divide(bound, estimate, out=np.full(bound.shape, np.nan), where=known)
    return np.asarray(
        estimate * factor ** (NormalDist().inv_cdf(0.975) / NormalDist().inv_cdf(0.5 + level / 2))
    )
