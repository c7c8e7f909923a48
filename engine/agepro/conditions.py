"""Each path's weights, mortality, maturity and selectivity, drawn as AGEPRO draws them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from scipy.special import log_ndtr, ndtri_exp

from engine.agepro.case import Case, ListedAtAge, UncertainAtAge
from engine.projection.dynamics import Conditions
from engine.records import Floats, Integers

# Kilograms in a tonne.
KG = 1000


@dataclass(frozen=True, eq=False, kw_only=True)
class DrawnConditions(Conditions):
    """A year's conditions with the further weights that AGEPRO reports by, in tonnes a fish."""

    stock_weight: Floats
    mean_weight: Floats
    # The part of `catch_weight` that is landed.
    landed_weight: Floats


def draw(given: UncertainAtAge, row: int, paths: int, rng: Generator) -> Floats:
    """Lognormal values about the mean, cut off at the limit, by fleet, age and path."""
    mean, sd = given.mean[row], np.sqrt(np.log1p(given.cv**2))
    median = mean * np.exp(-(sd**2) / 2)
    varied = (mean > 0) & (sd > 0)
    ceiling = np.full(mean.shape, np.inf)
    ceiling[varied] = np.log(given.limit / median[varied]) / sd[varied]
    z = rng.standard_normal((*mean.shape, paths))
    over = np.nonzero(z > ceiling[..., None])
    z[over] = ndtri_exp(log_ndtr(ceiling)[over[:-1]] + np.log1p(-rng.random(len(over[0]))))
    return np.asarray(median[..., None] * np.exp(sd[..., None] * z))


def yearly_conditions(case: Case, places: Integers, rng: Generator) -> Iterator[DrawnConditions]:
    """The conditions of each year in turn. `places` number the paths in AGEPRO's own order."""
    values: dict[str, Floats] = {}
    for row in range(len(case.years)):
        for name, given in case.inputs.items():
            if isinstance(given, str):
                values[name] = values[given]
            elif isinstance(given, ListedAtAge):
                rows = (places * given.years + min(row, given.years - 1)) % len(given.rows)
                values[name] = np.moveaxis(given.rows[rows], 0, -1)
            elif row < len(given.mean):
                values[name] = draw(given, row, len(places), rng)
        selectivity = values["fishery"]
        discarded = values.get("discard", 0.0)
        landed = values["catch_weight"] * (1 - discarded) / KG
        yield DrawnConditions(
            m=values["natmort"][0],
            spawning_output=values["ssb_weight"][0] * values["maturity"][0] / KG,
            f_before_spawning=float(case.f_before_spawning[row]),
            m_before_spawning=float(case.m_before_spawning[row]),
            selectivity=selectivity / selectivity.max(axis=1, keepdims=True),
            catch_weight=landed + values.get("disc_weight", 0.0) * discarded / KG,
            stock_weight=values["stock_weight"][0] / KG,
            mean_weight=values["mean_weight"][0] / KG,
            landed_weight=landed,
        )
