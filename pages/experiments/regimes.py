"""The results of the experiment on regime detectors."""

import math

import pandas as pd

from components.blocks import figure_card
from components.controls import toolbar
from components.figures.regime_detection import by_size_figure, trade_off_figure
from components.tables import Column, table_card
from engine.experiments.regime_detection import RULES, ranking
from engine.experiments.regime_detection_design import RegimeDesign
from engine.numbers import counted, fixed, percent
from pages.experiments.contract import FinishedExperiment, Presentation
from pages.experiments.levels import choose_level
from pages.page import Content, View
from workspace.experiments.regimes import EXPERIMENT

_COLUMNS = [
    Column("label", "Detector"),
    Column("detected", "Shift found", percent),
    Column("no_shift_alarm", "Alarm with no shift", percent),
    Column("margin", "Margin", lambda share: percent(share, signed=True)),
    Column("false_shifts", "False shifts a series", fixed),
    Column("dating_error", "Dating error (years)", lambda years: fixed(years, 1)),
    Column("dating_bias", "Late by (years)", lambda years: fixed(years, 1)),
]
_BY_SIZE = {
    "detected": (
        "Detection rate",
        "A shift is found when one is reported within {tolerance} of it. At size 0 that is luck.",
    ),
    "false_alarm": (
        "False alarms",
        "Series in which any other shift is reported. At size 0 every shift is false.",
    ),
    "dating_error": (
        "Dating error",
        "From the true date to the nearest reported shift, in the series that have one.",
    ),
}


def content(view: View, outcome: FinishedExperiment[RegimeDesign]) -> Content:
    design, summary = outcome.design, outcome.tables["summary"]
    factors = {
        "rho": ("Autocorrelation", design.rho),
        "size": ("Shift (sd)", design.sizes),
        "date": (f"In year (of {design.years})", design.dates),
    }
    (rho, size, date), controls = zip(
        *(
            choose_level(view, name, label, sorted(levels), sorted(levels)[len(levels) // 2])
            for name, (label, levels) in factors.items()
        ),
        strict=True,
    )
    ranked = ranking(summary, rho, size, int(date))
    ranked["label"] = ranked["detector"].map(RULES)
    trade_off = figure_card(
        "Detections against false alarms",
        trade_off_figure(ranked),
        "The best detector is nearest the top left. Below the dotted line, an alarm with no shift "
        "is more likely than finding a real one.",
        outcome.subject,
    )
    caption = (
        f"The margin is the first column less the second. With {design.replicates:,} series a "
        f"cell, a rate is uncertain by up to ±{percent(0.98 / math.sqrt(design.replicates))}. "
        "Agreement is among PELT on the mean and the other three detectors. The step test is that "
        "of the Regimes page, at 5%."
    )
    tolerance, at_date = counted(design.tolerance, "year"), summary[summary["date"] == date]
    body = [
        toolbar(*(control for each in controls for control in each)),
        trade_off,
        table_card("Ranking", ranked, _COLUMNS, caption, outcome.subject),
        *(
            figure_card(
                title,
                by_size_figure(at_date, measure),
                about.format(tolerance=tolerance),
                outcome.subject,
            )
            for measure, (title, about) in _BY_SIZE.items()
        ),
    ]
    return Content(outcome.subject, *_finding(outcome, ranked), body)


def _finding(outcome: FinishedExperiment[RegimeDesign], ranked: pd.DataFrame) -> tuple[str, str]:
    design, best = outcome.design, ranked.iloc[0]
    scores = (
        f"finds the shift in {percent(best.detected)} of series, and raises an alarm in "
        f"{percent(best.no_shift_alarm)} of those with none."
    )
    verdict = f"“{best.label}” does best: it"
    if best.margin < 0.25:
        verdict = f"no detector can be trusted. The best, “{best.label}”,"
    detail = (
        f"The shift is a fall of {best['size']:g} sd "
        f"({percent(-math.expm1(-best['size'] * design.sigma))}) in year {best.date} of "
        f"{design.years}, with sigma {design.sigma:g}."
    )
    # Two margins rest on four rates, each with a variance of at most a quarter.
    close = ranked["label"][1:][best.margin - ranked["margin"][1:] < 1.4 / design.replicates**0.5]
    if len(close):
        detail += f" Too close to tell from the best: {'; '.join(close)}."
    worst = ranked.loc[ranked["no_shift_alarm"].idxmax()]
    detail += (
        f" “{worst.label}” raises the most alarms, in {percent(worst.no_shift_alarm)} of series "
        "with no shift."
    )
    if outcome.stock:
        detail += f" Length, sigma and autocorrelation were set from {outcome.stock}."
    return f"At an autocorrelation of {best.rho:g}, {verdict} {scores}", detail


PRESENTATION = Presentation(
    EXPERIMENT, ("rho", "sizes", "dates", "sigma", "years", "replicates"), content
)
