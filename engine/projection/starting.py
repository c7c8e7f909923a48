"""Doubt about the numbers that a projection starts from."""

import numpy as np

from engine.errors import InputError
from engine.forecast import random_stream
from engine.forecasters.parts import normal
from engine.numbers import brief, fixed
from engine.projection.dynamics import Conditions
from engine.projection.settings import ProjectionSettings
from engine.records import Floats

# A bootstrap further than this from the assessment is in another unit, or of another stock.
MAX_RATIO = 3.0


def starting_deviation(
    numbers: Floats, drawn: int, conditions: Conditions, year: int, settings: ProjectionSettings
) -> tuple[Floats, tuple[str, ...]]:
    """Multipliers of the assessed `numbers`, by age and path, and what the user should know.

    The `drawn` youngest ages come from the recruitment method, which has its own uncertainty.
    With CVs the assessed numbers are medians, and ages are independent.
    """
    rng = random_stream(settings.seed, "starting numbers", year)
    ages, notes = len(numbers), []
    if settings.start_numbers is not None:
        replicates = _checked(settings.start_numbers, ages)
        older = slice(min(drawn, ages - 1), None)
        output = conditions.spawning_output[older, 0]
        assessed = float(numbers[older] @ output)
        ratio = float(np.median(replicates[:, older] @ output)) / (assessed + 1e-300)
        if not 1 / MAX_RATIO < ratio < MAX_RATIO:
            raise InputError(
                f"the bootstrap's mature biomass is {brief(ratio)} times the assessment's at the "
                f"start of {year}. Give it for that date, in the unit of the numbers at age."
            )
        notes.append(
            f"{year} starts from {len(replicates):,} bootstrap replicates, whose median mature "
            f"biomass is {fixed(ratio)} times the assessment's."
        )
        picked = replicates[np.resize(rng.permutation(len(replicates)), settings.draws)].T
        known = numbers[:, None] > 0
        deviation = np.divide(picked, numbers[:, None], out=np.ones(picked.shape), where=known)
    elif any(settings.start_cv):
        if len(settings.start_cv) not in (1, ages):
            raise InputError(f"there are {len(settings.start_cv)} starting CVs for {ages} ages.")
        sd = np.sqrt(np.log1p(np.square(settings.start_cv)))[:, None]
        deviation = np.exp(sd * np.array([normal(settings.draws, rng) for _ in range(ages)]))
    else:
        deviation = np.ones((ages, 1))
    deviation[:drawn] = 1
    return deviation, tuple(notes)


def _checked(replicates: Floats, ages: int) -> Floats:
    if replicates.ndim != 2 or replicates.shape[1] != ages or len(replicates) == 0:
        raise InputError(f"the bootstrap should have a row a replicate, each with {ages} ages.")
    if not (replicates >= 0).all():
        raise InputError("the bootstrap has numbers that are negative or missing.")
    return replicates
