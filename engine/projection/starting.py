"""Doubt about the numbers that a projection starts from. One source of it applies, never two."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.random import Generator

from engine.doubt.learned import LEARNED
from engine.doubt.pattern import (
    LEAST_WIDTH,
    Z95,
    OwnRecord,
    RevisionPattern,
    revision_tails,
    two_piece,
)
from engine.doubt.stated import log_sd_of, stated_log_sd
from engine.errors import InputError
from engine.forecast import random_stream
from engine.forecasters.parts import normal
from engine.numbers import brief, counted, fixed, percent, spoken
from engine.projection.opening import Opening
from engine.projection.settings import ProjectionSettings
from engine.projection.stated_start import stated_errors
from engine.records import Floats

# A bootstrap further than this from the assessment is in another unit, or of another stock.
MAX_RATIO = 3.0


class DoubtSource(StrEnum):
    """Where the errors of the starting numbers come from, as the tables name it."""

    HISTORY = "history"
    ASSESSMENT = "assessment"
    START_CV = "start_cv"
    BOOTSTRAP = "bootstrap"
    NONE = "none"


@dataclass(frozen=True, eq=False)
class StartingDoubt:
    """Multipliers of the assessed numbers: a row an age, and a column a path or one for all."""

    source: DoubtSource
    ratio: Floats
    # For a sentence: "SAM's covariance of the last state".
    name: str = ""
    notes: tuple[str, ...] = ()


def starting_doubt(
    opening: Opening,
    settings: ProjectionSettings,
    correction: float = 0.0,
    pattern: RevisionPattern = LEARNED,
) -> StartingDoubt:
    """The user's bootstrap or CV if there is one, and otherwise what `uncertainty` names.

    `correction` is the log change that Mohn's rho has already made to the opening's SSB.
    """
    rng = random_stream(settings.seed, "starting numbers", opening.year)
    if settings.start_numbers is not None:
        doubt = _from_bootstrap(opening, settings.start_numbers, settings.draws, rng)
    elif any(settings.start_cv):
        doubt = _from_cv(opening, settings, rng)
    elif settings.uncertainty == "history":
        doubt = _from_history(opening, settings, correction, pattern, rng)
    elif settings.uncertainty == "assessment":
        errors, name = stated_errors(opening, settings.draws, rng)
        errors -= np.median(opening.ssb_error(errors))
        note = f"The start follows {name}. Later estimates often fall outside such intervals."
        doubt = StartingDoubt(DoubtSource.ASSESSMENT, np.exp(errors), name, (note,))
    else:
        note = "The starting numbers are taken as exact, so early risks are understated."
        doubt = StartingDoubt(DoubtSource.NONE, np.ones((len(opening.numbers), 1)), notes=(note,))
    doubt.ratio[: opening.drawn] = 1
    return doubt


def _from_history(
    opening: Opening,
    settings: ProjectionSettings,
    correction: float,
    pattern: RevisionPattern,
    rng: Generator,
) -> StartingDoubt:
    """Revisions fix the two tails of SSB. A correction moves the median between them."""
    own = OwnRecord.of(opening.stock, settings.mohns_rho)
    low, high = (pattern.growth * float(end) - correction for end in revision_tails(pattern, own))
    # Never surer than the assessment itself.
    (stated_now,) = stated_log_sd(opening.stock, "ssb", np.array([opening.year]))
    stated = Z95 * np.nanmax([0, own.stated_sd, stated_now])
    low = min(low, LEAST_WIDTH * pattern.low, -stated)
    high = max(high, LEAST_WIDTH * pattern.high, stated)
    own_sd = pattern.own_sd(np.arange(len(opening.numbers)) - 1)
    errors = opening.spread_over_ages(
        two_piece(normal(settings.draws, rng), low, high), own_sd, rng
    )

    errors -= np.median(opening.ssb_error(errors))

    evidence = ["how ICES and NOAA assessments have been revised"]
    if settings.mohns_rho is not None:
        evidence.append("this stock's Mohn's rho")
    elif own.count:
        evidence.append(f"this stock's {counted(int(own.count), 'earlier assessment')}")
    if stated:
        evidence.append("its own standard errors")
    note = (
        f"Nine times in ten, a later assessment should put the starting SSB between "
        f"{percent(-np.expm1(low))} below and {percent(np.expm1(high))} above this one's, judging "
        f"by {spoken(evidence)}."
    )
    return StartingDoubt(
        DoubtSource.HISTORY, np.exp(errors), "past revisions of assessments", (note,)
    )


def _from_cv(opening: Opening, settings: ProjectionSettings, rng: Generator) -> StartingDoubt:
    """The assessed numbers are medians. Ages err together, except as other tools have them."""
    ages, cvs = len(opening.numbers), settings.start_cv
    if len(cvs) not in (1, ages):
        raise InputError(f"there are {len(cvs)} starting CVs for {ages} ages.")
    sd = np.broadcast_to(log_sd_of(np.array(cvs)), ages)[:, None]
    name = f"a starting CV of {brief(cvs[0])}" if len(cvs) == 1 else "a starting CV for each age"
    if settings.uncertainty != "none":
        note = f"The start has {name}, with all ages in error together, and no other doubt."
        return StartingDoubt(
            DoubtSource.START_CV, np.exp(sd * normal(settings.draws, rng)), name, (note,)
        )
    errors = sd * np.array([normal(settings.draws, rng) for _ in range(ages)])
    note = (
        "Without doubt about the stock, each age's starting error is independent, so the CV of SSB "
        f"is only {fixed(opening.ssb_error(errors).std())} and early risks are understated."
    )
    return StartingDoubt(DoubtSource.START_CV, np.exp(errors), f"{name}, age by age", (note,))


def _from_bootstrap(
    opening: Opening, replicates: Floats, draws: int, rng: Generator
) -> StartingDoubt:
    numbers, ages = opening.numbers, len(opening.numbers)
    if replicates.ndim != 2 or replicates.shape[1] != ages or len(replicates) == 0:
        raise InputError(f"the bootstrap should have a row a replicate, each with {ages} ages.")
    if not (replicates >= 0).all():
        raise InputError("the bootstrap has numbers that are negative or missing.")
    older = slice(min(opening.drawn, ages - 1), None)
    output = opening.spawning_output[older]
    assessed = float(numbers[older] @ output)
    size = float(np.median(replicates[:, older] @ output)) / (assessed + 1e-300)
    if not 1 / MAX_RATIO < size < MAX_RATIO:
        raise InputError(
            f"the bootstrap's mature biomass is {brief(size)} times the assessment's at the "
            f"start of {opening.year}. Give it for that date, in the unit of the numbers at age."
        )
    note = (
        f"{opening.year} starts from {len(replicates):,} bootstrap replicates, whose median mature "
        f"biomass is {fixed(size)} times the assessment's."
    )
    picked = replicates[np.resize(rng.permutation(len(replicates)), draws)].T
    ratio = np.divide(
        picked, numbers[:, None], out=np.ones(picked.shape), where=numbers[:, None] > 0
    )
    return StartingDoubt(DoubtSource.BOOTSTRAP, ratio, "your bootstrap", (note,))
