"""The results of the experiment on detecting a stock-recruit relationship."""

import pandas as pd

from components.blocks import figure_card
from components.controls import toolbar
from components.figures.detection import CURVES, coefficient_figure, power_figure
from components.tables import Column, table_card
from engine.experiments.detection import STATISTICS
from engine.experiments.detection_design import DetectionDesign
from engine.numbers import fixed, percent
from pages.experiments.contract import FinishedExperiment, Presentation
from pages.experiments.levels import choose_level
from pages.page import Content, View
from workspace.experiments.detection import EXPERIMENT

_SERIES = {"uniform": "Uniform", "ar1": "AR(1)", "stretched": "Stretched"}
_TEST_HELP = (
    "Spearman detects a relationship when it is positive with two-sided p < 0.05, as on the Stock "
    "page. DCCA has no standard test, so it must exceed 97.5% of its values in unrelated series."
)
_COLUMNS = [
    Column("curve", "Curve"),
    Column("statistic", "Statistic"),
    *(
        Column(name, name.capitalize(), "{:g}".format)
        for name in ("steepness", "depletion", "sigma")
    ),
    Column("detected", "Detected", percent),
    Column("false_alarm", "False alarms", lambda share: percent(share, decimals=1)),
    Column("q25", "Lower quartile", fixed),
    Column("q50", "Median", fixed),
    Column("q75", "Upper quartile", fixed),
]


def content(view: View, outcome: FinishedExperiment[DetectionDesign]) -> Content:
    design, summary = outcome.design, outcome.tables["summary"]
    series, series_control = choose_level(
        view, "ssb", "SSB series", design.ssb_series, design.ssb_series[0], _SERIES.__getitem__
    )
    curve, curve_control = choose_level(
        view, "curve", "True curve", design.curves, design.curves[0], CURVES.__getitem__
    )
    both = summary[summary["ssb_series"] == series]
    rows, by_sigma = both[both["curve"] == curve], len(design.sigma) > 1
    power = figure_card(
        "How often the relationship is detected",
        power_figure(rows, "sigma") if by_sigma else power_figure(both, "curve"),
        f"Each point is {design.replicates:,} series of {design.years} years. A steeper curve is "
        "flatter over the SSB seen, and a higher depletion level leaves less contrast.",
        outcome.subject,
        help_text=_TEST_HELP,
    )
    low, low_control = choose_level(
        view, "depletion", "Depletion", design.depletion, min(design.depletion)
    )
    boxes, steep_control = rows[rows["depletion"] == low], list[object]()
    if by_sigma:
        steepness, steep_control = choose_level(
            view, "steepness", "Steepness", design.steepness, min(design.steepness)
        )
        boxes = boxes[boxes["steepness"] == steepness]
    spread = figure_card(
        "Spearman against DCCA",
        coefficient_figure(boxes, "sigma" if by_sigma else "steepness"),
        f"{CURVES[curve]}, depletion {low:g}. Boxes show the median and quartiles, and whiskers "
        "hold 95% of the series.",
        outcome.subject,
        actions=[*steep_control, *low_control],
    )
    shown = rows.replace({"curve": CURVES, "statistic": STATISTICS})
    caption = "False alarms are detections in series with the same noise and no relationship."
    table = table_card("Cells", shown, _COLUMNS, caption, outcome.subject)
    body = [toolbar(*curve_control, *series_control), power, spread, table]
    return Content(outcome.subject, _finding(outcome, rows), _detail(outcome, rows), body)


def _finding(outcome: FinishedExperiment[DetectionDesign], rows: pd.DataFrame) -> str:
    spearman = rows[rows["statistic"] == "spearman"].sort_values(
        ["detected", "q50"], ascending=False
    )
    varied = [name for name in ("steepness", "depletion", "sigma") if rows[name].nunique() > 1]
    best, worst = (
        percent(row["detected"])
        + (" of series" if place == 0 else "")
        + (" at " + ", ".join(f"{name} {row[name]:g}" for name in varied) if varied else "")
        for place, row in enumerate((spearman.iloc[0], spearman.iloc[-1]))
    )
    found = f"a real {CURVES[rows['curve'].iloc[0]]} relationship in {best}"
    found += f", and in {worst}." if varied else "."
    if outcome.stock:
        return f"With the contrast and noise of {outcome.stock}, Spearman's test finds {found}"
    return f"Spearman's test finds {found}"


def _detail(outcome: FinishedExperiment[DetectionDesign], rows: pd.DataFrame) -> str:
    design = outcome.design
    by_statistic = rows.assign(spread=rows["q75"] - rows["q25"]).groupby("statistic")
    means = by_statistic[["detected", "spread", "false_alarm"]].mean()
    spearman, dcca = means.loc["spearman"], means.loc["dcca"]
    detail = (
        f"Over these cells Spearman detects {percent(spearman.detected)} and DCCA "
        f"{percent(dcca.detected)}; their interquartile ranges average {fixed(spearman.spread)} "
        f"and {fixed(dcca.spread)}. With no relationship at all they would still find one in "
        f"{percent(spearman.false_alarm, decimals=1)} and {percent(dcca.false_alarm, decimals=1)} "
        "of series"
    )
    detail += ", where independent noise gives 2.5%." if design.rho else "."
    if outcome.stock:
        detail += (
            f" The design was set from {outcome.stock}. It takes the stock's highest SSB to be "
            "unfished; if it never was, a relationship is easier to detect than this."
        )
    return detail


PRESENTATION = Presentation(
    EXPERIMENT, ("steepness", "depletion", "sigma", "years", "replicates"), content
)
