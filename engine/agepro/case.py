"""What an AGEPRO input file specifies. Numbers are single fish, weights kg, biomass tonnes."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum

from engine.agepro.recruitment import RecruitmentModel
from engine.records import Floats, Integers

# The biomasses that a threshold or a rebuilding target can be of, in AGEPRO's order.
BIOMASSES = ("ssb", "stock_biomass", "mean_biomass")


class Target(IntEnum):
    """What a year's harvest values are."""

    F = 0
    LANDINGS = 1
    REMOVALS = 2


@dataclass(frozen=True, eq=False)
class UncertainAtAge:
    """Values at age with lognormal error, redrawn whenever they would pass `limit`.

    `mean` is by year, fleet and age, and `cv` by fleet and age. With one year only, a path draws
    its values once and keeps them.
    """

    mean: Floats
    cv: Floats
    limit: float


@dataclass(frozen=True, eq=False)
class ListedAtAge:
    """Values at age from a file, by row, fleet and age.

    Each path takes the next `years` rows, and the first follows the last.
    """

    rows: Floats
    years: int


@dataclass(frozen=True)
class Rebuilding:
    """Find the F, from the second year to `year`, with which `quantity` reaches `target`."""

    year: int
    target: float
    quantity: str
    probability: float


@dataclass(frozen=True)
class PStar:
    """Find the catches in `year` that exceed `f_limit` with each of `probabilities`."""

    year: int
    f_limit: float
    probabilities: tuple[float, ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class Case:
    """One projection, as written."""

    name: str
    years: Integers
    ages: Integers
    seed: int
    # A row a bootstrap replicate, each of which starts `simulations` paths.
    numbers: Floats
    simulations: int
    # By section name in lower case. A name in place of values means the same draws as that one.
    inputs: Mapping[str, UncertainAtAge | ListedAtAge | str]
    f_before_spawning: Floats
    m_before_spawning: Floats
    models: tuple[RecruitmentModel, ...]
    # By year and model.
    model_probabilities: Floats
    # Fish in a unit of the models' recruitment, and tonnes in a unit of their SSB.
    recruit_factor: float
    ssb_factor: float
    targets: tuple[Target, ...]
    # By year and fleet.
    harvest: Floats
    # By quantity: one of `BIOMASSES`, or f.
    thresholds: Mapping[str, float]
    rebuilding: Rebuilding | None = None
    p_star: PStar | None = None
    # What the file says that may not be what its author meant.
    cautions: tuple[str, ...] = ()
