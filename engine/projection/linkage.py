"""How a stock's series of recruitment and SSB line up with its matrices, in time and in units."""

from dataclasses import dataclass

import numpy as np

from engine.at_age import AtAge
from engine.errors import InputError
from engine.numbers import brief
from engine.records import Floats
from engine.stock import Stock
from engine.years import on_years

# With this many years in common, the data themselves give the ratio of two series.
ENOUGH_OVERLAP = 5
RECENT_YEARS = 10
# SSB may be of females only, or on other weights, but no further from the matrices than this.
MAX_MISMATCH = 2.5
MAX_LOG_SCATTER = 0.35
SAME = 0.005


@dataclass(frozen=True, eq=False)
class Linkage:
    """The matrices with biomass in the unit of the stock's SSB, and how recruits enter them."""

    at_age: AtAge
    # Recruitment listed under year t reaches the first age in year t + shift,
    shift: int
    # `delay` years after it was spawned,
    delay: int
    # as this many fish of the matrices for each one listed.
    scale: float
    notes: tuple[str, ...]


def link(stock: Stock) -> Linkage:
    """Raises `InputError`, without the stock's name, if the two cannot be of the same stock."""
    at_age = stock.at_age
    if at_age is None:
        raise InputError(
            "there are no at-age data. A projection needs numbers, F, M, weights and maturity by "
            "age, as in an FLStock, a SAM, ASAP or Stock Synthesis result, or an at-age table."
        )
    if len(at_age.ages) < 2:
        raise InputError("the at-age data have one age, and a projection needs at least two.")
    first_age, notes = int(at_age.ages[0]), []
    same_year = _log_ratios(stock, at_age, 0)
    # Where the series is the first age itself, the stated age is only the lag to its parents.
    is_first_age = len(same_year) >= ENOUGH_OVERLAP and np.ptp(same_year) < 10 * SAME
    unstated = stock.recruitment_age is None and not stock.by_year_class
    shift = 0 if is_first_age or unstated else first_age - stock.lag
    scale = _recruitment_scale(stock, at_age, shift)
    if shift or scale != 1:
        when = f"the year {'+' if shift > 0 else '−'} {abs(shift)}" if shift else "the same year"
        notes.append(
            f"Recruitment enters the numbers at age {first_age} in {when}, times "
            f"{brief(scale, 4)}. It is reported in its own unit, under the year in which it enters."
        )
    unit, rest = _ssb_scale(stock, at_age)
    if unit * rest != 1:
        notes.append(
            f"SSB from the at-age data is multiplied by {brief(unit * rest, 4)} to match the "
            "series."
        )
        # Catch follows SSB into its unit, unless it has its own.
        caught = {
            name: weight * (unit if stock.unit_of_catch == stock.ssb_unit else 1)
            for name in ("catch_weight", "landings_weight", "discards_weight")
            if (weight := getattr(at_age, name)) is not None
        }
        at_age = at_age.replace(stock_weight=at_age.stock_weight * unit * rest, **caught)
    return Linkage(at_age, shift, shift + stock.lag, scale, tuple(notes))


def _log_ratio(above: Floats, below: Floats) -> Floats:
    both = (above > 0) & (below > 0)
    return np.log(above[both] / below[both])


def _log_ratios(stock: Stock, at_age: AtAge, shift: int) -> Floats:
    listed = on_years(stock.years, stock.recruitment, at_age.years - shift)
    return _log_ratio(at_age.numbers[:, 0], listed)


def nearest_unit(log_ratio: float) -> float:
    """The power of 1,000 nearest to a ratio: what a change of unit would explain."""
    return float(1000.0 ** round(log_ratio / np.log(1000)))


def _recruitment_scale(stock: Stock, at_age: AtAge, shift: int) -> float:
    ratios, first_age = _log_ratios(stock, at_age, shift), int(at_age.ages[0])
    mismatch = InputError(
        f"recruitment does not follow the numbers at age {first_age}. Check the recruitment age, "
        "the years, and that both come from one assessment."
    )
    if len(ratios) >= ENOUGH_OVERLAP:
        centre = float(np.median(ratios[-RECENT_YEARS:]))
        if np.std(ratios[-2 * RECENT_YEARS :]) > MAX_LOG_SCATTER:
            raise mismatch
        unit = nearest_unit(centre)
        return unit if abs(centre - np.log(unit)) < SAME else float(np.exp(centre))
    # Too few years to measure it: take the unit from their size, and the survival from M.
    older = first_age - (first_age if stock.recruitment_age is None else stock.recruitment_age)
    known_m = at_age.m[:, 0][~np.isnan(at_age.m[:, 0])]
    log_survival = -older * float(known_m[-1]) if len(known_m) else 0.0
    entering = at_age.numbers[:, 0][at_age.numbers[:, 0] > 0]
    if len(entering) == 0:
        raise mismatch
    typical = np.log(entering).mean() - np.log(stock.recruitment[stock.usable]).mean()
    centre = float(np.median(ratios) if len(ratios) else typical) - log_survival
    unit = nearest_unit(centre)
    if len(ratios) and abs(centre - np.log(unit)) > np.log(MAX_MISMATCH):
        raise mismatch
    return unit * float(np.exp(log_survival))


def _ssb_scale(stock: Stock, at_age: AtAge) -> tuple[float, float]:
    """The series over the matrices' SSB, as a change of unit and what is left."""
    built = at_age.ssb()
    if stock.ssb is None or not (stock.ssb > 0).any() or not (built > 0).any():
        return 1.0, 1.0
    ratios = _log_ratio(on_years(stock.years, stock.ssb, at_age.years), built)
    nearest = np.log(stock.ssb[stock.ssb > 0][-1] / built[built > 0][0])
    centre = float(np.median(ratios[-RECENT_YEARS:]) if len(ratios) else nearest)
    unit = nearest_unit(centre)
    rest = centre - np.log(unit)
    if abs(rest) > np.log(MAX_MISMATCH):
        raise InputError(
            f"SSB is {brief(np.exp(centre))} times that of the at-age data. Check the units of "
            "numbers and weights, and that both come from one assessment."
        )
    return unit, float(np.exp(rest)) if len(ratios) and abs(rest) > SAME else 1.0
