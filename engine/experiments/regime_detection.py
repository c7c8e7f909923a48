"""Which regime detector should I trust? Known shifts under autocorrelation (Sellinger, 1.5)."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from engine.curves.appraisal import SIGNIFICANCE
from engine.experiments.regime_detection_design import RegimeDesign
from engine.history import History
from engine.regimes.agreement import agreements
from engine.regimes.null import stationary_ar1, step_test
from engine.regimes.registry import PELT, USUAL_DETECTORS
from engine.regimes.settings import DetectorSettings, RegimeSettings

# The rules that are scored. Those of agreement are among the four detectors of the Regimes page.
RULES = {
    "pelt": "PELT, mean",
    "pelt_variance": "PELT, mean and variance",
    **{each.key: each.label for each in USUAL_DETECTORS if each is not PELT},
    "two_agree": "Two or more agree",
    "three_agree": "Three or more agree",
    "step": "Step test",
}
STEP_SERIES = 199
CELL = ["rho", "size", "date", "detector"]
# Only the hidden Markov model reads SSB, which wanders like this and has no effect on recruits.
SSB_RHO, SSB_SD = 0.7, 0.3


def simulate_history(
    design: RegimeDesign, rho: float, size: float, date: int, replicate: int
) -> History:
    """Log recruitment is AR(1) about a mean that falls by `size` sigmas in year `date`.

    A replicate has the same draws in every cell, so differences between cells are sharp.
    """
    years = np.arange(1, design.years + 1)
    noise, ssb = np.random.default_rng([design.seed, replicate]).standard_normal((2, design.years))
    x = design.sigma * (stationary_ar1(noise, rho) - size * (years >= date))
    return History(years, x, np.exp(SSB_SD * stationary_ar1(ssb, SSB_RHO)), np.empty(0))


def shifts_by_rule(history: History, settings: RegimeSettings) -> dict[str, Sequence[int]]:
    """The years that each of `RULES` reports."""
    detections = {each.key: each.find(history, settings) for each in USUAL_DETECTORS}
    groups = agreements(detections, settings.tolerance)
    year, p_value = step_test(history, settings)
    return {
        **{key: found.shifts for key, found in detections.items()},
        "pelt_variance": PELT.find(history, settings.replace(pelt="mean_and_variance")).shifts,
        "two_agree": [group.year for group in groups if len(group.dates) >= 2],
        "three_agree": [group.year for group in groups if len(group.dates) >= 3],
        "step": [year] if p_value <= SIGNIFICANCE else [],
    }


def simulate_cell(
    design: RegimeDesign, rho: float, size: float, date: int, replicates: range
) -> pd.DataFrame:
    """A row per replicate and rule: the `shifts` it reports, and the `error` of the nearest."""
    own = design.model_dump(include=set(DetectorSettings.model_fields))
    rows = []
    for replicate in replicates:
        seed = (design.seed + replicate + 1) % 2**53
        settings = RegimeSettings(**own, simulations=STEP_SERIES, seed=seed)
        found = shifts_by_rule(simulate_history(design, rho, size, date, replicate), settings)
        for key in RULES:
            error = min((year - date for year in found[key]), key=abs, default=np.nan)
            rows.append((rho, size, date, key, len(found[key]), float(error)))
    return pd.DataFrame(rows, columns=[*CELL, "shifts", "error"])


def summarise(design: RegimeDesign, rows: pd.DataFrame) -> pd.DataFrame:
    """A row per cell and rule.

    `detected` is the share of series with a shift within the tolerance of the date; at size 0 that
    is luck. `false_alarm` is the share with any other shift, and `false_shifts` their mean number.
    `dating_error` is the mean distance from the date to the nearest shift, among the `dated`
    series that have one, and `dating_bias` the same with its sign, so late is positive.
    """
    near, real = rows["error"].abs() <= design.tolerance, rows["size"] > 0
    others, error = rows["shifts"] - (near & real), rows["error"].where(real)
    scored = rows.assign(near=near, alarm=others > 0, others=others, error=error, far=error.abs())
    summary = scored.groupby(CELL, sort=False).agg(
        replicates=("near", "size"),
        detected=("near", "mean"),
        false_alarm=("alarm", "mean"),
        false_shifts=("others", "mean"),
        dated=("error", "count"),
        dating_error=("far", "mean"),
        dating_bias=("error", "mean"),
    )
    return summary.reset_index()


def ranking(summary: pd.DataFrame, rho: float, size: float, date: int) -> pd.DataFrame:
    """One cell's rules, by the `margin` of their detections over their alarms with no shift."""
    cell = summary[(summary["rho"] == rho) & (summary["date"] == date)].set_index("detector")
    rules = cell[cell["size"] == size].assign(
        no_shift_alarm=cell.loc[cell["size"] == 0, "false_alarm"]
    )
    rules["margin"] = rules["detected"] - rules["no_shift_alarm"]
    return rules.sort_values("margin", ascending=False, kind="stable").reset_index()
