"""The Stock page: regimes, stock-recruit curves and the verdict on what drives recruitment."""

from typing import Any

from dash import html

from components import findings
from components.blocks import card, columns, facts, figure_card, next_step, note, notice
from components.controls import toolbar
from components.figures import stock as figures
from components.figures.retrospective import retrospective_figure
from components.listings.stock import curves_listing
from components.stock_form import PAIRING_COLUMNS
from components.tables import csv_link, table
from engine.backtest.retrospective import retrospective
from engine.checks import check, pairing_note
from engine.curves.appraisal import appraise_curves, depensation
from engine.diagnosis import Diagnosis, diagnose
from engine.forecast import OK
from engine.history import History
from engine.numbers import fixed
from engine.regimes.boxes import Change
from engine.report.fits import curve_table
from engine.series import pairing_table
from engine.stock import Stock
from pages.page import Content, Page, View
from pages.stock import data_check, editor

_CHANGES = {"mean": "Shifts in mean", "mean_and_variance": "Mean and variance"}
_REGIME_HELP = (
    "PELT splits log recruitment into regimes of at least six years. Looking for shifts in the "
    "mean alone fixes the variance at 1, as published, and so misses shifts in quiet stocks."
)


def controls(view: View) -> Any:
    return toolbar(
        view.controls.segments("regimes", "What shifts between regimes", _CHANGES, "mean"),
        view.controls.switch("log", "Log scale"),
        editor.button(view.stored.id),
    )


def content(view: View) -> Content:
    stock, log = view.stored.stock, view.query.flag("log")
    opening = [*data_check.section(view.stored), editor.slot()]
    if any(finding.blocking for finding in check(stock)):
        body = [*opening, _data(stock)]
        return Content(stock.name, "This stock cannot be analysed as it stands.", "", body)
    change = Change(view.query.choice("regimes", _CHANGES, "mean"))
    diagnosis, detectors = diagnose(stock, change), view.link("/regimes", pelt=change)
    series = figure_card(
        "Recruitment and spawning biomass" if stock.ssb is not None else "Recruitment",
        figures.series_figure(stock, diagnosis.regimes, log),
        "Each box is a regime: its geometric mean, and one sd of log recruitment either side.",
        stock.name,
        actions=[html.A("Other detectors", href=detectors, className="download")],
        help_text=_REGIME_HELP,
    )
    onward = next_step("Which forecast would have worked?", "Backtest it", view.link("/backtest"))
    body = [
        *opening,
        series,
        *_curves(view, diagnosis),
        _vintages(stock, log),
        _data(stock),
        onward,
    ]
    detail = f"{findings.driver_evidence(diagnosis)} {pairing_note(stock)}"
    return Content(stock.name, findings.stock_finding(diagnosis), detail, body)


def _curves(view: View, diagnosis: Diagnosis) -> list[Any]:
    if diagnosis.classification is None:
        return []
    stock = view.stored.stock
    history = History.of(stock)
    curves = appraise_curves(history)
    labels = {each.curve.form.key: each.curve.form.label for each in curves}
    best = max(curves, key=lambda each: each.weight).curve.form.key
    key = view.query.choice("curve", labels, best)
    chosen = next(each for each in curves if each.curve.form.key == key)
    depensatory = findings.depensation_finding(depensation(history))
    scatter = figure_card(
        "Stock and recruitment",
        figures.scatter_figure(stock, diagnosis.regimes, curves, chosen, view.query.flag("log")),
        f"Curves are medians. The band is the 95% bootstrap interval of {labels[key]}. "
        + chosen.caveat,
        stock.name,
    )
    correlation = figure_card(
        "Cross-correlation",
        figures.cross_correlation_figure(diagnosis.classification),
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
        curves_listing(curve_table(stock.name, curves), depensatory).card(stock.name),
        residuals,
    ]


def _vintages(stock: Stock, log: bool) -> Any:
    if not stock.vintages:
        return None
    revisions = retrospective(stock)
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
        "Reference points": findings.reference_points(stock),
        "Covariates": ", ".join(covariate.name for covariate in stock.covariates),
    }
    rows = html.Details(
        [html.Summary("Each year and its parents"), table(pairs, PAIRING_COLUMNS, "Data")]
    )
    return card("Data", facts(about), rows, actions=[csv_link(pairs, stock.name, "data")])


PAGE = Page("/stock", "Stock", "What drives it", content, controls)
