"""The [GENERAL] section, whose counts give every other its shape."""

from dataclasses import dataclass

import numpy as np

from engine.projection.settings import MAX_YEARS
from engine.records import Integers
from workspace.agepro.sections import LARGEST, AgeproSection
from workspace.readers.limits import MAX_AGES

MAX_FLEETS = 50


@dataclass(frozen=True, eq=False)
class General:
    """The years, ages and counts of a projection."""

    years: Integers
    ages: Integers
    simulations: int
    fleets: int
    models: int
    discards: bool
    seed: int


def read_general(section: AgeproSection) -> General:
    """Its one line of nine numbers."""
    values = section.row(9, "the general settings", low=-LARGEST)
    first_year = section.whole(values[0], "the first year", 0, 9999)
    last_year = section.whole(values[1], "the last year", first_year, first_year + MAX_YEARS - 1)
    first_age = section.whole(values[2], "the first age", 0, MAX_AGES - 1)
    return General(
        years=np.arange(first_year, last_year + 1),
        ages=np.arange(
            first_age, section.whole(values[3], "the last age", first_age + 1, MAX_AGES) + 1
        ),
        simulations=section.whole(values[4], "the count of simulations", 1, 10**7),
        fleets=section.whole(values[5], "the count of fleets", 1, MAX_FLEETS),
        models=section.whole(values[6], "the count of recruitment models", 1, MAX_YEARS),
        discards=bool(section.whole(values[7], "the discard flag", 0, 1)),
        seed=abs(section.whole(values[8], "the seed", -(2**53), 2**53)),
    )
