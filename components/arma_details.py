"""What the Forecast page shows of `curve_arma`: the models tried, and checks of the chosen one."""

import math

import pandas as pd
from dash.development.base_component import Component

from components.blocks import card, columns, figure_card, note
from components.figures.arma import diagnostics_figure, sample_paths_figure
from components.tables import Column, csv_link, table
from engine.forecast import OK
from engine.forecasters.arma_report import ArmaReport
from engine.numbers import brief, fixed, p_value, percent

_AICC = (
    "AICc trades a model's fit against its number of parameters, and lower is better. AR terms "
    "carry on past residuals; MA terms carry on past surprises."
)
_INNOVATIONS = (
    "An innovation is the part of a year's residual that the model did not foresee. If the model "
    "has caught the pattern, innovations look like independent normal noise."
)


def arma_details(report: ArmaReport) -> list[Component]:
    """The AICc table beside sample paths, then the diagnostics."""
    paths = figure_card(
        f"{report.curve} residuals and sample paths",
        sample_paths_figure(report),
        "The simulated paths should vary about as much, and as smoothly, as the observed years.",
        report.stock,
    )
    diagnostics = figure_card(
        f"Diagnostics of {report.model}",
        diagnostics_figure(report),
        f"{_verdict(report)} Dotted lines are what normal noise would give, and shading holds 95% "
        "of it.",
        report.stock,
        help_text=_INNOVATIONS,
    )
    return [columns(_candidates(report), paths, widths="2fr 3fr"), diagnostics]


def _candidates(report: ArmaReport) -> Component:
    title, fits = "AICc of ARMA models", report.table
    cells = [
        "–" if status != OK else f"{'★ ' if model == report.model else ''}{fixed(aicc, 1)}"
        for model, aicc, status in zip(fits["model"], fits["aicc"], fits["status"], strict=True)
    ]
    grid = fits.assign(cell=cells).pivot(index="p", columns="q", values="cell").add_prefix("MA ")
    shown = [Column("row", "Order"), *(Column(name, name, str) for name in grid.columns)]
    return card(
        title,
        table(grid.assign(row=[f"AR {p}" for p in grid.index]), shown, title),
        note(_choice(report)),
        note(_set_aside(fits)),
        help_text=_AICC,
        actions=[csv_link(fits, report.stock, title)],
    )


def _choice(report: ArmaReport) -> str:
    terms = [
        f"{symbol}{'₁₂₃'[lag]} = {fixed(value)}"
        for symbol, values in (("φ", report.ar), ("θ", report.ma))
        for lag, value in enumerate(values)
    ]
    values = [*terms, f"σ² = {brief(report.variance)}"]
    fitted = ", ".join(value.replace(" ", "\N{NO-BREAK SPACE}") for value in values)
    chosen, rivals = report.table.iloc[0], report.table.iloc[1:]
    close = ", ".join(rivals.loc[rivals["delta_aicc"] < 2, "model"])
    return (
        f"★ {report.model}{'' if terms else ', which is no memory,'} has "
        f"{percent(chosen['weight'])} of the AICc weight: {fitted}. "
        + (f"Within 2 of it, and so about as good: {close}." if close else "No other is within 2.")
    )


def _set_aside(fits: pd.DataFrame) -> str:
    reasons = fits.loc[fits["status"] != OK, "status"].value_counts()
    listed = "; ".join(f"{reason} ({count})" for reason, count in reasons.items())
    return f"A dash is a fit set aside: {listed}." if listed else ""


def _verdict(report: ArmaReport) -> str:
    p = report.ljung_box
    if math.isnan(p):
        return "The series is too short to test the innovations for autocorrelation."
    found = "autocorrelation" if p < 0.05 else "no autocorrelation"
    return f"The Ljung-Box test finds {found} in the innovations ({p_value(p)})."
