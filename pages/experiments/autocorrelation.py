"""The results of the experiment on what ignoring autocorrelation costs."""

from typing import Any

import pandas as pd

from components.blocks import figure_card, notice
from components.controls import toolbar
from components.figures import autocorrelation as figures
from components.tables import Column, table_card
from engine.experiments.autocorrelation.design import AutocorrelationDesign
from engine.forecast import OK
from engine.numbers import counted, fixed, percent
from pages.experiments.contract import FinishedExperiment, Presentation
from pages.page import Content, View
from workspace.experiments.autocorrelation import EXPERIMENT

Result = FinishedExperiment[AutocorrelationDesign]

# These estimate rho, where the others assume it.
_ESTIMATED = ["internal", "external", "marginal"]
_ESTIMATOR_HELP = (
    "True fixes ρ at its real value, and Zero ignores it. Internal estimates it within the "
    "penalised likelihood. External takes it from the Zero fit's deviations and fits again. "
    "Marginal estimates it with the deviations integrated out."
)
_COLUMNS = [
    Column("estimator", "Estimator"),
    Column("rho", "True ρ", fixed),
    Column("converged", "Converged", "{:,}".format),
    Column("rho_estimate", "Mean ρ used", fixed),
    Column("aare_data", "Error with data", lambda error: fixed(error, 3)),
    Column("aare_forecast", "Error in forecast", lambda error: fixed(error, 3)),
    Column("coverage50", "Inside 50%", percent),
    Column("coverage50_year90", "Inside 50%, year 90", percent),
    Column("coverage75", "Inside 75%", percent),
]
_ERROR = (
    "The line is the median, the dark band the quartiles, and the light band the whiskers of a box "
    "plot. The lower corners give the mean absolute error with data and in the forecast."
)
_COVERAGE = "Filled dots are 50% intervals and open dots 75%; each should lie on its dotted line."
_CONVERGED = "n is the number of converged replicates."


def content(view: View, outcome: Result) -> Content:
    summary, views = outcome.tables["summary"], _views(outcome)
    cost = figure_card(
        "What each treatment of ρ does to the forecast",
        figures.cost_figure(summary),
        "Means over the 20 forecast years and the converged replicates, with one standard error. "
        "Coverage below the dotted line is overconfidence.",
        outcome.subject,
        help_text=_ESTIMATOR_HELP,
    )
    first = next(iter(views))
    body = [
        cost,
        toolbar(view.controls.segments("show_figure", "Figure", views, first)),
        *_evidence(view.query.choice("show_figure", views, first), outcome),
        notice("warning", "Fits that did not converge, and are left out", _failures(outcome)),
        _table("Summary", summary, outcome),
    ]
    return Content(outcome.subject, _finding(summary), _detail(outcome), body)


def _views(outcome: Result) -> dict[str, str]:
    offered = {
        "estimates": ("Estimates of ρ", any(e in _ESTIMATED for e in outcome.design.estimators)),
        "coverage": ("Coverage by year", True),
        "error": ("Error by year", True),
        "example": ("One replicate", True),
        "shorter_series": ("Shorter series", "shorter_series" in outcome.tables),
        "less_informative": ("Less information", "less_informative" in outcome.tables),
    }
    return {key: label for key, (label, available) in offered.items() if available}


def _evidence(shown: str, outcome: Result) -> list[Any]:
    tables, fits = outcome.tables, outcome.tables["replicates"]
    study = shown if shown == "less_informative" else "main"
    years, table = tables["years"][tables["years"]["study"] == study], None
    match shown:
        case "estimates":
            fits = fits[(fits["study"] == study) & fits["estimator"].isin(_ESTIMATED)]
            title, figure = "Estimates of ρ", figures.estimates_figure(fits, "estimator")
            caption = f"The dashed line is the truth, and {_CONVERGED}"
        case "coverage":
            title, figure = "Coverage of the forecast by year", figures.coverage_figure(years)
            caption = f"{_COVERAGE} {_CONVERGED}"
        case "error":
            title = "Relative error of SSB by year"
            figure = figures.error_figure(years, tables["summary"])
            caption = f"The forecast starts at the dashed line. {_ERROR} {_CONVERGED}"
        case "example":
            title, figure = "SSB in one replicate", figures.example_figure(tables["example"])
            caption = (
                f"Replicate {tables['example']['replicate'].iloc[0]}: the true SSB as a line, and "
                "the assessment's 95% interval as a band. The forecast starts at the dashed line."
            )
        case "shorter_series":
            fits = fits[(fits["study"] != "less_informative") & (fits["estimator"] == "external")]
            title = "External estimates of ρ from shorter series"
            figure = figures.estimates_figure(fits, "first_data_year")
            caption = f"All data end in year 80. The dashed line is the truth, and {_CONVERGED}"
            start = Column("first_data_year", "Data from year")
            table = _table("Shorter series", tables[shown], outcome, [start, *_COLUMNS[1:]])
        case _:
            title = "With less information, and steepness estimated"
            figure = figures.less_informative_figure(years, tables[shown])
            caption = (
                "ρ is 0.5, the recruitment sd 0.6 and the survey sd 0.25, and data start in year "
                f"41. Left: {_ERROR} Right: {_COVERAGE} {_CONVERGED}"
            )
            steepness = Column("steepness_error", "Steepness error", lambda e: percent(e, True))
            table = _table("Less information", tables[shown], outcome, [*_COLUMNS, steepness])
    return [figure_card(title, figure, caption, outcome.subject), table]


