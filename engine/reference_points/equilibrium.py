"""Points of the deterministic equilibrium: per recruit, and with a stock-recruit curve."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from engine.curves.fit import Curve
from engine.projection.dynamics import Conditions
from engine.projection.harvest import MAX_F
from engine.projection.per_recruit import f_at_spr, per_recruit

CURVE_POINTS = ("b0", "r0", "steepness", "fmsy_equilibrium", "msy_equilibrium", "bmsy_equilibrium")

_F_GRID = np.append(0, np.geomspace(0.002, MAX_F, 120))
_STEP = 1e-6
# An equilibrium is sought within this factor of the mean SSB.
_REACH = 1e6


@dataclass(frozen=True, eq=False)
class PerRecruit:
    """One recruit's life under constant conditions. A point that does not exist is NaN."""

    conditions: Conditions
    plus_group: bool

    def ssb(self, f: float) -> float:
        """SSB per recruit."""
        return float(per_recruit(self.conditions, f, self.plus_group).ssb[0])

    def landings(self, f: float) -> float:
        """Yield per recruit."""
        return float(per_recruit(self.conditions, f, self.plus_group).catch[0])

    def f_at_spr(self, percent: float) -> float:
        """Fx%: the F that leaves this percentage of the unfished SSB per recruit."""
        f = f_at_spr(self.conditions, percent / 100, self.plus_group, MAX_F)
        return f if f < MAX_F else np.nan

    def f_max(self) -> float:
        """The peak of yield per recruit."""
        return _peak(self.landings)

    def f_01(self) -> float:
        """Where the slope of yield per recruit is a tenth of that at no fishing."""

        def slope(f: float) -> float:
            return (self.landings(f + _STEP) - self.landings(f)) / _STEP

        tenth = slope(0) / 10
        beyond = next((f for f in _F_GRID if slope(f) < tenth), 0)
        return float(brentq(lambda f: slope(f) - tenth, 0, beyond)) if beyond else np.nan

    def points(self, percents: Iterable[int]) -> dict[str, float]:
        """F0.1, Fmax and each Fx%."""
        levels = {f"f{each}%": self.f_at_spr(each) for each in sorted(set(percents))}
        return {"f0.1": self.f_01(), "fmax": self.f_max(), **levels}


def curve_points(life: PerRecruit, curve: Curve, scale: float) -> dict[str, float]:
    """Unfished SSB and recruitment, steepness and MSY, on the median curve with no noise.

    `scale` is the fish of the first age for each recruit of the curve.
    """

    def recruits(ssb: float) -> float:
        return float(np.exp(curve.log_median(np.array([ssb]))[0]))

    def ssb_at(f: float) -> float:
        """The S at which S = R(S) SPR(F)."""
        spr = life.ssb(f) * scale

        def surplus(log_ssb: float) -> float:
            return recruits(np.exp(log_ssb)) * spr / float(np.exp(log_ssb)) - 1

        low, high = np.log(curve.scale / _REACH), np.log(curve.scale * _REACH)
        if surplus(high) > 0:
            return np.nan
        return float(np.exp(brentq(surplus, low, high))) if surplus(low) > 0 else 0.0

    def landings(f: float) -> float:
        return recruits(ssb_at(f)) * scale * life.landings(f)

    b0 = ssb_at(0)
    if not b0 > 0:
        return dict.fromkeys(CURVE_POINTS, np.nan)
    f = _peak(landings)
    at_msy = (np.nan, np.nan) if np.isnan(f) else (landings(f), ssb_at(f))
    steepness = recruits(0.2 * b0) / recruits(b0)
    return dict(zip(CURVE_POINTS, (b0, recruits(b0), steepness, f, *at_msy), strict=True))


def _peak(landings: Callable[[float], float]) -> float:
    """NaN where yield still rises at the highest F."""
    values = np.array([landings(f) for f in _F_GRID])
    best = int(values.argmax())
    if best in (0, len(values) - 1):
        return np.nan
    bounds = _F_GRID[best - 1], _F_GRID[best + 1]
    found = minimize_scalar(lambda f: -landings(f), bounds=bounds, options={"xatol": 1e-9})
    # A hockey stick's yield can end in a cliff, so stay on its near side.
    return float(max(found.x, found.x - 1e-7, _F_GRID[best], key=landings))
