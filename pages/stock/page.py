"""The Stock page: regimes, stock-recruit curves and the verdict on what drives recruitment."""

from typing import Any

from dash import html

from components.blocks import card, columns, facts, figure_card, next_step, note, notice
from components.controls import toolbar
from components.figures import stock as figures
from components.figures.retrospective import retrospective_figure
from components.listings.stock import curves_listing, reference_points_text
from components.stock_form import PAIRING_COLUMNS
from components.tables import csv_link, table
from engine.checks import check, pairing_note
from engine.forecast import OK
from engine.numbers import fixed
from engine.regimes.settings import DiagnosisSettings
from engine.series import pairing_table
from engine.stock import Stock
from pages.page import Content, Page, View
from pages.stock import data_check, editor
from workspace.analyses import diagnosis
from workspace.analyses.diagnosis import DiagnosisResult

_CHANGES = {"mean": "Shifts in mean", "mean_and_variance": "Mean and variance"}
_USUAL = DiagnosisSettings().regimes
_REGIME_HELP = (
    "PELT splits log recruitment into regimes of at least six years. Looking for shifts in the "
    "mean alone fixes the variance at 1, as published, and so misses shifts in quiet stocks."
)


def controls(view: View) -> Any:
    return toolbar(
        view.controls.segments("regimes", "What shifts between regimes", _CHANGES, _USUAL),
        view.controls.switch("log", "Log scale"),
        editor.button(view.stored.id),
    )


def content(view: View) -> Content:
    stock, log = view.stored.stock, view.query.flag("log")
    opening = [*data_check.section(view.stored), editor.slot()]
    if any(finding.blocking for finding in check(stock)):
        body = [*opening, _data(stock)]
        return Content(stock.name, "This stock cannot be analysed as it stands.", "", body)
    settings = DiagnosisSettings(regimes=view.query.choice("regimes", _CHANGES, _USUAL))
    result, detectors = diagnosis.run(stock, settings), view.link("/regimes", pelt=settings.regimes)
    series = figure_card(
        "Recruitment and spawning biomass" if stock.ssb is not None else "Recruitment",
        figures.series_figure(stock, result.regimes, log),
        "Each box is a regime: its geometric mean, and one sd of log recruitment either side.",
        stock.name,
        actions=[html.A("Other detectors", href=detectors, className="download")],
        help_text=_REGIME_HELP,
    )
    onward = next_step("Which forecast would have worked?", "Backtest it", view.link("/backtest"))
    body = [
        *opening,
        series,
        *_curves(view, result),
        _vintages(result, log),
        _data(stock),
        onward,
    ]
    finding, evidence = result.findings
    return Content(stock.name, finding, f"{evidence} {pairing_note(stock)}", body)


def _curves(view: View, result: DiagnosisResult) -> list[Any]:
    stock, curves = result.stock, result.curves
    if result.classification is None:
        return []
    labels = {each.curve.form.key: each.curve.form.label for each in curves}
    best = result.best_curve.curve.form.key
    key = view.query.choice("curve", labels, best)
    chosen = next(each for each in curves if each.curve.form.key == key)
    scatter = figure_card(
        "Stock and recruitment",
        figures.scatter_figure(stock, result.regimes, curves, chosen, view.query.flag("log")),
        f"Curves are medians. The band is the 95% bootstrap interval of {labels[key]}. "
        + chosen.caveat,
        stock.name,
    )
    correlation = figure_card(
        "Cross-correlation",
        figures.cross_correlation_figure(result.classification),
        "Lag 0 is the effect of SSB on recruitment. Dotted lines: ±1.96/√n.",
        stock.name,
        help_text="A peak at a negative lag means that recruitment drives later SSB.",
    )
    residuals = figure_card(
        f"Residuals of {labels[key]}",
        figures.residual_figure(stock, chosen.curve),
        "Runs over time mean that something besides SSB is at work.",
        stock.name,
    )
    return [
        toolbar(note("Curve in focus"), view.controls.segments("curve", "Curve", labels, best)),
        columns(scatter, correlation, widths="3fr 2fr"),
        curves_listing(result.tables["curves"], result.depensation_finding).card(stock.name),
        residuals,
    ]


def _vintages(result: DiagnosisResult, log: bool) -> Any:
    stock, revisions = result.stock, result.revisions
    if revisions is None:
        return None
    left_out = revisions.series[revisions.series["status"] != OK].drop_duplicates("assessment_year")
    reasons = [
        f"The assessment of {row.assessment_year} {row.status}." for row in left_out.itertuples()
    ]
    plot = figure_card(
        "Retrospective",
        retrospective_figure(stock, revisions, log),
        "Each assessment on the scale of the latest, with a dot on its last estimate. Mohn's ρ, "
        f"the mean relative error of those estimates, is {fixed(revisions.mohns_rho)}.",
        stock.name,
    )
    return html.Div([plot, notice("info", "Left out of backtests", reasons)])


def _data(stock: Stock) -> Any:
    pairs = pairing_table(stock)
    about = {
        "About": stock.description,
        "Species": stock.species,
        "Source": stock.source,
        "Licence": stock.licence,
        "Reference points": reference_points_text(stock),
        "Covariates": ", ".join(covariate.name for covariate in stock.covariates),
    }
    rows = html.Details(
        [html.Summary("Each year and its parents"), table(pairs, PAIRING_COLUMNS, "Data")]
    )
    return card("Data", facts(about), rows, actions=[csv_link(pairs, stock.name, "data")])


PAGE = Page("/stock", "Stock", "What drives it", content, controls)
