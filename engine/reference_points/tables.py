"""Reference points and the evidence behind them, as tidy tables."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from engine.reference_points.assumptions import Estimate
from engine.reference_points.catalogue import catalogue, spr_levels
from engine.reference_points.equilibrium import PerRecruit
from engine.reference_points.proxies import dynamic_b0
from engine.reference_points.schedules import LongRun
from engine.reference_points.settings import ReferencePointSettings
from engine.stock import Stock

POINTS, ASSUMPTIONS, SCANS = "reference_points", "recruitment_assumptions", "long_run"
PAIRS, CURVES, PER_RECRUIT, DYNAMIC_B0 = "pairs", "long_run_curves", "per_recruit", "dynamic_b0"
CURVE_STEPS = 80


def tabulate(
    stock: Stock, long_run: LongRun, estimates: Sequence[Estimate], settings: ReferencePointSettings
) -> dict[str, pd.DataFrame]:
    """Every table by name. Those that need a curve are left out if no assumption has one."""
    life, at_age = PerRecruit(long_run.conditions, long_run.plus_group), long_run.linkage.at_age
    history = pd.DataFrame(
        {"year": at_age.years, "ssb": at_age.ssb(), "dynamic_b0": dynamic_b0(at_age)}
    ).dropna()
    shared = life.points(spr_levels(settings.spr))
    shared["dynamic_b0"] = history["dynamic_b0"].iloc[-1] if len(history) else np.nan
    rows = [
        (each.assumption.key, point, (shared | each.points).get(point, np.nan))
        for each in estimates
        for point in catalogue(settings.spr)
    ]
    tables = {
        POINTS: pd.DataFrame(rows, columns=["assumption", "point", "value"]),
        ASSUMPTIONS: pd.DataFrame(_described(each, long_run) for each in estimates),
        PER_RECRUIT: _per_recruit(life, shared, settings.spr),
        DYNAMIC_B0: history.reset_index(drop=True),
    }
    if fitted := [each for each in estimates if each.ices]:
        for name, make in ((SCANS, _scans), (PAIRS, _pairs), (CURVES, _curves)):
            parts = {each.assumption.key: make(each) for each in fitted}
            tables[name] = pd.concat(parts, names=["assumption"]).reset_index(level=0)
    for table in tables.values():
        table.insert(0, "stock", stock.name)
    return {name: table.reset_index(drop=True) for name, table in tables.items()}


def points_of(table: pd.DataFrame, assumption: str) -> dict[str, float]:
    """One assumption's values in the table of points, by key."""
    rows = table[table["assumption"] == assumption]
    return dict(zip(rows["point"], rows["value"], strict=True))


def _described(estimate: Estimate, long_run: LongRun) -> dict[str, object]:
    return {
        "assumption": estimate.assumption.key,
        "label": estimate.assumption.label,
        "pairs": len(estimate.curves[0].pairs) if estimate.curves else 0,
        "best_curve": estimate.curves[0].form.key if estimate.curves else "",
        "suggested_type": estimate.suggested_type or np.nan,
        "fbar_min": long_run.fishery.ages[0],
        "fbar_max": long_run.fishery.ages[1],
        "yield": "landings" if long_run.discards else "catch",
        "status": estimate.status,
    }


def _per_recruit(life: PerRecruit, points: dict[str, float], spr: int) -> pd.DataFrame:
    named = {"unfished": 0.0, "f0.1": points["f0.1"], "fmax": points["fmax"]}
    named |= {f"f{x}%": life.f_at_spr(x) for x in sorted({*range(20, 85, 5), spr})}
    rows = [(point, f, life.landings(f), life.ssb(f)) for point, f in named.items()]
    return pd.DataFrame(rows, columns=["point", "f", "yield_per_recruit", "ssb_per_recruit"])


def _scans(estimate: Estimate) -> pd.DataFrame:
    assert estimate.ices
    parts = {"constant_f": estimate.ices.constant_f, "advice_rule": estimate.ices.advice_rule}
    return pd.concat(parts, names=["harvest"]).reset_index(level=0)


def _pairs(estimate: Estimate) -> pd.DataFrame:
    pairs = estimate.curves[0].pairs
    recruitment = np.exp(pairs.log_recruitment)
    return pd.DataFrame({"year": pairs.years, "parent_ssb": pairs.ssb, "recruitment": recruitment})


def _curves(estimate: Estimate) -> pd.DataFrame:
    """Each median curve through all the pairs, with its share of the replicates."""
    assert estimate.ices
    ssb = np.linspace(0, 1.1 * estimate.curves[0].pairs.ssb.max(), CURVE_STEPS)
    return pd.concat(
        pd.DataFrame(
            {
                "curve": curve.form.key,
                "share": estimate.ices.curves.share(curve.form.key),
                "ssb": ssb,
                "recruitment": np.exp(curve.log_median(ssb)),
            }
        )
        for curve in estimate.curves
    )
