"""Every reference point: its key in tables, its name, and what it is."""

from collections.abc import Mapping
from enum import StrEnum
from typing import NamedTuple

from engine.errors import InputError
from engine.stock import Stock


class System(StrEnum):
    """Where a point belongs."""

    ICES = "ICES"
    US = "US proxies"
    CURVE = "On the best curve"
    PER_RECRUIT = "Per recruit"


class Entry(NamedTuple):
    """A point as people read it."""

    system: System
    name: str
    meaning: str


def catalogue(spr: int) -> dict[str, Entry]:
    """The points in the order of the table, when the proxy is F at `spr` percent."""
    ices, us, curve, life = System
    proxy = f"F{spr}%"
    levels = {
        f"f{x}%": Entry(life, f"F{x}%", f"Leaves {x}% of the unfished SSB per recruit")
        for x in spr_levels(spr)
    }
    return {
        "fmsy": Entry(ices, "FMSY", "Highest median yield, but no more than Fp05"),
        "fmsy_lower": Entry(ices, "FMSY lower", "Least F with 95% of that yield"),
        "fmsy_upper": Entry(ices, "FMSY upper", "Greatest such F, but no more than Fp05"),
        "fp05": Entry(ices, "Fp05", "5% risk of SSB below Blim, with the trigger; also Fpa"),
        "flim": Entry(ices, "Flim", "Even risk of SSB below Blim"),
        "blim": Entry(ices, "Blim", "SSB below which recruitment is impaired"),
        "bpa": Entry(ices, "Bpa", "Blim with a margin for error in SSB"),
        "btrigger": Entry(ices, "MSY Btrigger", "SSB below which advice lowers F"),
        "msy": Entry(ices, "MSY", "Median yield at FMSY"),
        "bmsy": Entry(ices, "BMSY", "Median SSB at FMSY"),
        "fmsy_uncapped": Entry(ices, "FMSY before the cap", "Highest median yield"),
        "fmsy_with_trigger": Entry(ices, "FMSY with the trigger", "The same under the rule"),
        "blim_suggested": Entry(ices, "Blim as suggested", "By the suggested stock type"),
        "ssbmsy_proxy": Entry(us, "SSBMSY proxy", f"Median SSB at {proxy}, recruits resampled"),
        "msy_proxy": Entry(us, "MSY proxy", "Median yield in the same run"),
        f"b{spr}%": Entry(us, f"B{spr}%", f"Mean recruitment times SSB per recruit at {proxy}"),
        "dynamic_b0": Entry(us, "Dynamic B0", "The last SSB, had there been no fishing"),
        "b0": Entry(curve, "B0", "Unfished SSB"),
        "r0": Entry(curve, "R0", "Unfished recruitment"),
        "steepness": Entry(curve, "Steepness", "Share of R0 at a fifth of B0"),
        "fmsy_equilibrium": Entry(curve, "Equilibrium FMSY", "Highest yield with no noise"),
        "msy_equilibrium": Entry(curve, "Equilibrium MSY", "That yield"),
        "bmsy_equilibrium": Entry(curve, "Equilibrium BMSY", "SSB at that F"),
        "f0.1": Entry(life, "F0.1", "Yield per recruit rises a tenth as fast as at first"),
        "fmax": Entry(life, "Fmax", "Highest yield per recruit"),
        **levels,
    }


def spr_levels(spr: int) -> list[int]:
    """The percentages of the usual proxies, and the one chosen."""
    return sorted({30, 35, 40, spr})


def adopted(
    stock: Stock, points: Mapping[str, float], system: System, spr: int, ages: tuple[int, int]
) -> Stock:
    """The stock with one system's points in place of all that it had, and F over `ages`."""
    if system is System.US:
        target = points["ssbmsy_proxy"]
        # A stock is overfished below half of its target.
        chosen = {"fmsy": points[f"f{spr}%"], "bmsy": target, "blim": target / 2}
    else:
        shared = ("blim", "bpa", "btrigger", "bmsy", "fmsy", "fmsy_lower", "fmsy_upper", "flim")
        chosen = {key: points[key] for key in shared} | {"fpa": points["fp05"]}
    if stock.at_age is None or not (chosen["blim"] > 0 and chosen["fmsy"] > 0):
        raise InputError("This set has no Blim or no FMSY above 0, so it cannot be adopted.")
    return stock.replace(
        reference_points={key: float(value) for key, value in chosen.items() if value > 0},
        at_age=stock.at_age.replace(fbar_ages=ages),
    )
