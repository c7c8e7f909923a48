"""How the candidates respond to SSB: each has a Beverton-Holt curve of its own."""

from dataclasses import dataclass, replace

import numpy as np

from engine.forecasters.blend.steepness import half_saturations
from engine.history import History
from engine.records import Floats

REFERENCE_YEARS = 10
MIN_CHANGES = 5


@dataclass(frozen=True, eq=False)
class Spawners:
    """The parents' SSB in each year, the range known, and each candidate's half-saturation SSB.

    Without SSB the range has no limits, and the curves are flat wherever there are spawners.
    """

    ssb: Floats
    lowest: float
    highest: float
    half_saturation: Floats
    # Whether the at-age data have put a prior on steepness.
    by_steepness: bool = False

    @classmethod
    def of(cls, history: History, relative_half_saturation: Floats) -> "Spawners":
        """Gaps in SSB are interpolated, and the nearest value stands in at either end."""
        ssb = np.concatenate([history.parent_ssb, history.pending_ssb])
        known = np.flatnonzero(~np.isnan(ssb))
        if len(known) == 0:
            flat = np.zeros_like(relative_half_saturation)
            return cls(np.ones(len(history.years)), 0.0, np.inf, flat)
        logs = np.log(ssb[known])
        # Early SSB is the nearest thing to an unfished level that a series offers.
        reference = np.exp(logs[:REFERENCE_YEARS].mean())
        filled = np.exp(np.interp(np.arange(len(history.years)), known, logs))
        lowest = float(ssb[known].min())
        half_saturation = reference * relative_half_saturation
        per_recruit = history.ssb_per_recruit() if history.ssb_per_recruit else None
        if per_recruit:
            typical = float(np.median(half_saturation))
            half_saturation = half_saturations(
                typical, filled, history.log_recruitment, per_recruit
            )
        return cls(filled, lowest, history.highest_ssb, half_saturation, bool(per_recruit))

    def or_last(self, ssb: Floats) -> Floats:
        """`ssb`, with the last known value wherever it is not known."""
        return np.where(np.isnan(ssb), self.ssb[-1], ssb)


def ssb_can_be_held(history: History) -> bool:
    """Whether a year's SSB has been a better guess at the next year's than the mean has.

    It is not for salmon, whose spawners are a different brood every year.
    """
    logs = np.log(np.concatenate([history.parent_ssb, history.pending_ssb]))
    changes = np.diff(logs)[~np.isnan(np.diff(logs))]
    return len(changes) < MIN_CHANGES or bool(np.mean(changes**2) <= np.nanvar(logs))


def without_ssb(history: History) -> History:
    """Recruitment alone, whose own swings then stand for those of spawners that are not known."""
    return replace(history, parent_ssb=np.full(len(history.years), np.nan), pending_ssb=np.empty(0))


def log_curve(ssb: Floats, half_saturation: Floats) -> Floats:
    """log(S / (S + K)): log recruitment relative to the curve's ceiling."""
    return -np.log1p(half_saturation / ssb)


def log_curve_to_zero(ssb: Floats, half_saturation: Floats, breakpoint: Floats) -> Floats:
    """The curve down to `breakpoint`, and below it a straight line to no recruits at no SSB."""
    above = np.maximum(ssb, np.maximum(breakpoint, np.finfo(float).tiny))
    with np.errstate(divide="ignore"):
        return np.asarray(log_curve(above, half_saturation) + np.log(np.maximum(ssb, 0) / above))
