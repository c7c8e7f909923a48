"""An assessment's matrices as the conditions of single years: as they were, or averaged."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from engine.at_age import AtAge
from engine.errors import InputError
from engine.numbers import fixed
from engine.projection.baranov import mean_survival
from engine.projection.dynamics import Conditions, survivors
from engine.projection.settings import ends
from engine.records import Floats, Integers, Mask
from engine.years import spell_years

BIOLOGY = (
    "m",
    "stock_weight",
    "catch_weight",
    "maturity",
    "f_before_spawning",
    "m_before_spawning",
)
MAX_DEPARTURE = 1.2


def conditions(biology: dict[str, Floats], selectivity: Floats) -> Conditions:
    """One fleet's year, from a value an age for each name in `BIOLOGY`."""
    column = {name: values[:, None] for name, values in biology.items()}
    return Conditions(
        m=column["m"],
        spawning_output=column["stock_weight"] * column["maturity"],
        f_before_spawning=column["f_before_spawning"],
        m_before_spawning=column["m_before_spawning"],
        selectivity=selectivity[None, :, None],
        catch_weight=column["catch_weight"][None],
    )


def filled_biology(at_age: AtAge) -> dict[str, Floats]:
    """Each matrix of `BIOLOGY`, with a gap taken from the nearest year before, or else after."""
    filled = {
        name: pd.DataFrame(matrix).ffill().bfill().to_numpy() if np.isnan(matrix).any() else matrix
        for name in BIOLOGY
        # What is given for future years fills no gap in the past.
        for matrix in [np.where(at_age.future[:, None], np.nan, getattr(at_age, name))]
    }
    # A weight matters only to an age that spawns or is caught, and files often give no other.
    weight, caught = filled["stock_weight"], filled["catch_weight"]
    filled["stock_weight"] = np.where(np.isnan(weight) & (filled["maturity"] == 0), 0, weight)
    filled["catch_weight"] = np.where(np.isnan(caught), filled["stock_weight"], caught)
    for name, matrix in filled.items():
        if np.isnan(matrix).any():
            ages = spell_years(at_age.ages[np.isnan(matrix).any(axis=0)])
            raise InputError(f"no year has a value of {name.replace('_', ' ')} at age {ages}.")
    return filled


def fished_rows(at_age: AtAge) -> Mask:
    """The years with an F at every age."""
    return np.asarray(~np.isnan(at_age.f).any(axis=1))


def fitted_catch(at_age: AtAge, biology: dict[str, Floats]) -> Floats:
    """Each year's catch in weight, as the assessment's own numbers and F give it."""
    caught = at_age.numbers * at_age.f * mean_survival(at_age.f + biology["m"])
    return np.asarray((caught * biology["catch_weight"]).sum(axis=1))


def survival_deviations(at_age: AtAge, m: Floats) -> Floats:
    """Numbers over the survivors of the year before: a state-space model's process error."""
    expected = survivors(at_age.numbers[:-1].T, (at_age.f + m)[:-1].T, at_age.plus_group).T
    ratio = np.ones(at_age.numbers.shape)
    known = (expected > 0) & ~np.isnan(at_age.numbers[1:])
    np.divide(at_age.numbers[1:], expected, out=ratio[1:], where=known)
    return ratio


def departures(at_age: AtAge, deviations: Floats) -> list[str]:
    """Warn of ages at which the assessment always departs from the cohort equation."""
    deviations = deviations[~at_age.future]
    if len(deviations) < 2:
        return []
    usual = np.median(deviations[1:], axis=0)
    odd = (usual < 1 / MAX_DEPARTURE) | (usual > MAX_DEPARTURE)
    if not odd.any():
        return []
    ratios = " to ".join(
        dict.fromkeys(fixed(each) for each in (usual[odd].min(), usual[odd].max()))
    )
    hint = " Is the last age a plus group?" if odd[-1] else ""
    return [
        f"At age {spell_years(at_age.ages[odd])} the assessment usually has {ratios} times the "
        f"fish that F and M leave from the year before. The projection follows F and M.{hint}"
    ]


def assessed_year(at_age: AtAge, biology: dict[str, Floats], row: int) -> tuple[Conditions, float]:
    """A past year as assessed, with selectivity peaking at 1, and the F at that peak."""
    peak = float(at_age.f[row].max())
    selectivity = at_age.f[row] / (peak or 1)
    return conditions({name: matrix[row] for name, matrix in biology.items()}, selectivity), peak


