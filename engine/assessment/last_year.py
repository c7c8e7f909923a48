"""Where an assessment's estimates end, and its inputs for later years begin."""

import numpy as np

from engine.at_age import AtAge
from engine.records import Floats

# With no catch, an F above this was not fitted to a closed fishery.
CLOSED = 0.01


def unfitted_row(at_age: AtAge, catch: Floats) -> int | None:
    """The last row with numbers, if it has an F although the catch data end the year before.

    Models carry F on into such a year, so that a survey can inform its numbers. `catch` has a
    row a year.
    """
    last = int((~at_age.future).sum()) - 1
    caught, f = np.asarray((catch > 0).any(axis=1)), at_age.f[last]
    if last < 1 or caught[last] or not caught[last - 1] or np.isnan(f).all():
        return None
    return last if np.isnan(catch[last]).all() or (f > CLOSED).any() else None


def newly_closed_row(at_age: AtAge) -> int | None:
    """The last row with numbers, if its F is zero and that of the year before is not."""
    last = int((~at_age.future).sum()) - 1
    closed = last > 0 and (at_age.f[last] == 0).all() and (at_age.f[last - 1] > CLOSED).any()
    return last if closed else None


def starting_in(at_age: AtAge, row: int) -> AtAge:
    """With no F from `row` on and no numbers after it, so that a projection starts there."""
    rows = np.arange(len(at_age.years))[:, None]
    return at_age.replace(
        f=np.where(rows >= row, np.nan, at_age.f),
        numbers=np.where(rows > row, np.nan, at_age.numbers),
    )


def with_forecast_as_inputs(at_age: AtAge, first_row: int) -> AtAge:
    """Of a model's own forecast, keep the biology and the pattern of F, and not the outcome."""
    ahead = (np.arange(len(at_age.years)) >= first_row)[:, None]
    fished = ahead & (at_age.f > 0).any(axis=1, keepdims=True)
    outcomes = {key: getattr(at_age, key) for key in ("numbers", "f", "catch_numbers")}
    return at_age.replace(
        **{
            key: np.where(ahead, np.nan, each) for key, each in outcomes.items() if each is not None
        },
        # With no catch there is no weight of a fish caught.
        catch_weight=np.where(ahead & ~fished, np.nan, at_age.catch_weight),
        selectivity=np.where(fished, at_age.f, np.nan) if fished.any() else None,
    )


def with_future_f_as_selectivity(at_age: AtAge, unfitted: int | None = None) -> AtAge:
    """An F in a year with no numbers is the pattern for a forecast, as FLR's `stf` leaves it.

    So is that of the `unfitted` row, if such years follow it.
    """
    ahead = at_age.future
    if np.isnan(at_age.f[ahead]).all():
        return at_age
    if unfitted is not None:
        ahead[unfitted] = True
    pattern = np.where(ahead[:, None], at_age.f, np.nan)
    if at_age.selectivity is not None:
        pattern = np.where(np.isnan(at_age.selectivity), pattern, at_age.selectivity)
    return at_age.replace(f=np.where(ahead[:, None], np.nan, at_age.f), selectivity=pattern)
