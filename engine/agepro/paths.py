"""Simulate the paths of an AGEPRO case."""

from collections.abc import Iterator

import numpy as np

from engine.agepro.case import Case, Target
from engine.agepro.conditions import DrawnConditions, yearly_conditions
from engine.agepro.recruitment import mixture
from engine.errors import InputError
from engine.projection.baranov import mean_survival
from engine.projection.dynamics import Harvest, Recruitment, simulate
from engine.projection.harvest import fixed_catch, fixed_f
from engine.projection.project import Projection
from engine.records import Floats, Integers

METHOD = "agepro"
QUANTITIES = ("recruitment", "ssb", "catch", "f", "landings", "stock_biomass", "mean_biomass")
# Paths are simulated in batches of about this many values by fleet and age, to bound memory.
BATCH_VALUES = 100_000


def simulate_case(case: Case, draws: int) -> Projection:
    """Spread `draws` paths evenly over the bootstrap. The seed alone settles the random numbers.

    As in AGEPRO, a year's recruitment is what its SSB spawned, in the unit of the recruitment
    models, and F is the sum of the fleets' fully selected F.
    """
    order = np.random.default_rng(case.seed).permutation(len(case.numbers))
    lap, position = np.divmod(np.arange(draws), len(order))
    # AGEPRO runs all the simulations of one replicate, then those of the next.
    places = order[position] * case.simulations + (lap + position) % case.simulations
    size = max(BATCH_VALUES // (len(case.ages) * case.harvest.shape[1]), 100)
    # A file's parameters can overflow, which the check below reports.
    with np.errstate(all="ignore"):
        batches = [
            _batch(case, places[first : first + size], first) for first in range(0, draws, size)
        ]
    values = np.concatenate(batches, axis=2)
    if not (np.abs(values) < 1e100).all():
        raise InputError(
            f"{case.name}: the projection is not finite. Check [RECRUIT] and its units."
        )
    total = case.harvest.sum(axis=1)
    asked = {
        name: np.where(np.array(case.targets) == target, total, np.nan)
        for name, target in (("catch", Target.REMOVALS), ("landings", Target.LANDINGS))
    }
    paths = dict(zip(QUANTITIES, values, strict=True))
    return Projection(case.name, METHOD, case.years, paths, asked)


def _schedule(
    case: Case, conditions: Iterator[DrawnConditions]
) -> Iterator[tuple[DrawnConditions, Harvest]]:
    for year, target, values in zip(conditions, case.targets, case.harvest, strict=True):
        if target is Target.F:
            yield year, fixed_f(values)
        else:
            counted = year.landed_weight if target is Target.LANDINGS else None
            yield year, fixed_catch(values, weight=counted)


def _batch(case: Case, places: Integers, number: int) -> Floats:
    numbers = case.numbers[places // case.simulations].T
    paths, delay = len(places), min(int(case.ages[0]), 1)
    biology, recruiting = np.random.default_rng([case.seed, 1, number]).spawn(2)
    draw = mixture(case.models, case.model_probabilities)(paths, recruiting)
    recruitment = Recruitment(lambda ssb: case.recruit_factor * draw(ssb / case.ssb_factor), delay)
    if delay == 0:
        # The bootstrap holds the first year's recruits, so the models' first year goes unused.
        draw(np.ones(paths))
    values = np.empty((len(QUANTITIES), len(case.years), paths))
    schedule = _schedule(case, yearly_conditions(case, places, biology))
    for row, year in enumerate(simulate(numbers, schedule, recruitment)):
        drawn = year.conditions
        values[:, row] = np.broadcast_arrays(
            year.numbers[0],
            year.ssb,
            year.catch,
            year.f.sum(axis=0),
            year.removed(drawn.landed_weight),
            (year.numbers * drawn.stock_weight).sum(axis=0),
            (year.numbers * mean_survival(year.z) * drawn.mean_weight).sum(axis=0),
        )
    if delay:
        values[0] = np.vstack([values[0, 1:], recruitment.draw(values[1, -1])])
    values[0] /= case.recruit_factor
    return values
