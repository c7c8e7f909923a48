"""Recruitment as the [RECRUIT] section of an AGEPRO input file."""

import numpy as np

from engine.forecasters.contract import Method
from engine.numbers import brief
from engine.projection.exports.contract import Export, line_of, simulated_recruits
from engine.projection.linkage import link, nearest_unit
from engine.projection.settings import ProjectionSettings
from engine.records import Floats, Integers
from engine.stock import Stock
from engine.years import spell_years

FISH_PER_UNIT = {"individuals": 1, "thousands": 10**3, "millions": 10**6, "billions": 10**9}
KG_PER_TONNE = 1000
VALUES_PER_MODEL = 100
MAX_MODELS = 21
RESAMPLING_MODEL = 3


def write(stock: Stock, method: Method, settings: ProjectionSettings) -> Export:
    """A resampling model for each year, as far as AGEPRO's limit allows."""
    first_age = stock.recruitment_age if stock.at_age is None else int(stock.at_age.ages[0])
    # AGEPRO's row for a year is the recruits of the next, unless the first age is 0.
    ahead = 0 if first_age == 0 else 1
    recruits = simulated_recruits(stock, method, settings, settings.years + ahead)
    years, values = recruits.years[: settings.years], _slice_means(recruits.draws[ahead:])
    kept, probabilities = _mixtures(values.mean(axis=1))
    factor, doubt = _fish_per_unit(stock)
    count = values.shape[1]
    # AGEPRO reads three numbers from this line, and passes over the rest.
    remark = "  # check the first number: the unit of recruitment was not stated" if doubt else ""
    lines = ["[RECRUIT]", f"{factor:.10g}  1  {count}{remark}"]
    lines += [line_of([RESAMPLING_MODEL] * len(kept)), *map(line_of, probabilities)]
    for row in values[kept]:
        lines += [str(count), line_of(row)]
    notes = [
        f"In [GENERAL], set the years to {spell_years(years)} and the number of recruitment "
        f"models to {len(kept)}. AGEPRO then draws each year alone, with no feedback from SSB. "
        f"The recruits of {years[0]} come from its bootstrap."
    ]
    if len(kept) < len(years):
        notes.append(
            f"AGEPRO takes {MAX_MODELS} models at most, so {spell_years(years[MAX_MODELS - 2 :])} "
            "share two, mixed so that each year keeps its mean."
        )
    if first_age is None:
        notes.append("The recruitment age is not stated. The years are right unless it is 0.")
    if first_age == 0:
        notes.append(
            "With a first age of 0, AGEPRO 4.25 reports the recruits after the first year but "
            "never adds them to age 1, so its SSB is too low. Yearclass runs the file with them."
        )
    return Export("\n".join(lines) + "\n", "txt", (*notes, *doubt))


def _slice_means(draws: Floats) -> Floats:
    """Each year's draws in order, cut into equal slices. Their means keep the year's mean."""
    paths = draws.shape[1]
    edges = np.linspace(0, paths, min(VALUES_PER_MODEL, paths) + 1)
    running = [
        np.interp(edges, np.arange(paths + 1), np.append(0, row.cumsum()))
        for row in np.sort(draws, axis=1)
    ]
    return np.asarray(np.diff(running, axis=1) / edges[1])


def _mixtures(means: Floats) -> tuple[Integers, Floats]:
    """The years that become models, and each year's probability of each model.

    Past the limit, the later years are mixtures of their lowest and their highest.
    """
    if len(means) <= MAX_MODELS:
        return np.arange(len(means)), np.eye(len(means))
    own = MAX_MODELS - 2
    later = means[own:]
    share = np.round((later - later.min()) / (np.ptp(later) or 1), 6)
    probabilities = np.eye(len(means), MAX_MODELS)
    probabilities[own:, own:] = np.column_stack([1 - share, share])
    return np.append(
        np.arange(own), own + np.array([later.argmin(), later.argmax()])
    ), probabilities


def _fish_per_unit(stock: Stock) -> tuple[float, tuple[str, ...]]:
    """Fish of the first age in a unit of recruitment, and a caution if that had to be assumed."""
    stated = FISH_PER_UNIT.get(stock.recruitment_unit)
    if stock.at_age is None:
        factor, assumed = float(stated or FISH_PER_UNIT["thousands"]), "it is in thousands"
    else:
        linkage, assumed = link(stock), "the weights at age are in kg and SSB is in tonnes"
        # The series may count an earlier age than the first of the matrices.
        survival = linkage.scale / nearest_unit(np.log(linkage.scale))
        weights = np.nansum(linkage.at_age.stock_weight) / np.nansum(stock.at_age.stock_weight)
        implied = KG_PER_TONNE * nearest_unit(np.log(weights)) * linkage.scale
        factor = stated * survival if stated else implied
    if stated:
        return factor, ()
    return factor, (
        f"The unit of recruitment is unknown. The first number, {brief(factor, 4)} fish to a "
        f"unit, is right only if {assumed}. State the unit with --recruitment-unit.",
    )
