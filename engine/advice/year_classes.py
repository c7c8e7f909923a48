"""Each year class's share of a row's catch and SSB."""

from dataclasses import dataclass

import numpy as np

from engine.advice.outlook import Outlook
from engine.advice.rows import Row
from engine.projection.dynamics import Year, survivors
from engine.projection.plan import HarvestKind, Step
from engine.records import Floats, Integers, Mask


@dataclass(frozen=True, eq=False)
class Contributions:
    """Year classes from the oldest, which may be a plus group. Shares are by calendar year."""

    # The year in which each reaches the first age.
    entry_years: Integers
    assumed: Mask
    catch: dict[int, Floats]
    ssb: dict[int, Floats]


def contributions(outlook: Outlook, row: Row) -> Contributions:
    """From the deterministic run at the row's F. A year with no catch has NaN for its shares."""
    run = row.run
    if outlook.terms.settings.centre == "median":
        run = outlook.deterministic(Step(HarvestKind.F, row.central("f")), row.after)
    at_age = outlook.terms.basis.linkage.at_age
    ages, opening = len(at_age.ages), run.opening_year
    entry_years = np.arange(opening - ages + 1, opening + len(run.years))
    # A column a year class, so that each is followed into the plus group.
    numbers = np.zeros((ages, len(entry_years)))
    numbers[:, :ages] = np.fliplr(np.diag(run.years[0].numbers[:, 0]))
    catch, ssb = {}, {}
    for index, state in enumerate(run.years):
        if index:
            numbers = survivors(numbers, run.years[index - 1].z, at_age.plus_group)
            numbers *= state.conditions.deviation
            numbers[0, ages - 1 + index] = state.numbers[0, 0]
        apart = Year(state.conditions, numbers, state.f, state.parent_ssb)
        catch[opening + index], ssb[opening + index] = _shares(apart.catch), _shares(apart.ssb)
    assumed = np.array([outlook.is_assumed(int(year)) for year in entry_years])
    return Contributions(entry_years, assumed, catch, ssb)


def _shares(parts: Floats) -> Floats:
    return np.asarray(parts / (parts.sum() or np.nan))
