"""The reference points that a projection is judged by, and where each came from."""

from dataclasses import dataclass

import numpy as np

from engine.errors import InputError
from engine.projection.dynamics import Conditions
from engine.projection.per_recruit import f_at_spr
from engine.projection.settings import ProjectionDesign, ends
from engine.records import Floats
from engine.stock import Stock

# exp(1.645 sd) for an SSB known with a log sd of 0.2, as ICES rounds it.
PRECAUTION = 1.4
SPR_PROXY = 0.4


@dataclass(frozen=True)
class Point:
    """A reference point. `stand_in` says what it is, when neither stock nor user gave one."""

    name: str
    value: float
    stand_in: str = ""


@dataclass(frozen=True)
class ReferencePoints:
    """Biomasses are in the unit of SSB, and F is the projection's mean F."""

    blim: Point
    bpa: Point
    btrigger: Point
    rebuild_target: Point
    f_limit: Point

    @property
    def limits(self) -> tuple[Point, Point]:
        """The two that risk is reported for."""
        return self.blim, self.bpa


def stock_points(stock: Stock, scenario: ProjectionDesign) -> dict[str, float]:
    """The stock's own points, less those of F if F is now the mean of other ages."""
    stated = stock.at_age and stock.at_age.fbar_ages
    moved = scenario.fbar_ages and stated and ends(scenario.fbar_ages) != stated
    points = stock.reference_points
    return {key: points[key] for key in points if not (moved and key.startswith("f"))}


def references(
    stock: Stock, scenario: ProjectionDesign, ssb: Floats, future: Conditions, plus_group: bool
) -> ReferencePoints:
    """The user's value, else the stock's, else a conventional stand-in."""

    own = stock_points(stock, scenario)

    def point(name: str, given: float | None, key: str, value: float, stand_in: str) -> Point:
        stated = given or own.get(key, 0)
        return Point(name, stated) if stated > 0 else Point(name, value, stand_in)

    if not (ssb > 0).any():
        raise InputError("the at-age data give no SSB above zero. Check maturity and weights.")
    lowest = float(np.min(ssb[ssb > 0]))
    blim = point("Blim", scenario.blim, "blim", lowest, "the lowest SSB on record")
    bpa = point("Bpa", scenario.bpa, "bpa", PRECAUTION * blim.value, f"{PRECAUTION} times Blim")
    proxy = f_at_spr(future, SPR_PROXY, plus_group, scenario.max_f)
    return ReferencePoints(
        blim,
        bpa,
        point("Btrigger", scenario.btrigger, "btrigger", bpa.value, "Bpa"),
        point("Rebuilding target", scenario.rebuild_target, "bmsy", bpa.value, "Bpa"),
        point("Overfishing F", scenario.f_limit, "fmsy", proxy, "F40%"),
    )
