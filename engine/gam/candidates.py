"""The variables of an ensemble at an issue date, and every model that their groups allow."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations, product
from math import comb, prod

import numpy as np

from engine.covariates.covariate import DEMOGRAPHIC, Covariate
from engine.covariates.coverage import MIN_COMPLETE, availability
from engine.covariates.ricker import MAX_CORRELATION
from engine.errors import FitError
from engine.gam.terms import Term
from engine.history import History
from engine.numbers import fixed
from engine.records import Floats, Integers, Mask

MAX_MODELS = 5000
BASIS_SIZE = 4
SSB, COHORT = "log SSB", "Cohort"


@dataclass(frozen=True, eq=False)
class GamCandidates:
    """Models of `x` in `years`, a row of `included` each. AICc needs the same years in all.

    `terms` are those of `covariates` in order, then SSB and the cohort where they take part.
    `notes` say what was left out, and why.
    """

    years: Integers
    x: Floats
    covariates: tuple[Covariate, ...]
    terms: tuple[Term, ...]
    has_ssb: bool
    has_cohort: bool
    included: Mask
    notes: tuple[str, ...]


def candidates(history: History, per_group: int = 1, cohort: bool = True) -> GamCandidates:
    """Every model with at most `per_group` variables from a group, and no collinear pair."""
    available = availability(history)
    notes = [f"{reason}, so the ensemble leaves it out" for reason in available.left_out]
    years = history.observed_years
    columns = [each.acting_on(years, history.lag) for each in available.usable]
    names = [each.name for each in available.usable]
    ssb = history.parent_ssb[~np.isnan(history.log_recruitment)]
    has_ssb = len(history.pairs) >= MIN_COMPLETE and bool(np.ptp(history.pairs.ssb) > 0)
    if has_ssb:
        columns, names = [*columns, np.log(ssb)], [*names, "SSB"]
    elif len(history.pairs):
        notes.append(f"SSB is constant or has under {MIN_COMPLETE} years, so it is left out")
    complete = _complete(names, columns, len(years), notes)

    terms = [
        Term.of(each.label, each.group, values[complete])
        for each, values in zip(available.usable, columns, strict=False)
    ]
    if has_ssb:
        terms.append(Term.of(SSB, DEMOGRAPHIC, columns[-1][complete], BASIS_SIZE))
    if cohort:
        # No covariate's group can be blank, so the cohort is in one of its own.
        terms.append(Term.of(COHORT, "", years[complete].astype(np.float64), BASIS_SIZE))
    included = _without_collinear(terms, _combinations(terms, per_group), notes)
    x = history.observed[complete]
    if np.ptp(x) == 0:
        raise FitError("recruitment is constant in the complete years")
    return GamCandidates(
        years[complete], x, available.usable, tuple(terms), has_ssb, cohort, included, tuple(notes)
    )


def _complete(names: list[str], columns: list[Floats], years: int, notes: list[str]) -> Mask:
    has = ~np.isnan(np.reshape(columns, (len(columns), years)))
    complete = np.asarray(has.all(axis=0))
    if not complete.all():
        worst = np.argsort(has.sum(axis=1), kind="stable")[:3]
        short = ", ".join(f"{names[n]} has {has[n].sum()}" for n in worst if not has[n].all())
        count = f"{complete.sum()} of {years} years are complete ({short})"
        if complete.sum() < MIN_COMPLETE:
            raise FitError(f"needs {MIN_COMPLETE} complete years, and only {count}")
        # The first years of most stocks lack their parents, which is not worth a note.
        if complete.sum() < 0.9 * years:
            notes.append(f"only {count}, and every model is fitted to those alone")
    for name, values in zip(names, columns, strict=True):
        if np.ptp(values[complete]) == 0:
            raise FitError(f"{name} is constant in the {complete.sum()} complete years")
    return complete


def _combinations(terms: list[Term], per_group: int) -> Mask:
    groups = defaultdict(list)
    for number, term in enumerate(terms):
        groups[term.group].append(number)
    sizes = range(per_group + 1)
    count = prod(sum(comb(len(members), k) for k in sizes) for members in groups.values())
    if count > MAX_MODELS:
        raise FitError(
            f"{len(terms)} variables in {len(groups)} groups, at most {per_group} from each, make "
            f"{count:,} models, and the limit is {MAX_MODELS:,}; use fewer covariates, fewer "
            "groups or fewer from each"
        )
    picks = [[c for k in sizes for c in combinations(members, k)] for members in groups.values()]
    included = np.zeros((count, len(terms)), dtype=np.bool_)
    for row, model in zip(included, product(*picks), strict=True):
        row[list(sum(model, ()))] = True
    return included


def _without_collinear(terms: list[Term], included: Mask, notes: list[str]) -> Mask:
    if len(terms) < 2:
        return included
    correlation = np.asarray(np.corrcoef([term.values for term in terms]))
    for i, j in np.argwhere(np.triu(np.abs(correlation) > MAX_CORRELATION, 1)):
        notes.append(
            f"{terms[i].name} and {terms[j].name} are collinear (r = {fixed(correlation[i, j])}), "
            "so no model has both and they share their weight"
        )
        included = included[~(included[:, i] & included[:, j])]
    return included