def _table(title: str, rows: pd.DataFrame, outcome: Result, shown: list[Column] = _COLUMNS) -> Any:
    caption = (
        f"Of {counted(outcome.design.replicates, 'replicate')}. Error is the mean absolute "
        "relative error of SSB. Inside is how often the forecast interval held the true SSB."
    )
    rows = rows.assign(estimator=rows["estimator"].str.capitalize())
    return table_card(title, rows, shown, caption, outcome.subject, _ESTIMATOR_HELP)


def _failures(outcome: Result) -> list[str]:
    fits = outcome.tables["replicates"]
    reasons = ["study", "first_data_year", "rho", "estimator", "status"]
    failed = fits[fits["status"] != OK].groupby(reasons, sort=False, as_index=False).size()
    lines = []
    for study, year, rho, estimator, status, count in failed.itertuples(index=False):
        case = {
            "shorter_series": f", data from year {year}",
            "less_informative": ", less information",
        }
        lines.append(
            f"{estimator.capitalize()}, {figures.rho_label(rho)}{case.get(study, '')}: "
            f"{count:,} of {outcome.design.replicates:,}, because {status}."
        )
    return lines


def _strongest(summary: pd.DataFrame) -> pd.DataFrame:
    """The estimators that converged at the true rho farthest from zero, by name."""
    rho = max(summary["rho"], key=lambda rho: (abs(rho), rho))
    return summary[(summary["rho"] == rho) & (summary["converged"] > 0)].set_index("estimator")


def _finding(summary: pd.DataFrame) -> str:
    rows = _strongest(summary)
    if rows.empty:
        return "No assessment converged at the strongest autocorrelation."
    covered, at = rows["coverage50"].map(percent), f"At {figures.rho_label(rows['rho'].iloc[0])}"
    other = next((e for e in ("marginal", "external", "internal", "true") if e in covered), None)
    holds = "50% forecast interval holds the true SSB"
    if "zero" not in covered:
        return f"{at}, the {other} estimator's {holds} {covered[str(other)]} of the time."
    rival = f", against {covered[other]} with the {other} estimator" if other else ""
    return f"{at}, a {holds} {covered['zero']} of the time if ρ is ignored{rival}."


def _detail(outcome: Result) -> str:
    rows, fits = _strongest(outcome.tables["summary"]), outcome.tables["replicates"]
    parts = []
    if len(rows):
        parts.append(
            f"There the error of SSB averages {_span(rows['aare_data'])} while there are data, "
            f"and {_span(rows['aare_forecast'])} in the forecast."
        )
    estimates = rows["rho_estimate"].reindex(_ESTIMATED).dropna()
    if len(estimates):
        listed = ", ".join(f"{name} {fixed(value)}" for name, value in estimates.items())
        parts.append(f"Mean estimates of ρ: {listed}.")
    parts.append(
        f"In {counted(outcome.design.replicates, 'replicate')} of each scenario, "
        f"{(fits['status'] == OK).sum():,} of {counted(len(fits), 'assessment')} converged."
    )
    if (error := rows["coverage50_se"].max()) >= 0.01:
        parts.append(
            f"Coverage has a standard error of up to {counted(round(100 * error), 'point')}."
        )
    if outcome.stock:
        parts.append(
            f"ρ and the recruitment sd were set from {outcome.stock}; the life history is still "
            "that of a cod."
        )
    return " ".join(parts)


def _span(shares: pd.Series) -> str:
    return " to ".join(dict.fromkeys(map(percent, (shares.min(), shares.max()))))


PRESENTATION = Presentation(EXPERIMENT, ("rhos", "replicates", "estimators"), content)
