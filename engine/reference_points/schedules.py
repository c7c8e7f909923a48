"""The past years whose biology and fishery the long run repeats: one by one, and their means."""

from dataclasses import dataclass, replace

import numpy as np

from engine.at_age import AtAge
from engine.errors import InputError
from engine.projection import assessed
from engine.projection.dynamics import Conditions
from engine.projection.linkage import Linkage, link
from engine.records import Floats, Integers
from engine.reference_points.settings import ReferencePointSettings
from engine.stock import Stock


@dataclass(frozen=True, eq=False)
class Schedules:
    """A row a past year and a column an age. The last two have the years of the fishery."""

    biology: dict[str, Floats]
    landings_weight: Floats
    selectivity: Floats
    landed_fraction: Floats

    def averaged(self, selectivity: Floats) -> "Schedules":
        """One year of means, with the given selectivity."""
        return Schedules(
            {name: rows.mean(axis=0, keepdims=True) for name, rows in self.biology.items()},
            self.landings_weight.mean(axis=0, keepdims=True),
            selectivity[None],
            self.landed_fraction.mean(axis=0, keepdims=True),
        )


@dataclass(frozen=True, eq=False)
class LongRun:
    """A stock as reference points see it. F is the mean over `fishery.ages`."""

    linkage: Linkage
    fishery: assessed.Fishery
    biology_years: Integers
    yearly: Schedules
    mean: Schedules

    @property
    def conditions(self) -> Conditions:
        """The mean year, whose catch is the landings."""
        mean = self.mean
        year = assessed.conditions(
            {name: rows[0] for name, rows in mean.biology.items()}, mean.selectivity[0]
        )
        return replace(year, catch_weight=(mean.landed_fraction * mean.landings_weight)[..., None])

    @property
    def plus_group(self) -> bool:
        """Whether the last age holds all older fish."""
        return self.linkage.at_age.plus_group

    @property
    def discards(self) -> bool:
        """Whether some of the catch is not landed, and so is no part of the yield."""
        return bool((self.yearly.landed_fraction < 0.9995).any())


def long_run(stock: Stock, settings: ReferencePointSettings) -> LongRun:
    """Raises `InputError`, without the stock's name, if the at-age data or years will not do."""
    if stock.at_age is None:
        raise InputError(
            "there are no at-age data. Reference points need F, M, weights and maturity by age."
        )
    linkage = link(stock)
    at_age = linkage.at_age
    fished = np.flatnonzero(assessed.fished_rows(at_age))
    last = int(fished[-1]) if len(fished) else 0
    fishery = assessed.recent_fishery(at_age, settings.selectivity_years, settings.fbar_ages, last)
    means, years = assessed.mean_biology(at_age, settings.biology_years, last)
    rows = years - at_age.years[0]
    biology = {name: _gaps_filled(at_age, name, rows, means[name]) for name in assessed.BIOLOGY}
    if not (means["stock_weight"] * means["maturity"]).any():
        raise InputError("the biology years give no SSB above zero. Check maturity and weights.")
    if at_age.plus_group and not biology["m"][:, -1].all():
        raise InputError("M is 0 in the plus group, so an unfished stock would have no limit.")
    yearly = Schedules(biology, _landings_weight(at_age, rows, biology), *_fishing(at_age, fishery))
    return LongRun(linkage, fishery, years, yearly, yearly.averaged(fishery.selectivity))


def _gaps_filled(at_age: AtAge, name: str, rows: Integers, mean: Floats) -> Floats:
    given = getattr(at_age, name)[rows]
    return np.where(given > 0 if name.endswith("weight") else ~np.isnan(given), given, mean)


def _landings_weight(at_age: AtAge, rows: Integers, biology: dict[str, Floats]) -> Floats:
    """With no landed share, yield is the whole catch."""
    if at_age.landed_fraction is None or at_age.landings_weight is None:
        return biology["catch_weight"]
    given = at_age.landings_weight[rows]
    weighed = given > 0
    mean = np.where(weighed, given, 0).sum(axis=0) / np.maximum(weighed.sum(axis=0), 1)
    return np.where(weighed, given, np.where(mean > 0, mean, biology["catch_weight"]))


def _fishing(at_age: AtAge, fishery: assessed.Fishery) -> tuple[Floats, Floats]:
    """Each year's F over its mean F, and its landed share, which is 1 where it is not known."""
    rows = fishery.years - at_age.years[0]
    mean_f = fishery.history[rows, None]
    closed = mean_f == 0
    selectivity = np.where(
        closed, fishery.selectivity, at_age.f[rows] / np.where(closed, 1, mean_f)
    )
    if at_age.landed_fraction is None:
        return selectivity, np.ones(selectivity.shape)
    return selectivity, np.nan_to_num(at_age.landed_fraction[rows], nan=1)