def chosen_rows(years: Integers, available: Mask, span: str, title: str) -> Integers:
    """The rows for "3" (the last three available), "2019" or "2011-2020"."""
    first, last = ends(span)
    rows = np.flatnonzero(available)
    if "-" not in span and 0 < last < 1000:
        return rows[-last:]
    inside = rows[(years[rows] >= first) & (years[rows] <= last)]
    if len(inside) == 0 or first < years[0] or last > years[-1]:
        raise InputError(f"{title} {span} are outside the data of {spell_years(years[rows])}.")
    return inside


def mean_biology(at_age: AtAge, span: str, last_row: int) -> tuple[dict[str, Floats], Integers]:
    """Biology averaged over the chosen years, and those years."""
    filled, means = filled_biology(at_age), {}
    rows = chosen_rows(
        at_age.years[~at_age.future],
        np.arange(len(at_age.years)) <= last_row,
        span,
        "biology years",
    )
    for name in BIOLOGY:
        given = getattr(at_age, name)[rows]
        counted = _known(name, given)
        mean = np.where(counted, given, 0).sum(axis=0) / np.maximum(counted.sum(axis=0), 1)
        means[name] = np.where(counted.any(axis=0), mean, filled[name][rows[-1]])
    return means, at_age.years[rows]


def stated_future(at_age: AtAge, start: int, mean: dict[str, Floats]) -> list[dict[str, Floats]]:
    """The biology of each future row from `start` on. A gap takes the year before, or `mean`."""
    years = [mean]
    for row in np.flatnonzero(at_age.future[start:]) + start:
        given = {name: getattr(at_age, name)[row] for name in BIOLOGY}
        years.append(
            {name: np.where(_known(name, own), own, years[-1][name]) for name, own in given.items()}
        )
    differs = any(
        not np.allclose(year[name], mean[name], atol=0) for year in years for name in BIOLOGY
    )
    return years[1:] if differs else []


def _known(name: str, values: Floats) -> Mask:
    """A weight of zero is how files say that no fish of that age was weighed."""
    return np.asarray(values > 0 if name.endswith("weight") else ~np.isnan(values))


@dataclass(frozen=True, eq=False)
class Fishery:
    """Recent fishing. Selectivity averages 1 over `ages`, so that F is the mean F of those ages."""

    selectivity: Floats
    recent_f: float
    ages: tuple[int, int]
    years: Integers
    # Mean F over `ages` in each year of the assessment.
    history: Floats


def recent_fishery(at_age: AtAge, span: str, fbar_ages: str | None, last_row: int) -> Fishery:
    """F at age averaged over the chosen years. A closed fishery keeps its last selectivity.

    A forecast's inputs have no such years, and their pattern of F stands in.
    """
    available = fished_rows(at_age) & (np.arange(len(at_age.years)) <= last_row)
    open_rows = np.flatnonzero(available & (at_age.f > 0).any(axis=1))
    given = None if at_age.selectivity is None else at_age.selectivity[last_row]
    if len(open_rows):
        rows = chosen_rows(at_age.years[~at_age.future], available, span, "selectivity years")
        recent = at_age.f[rows].mean(axis=0)
    elif given is not None and given.sum() > 0:
        rows, recent = open_rows, given
    else:
        raise InputError("no year has an F at every age and above zero, so selectivity is unknown.")
    pattern = recent if recent.any() else at_age.f[open_rows[-len(rows) :]].mean(axis=0)
    peak = int(at_age.ages[pattern.argmax()])
    first, last = ends(fbar_ages) if fbar_ages else at_age.fbar_ages or (peak, peak)
    averaged = (at_age.ages >= first) & (at_age.ages <= last)
    if averaged.sum() != last - first + 1 or not pattern[averaged].any():
        fished = spell_years(at_age.ages[pattern > 0])
        raise InputError(f"F cannot be the mean of ages {first}-{last}: ages {fished} are fished.")
    return Fishery(
        selectivity=pattern / pattern[averaged].mean(),
        recent_f=float(recent[averaged].mean()),
        ages=(first, last),
        years=at_age.years[rows],
        history=at_age.f[:, averaged].mean(axis=1),
    )
