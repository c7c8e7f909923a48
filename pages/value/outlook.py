"""The outlook as a one-page sheet: tercile chances, the fan, and the track record."""

from typing import Any

import pandas as pd
from dash import html

from components.blocks import figure_card, note
from components.figures.value import TERCILE_COLOURS, outlook_figure
from components.tables import csv_link
from engine.errors import InputError
from engine.forecast import OK
from engine.forecasters.registry import METHODS
from engine.numbers import amount, percent
from engine.value.findings import outlook_finding
from engine.value.terciles import TERCILES
from pages.page import Content, View
from pages.value import results
from workspace.analyses.track_record import TrackRecord
from workspace.runs import store


def content(view: View, run: store.Run, record: TrackRecord) -> Content:
    """The heading and body are the sheet; assets/environment.css hides the rest in print."""
    stock, name, label = record.stock, record.name, METHODS[record.method].label
    outlook = record.outlook()
    year = outlook.iloc[record.horizon - 1]
    if year["status"] != OK:
        raise InputError(f"{label} cannot forecast from the whole series: {year['status']}.")
    fan = figure_card(
        "Forecast",
        outlook_figure(stock, outlook),
        "The median, with 50, 80 and 95% intervals. Medium lies between the dotted lines.",
        name,
        actions=[csv_link(outlook, name, "outlook")],
    )
    sheet = [_chances(year, stock.recruitment_unit), fan, *_past(view, record)]
    source = f"Yearclass, run {run.id}, engine {run.version}."
    sheet.append(note(" ".join([*record.cautions, source])))
    printing = html.Button("Print, or save as PDF", id="outlook-print", className="button primary")
    finding = outlook_finding(year, stock.recruitment_unit)
    body = [html.Div([html.Div(sheet, className="sheet"), printing], className="outlook")]
    return Content(f"{name}: recruitment outlook", *finding, body)


def _chances(year: pd.Series, unit: str) -> Any:
    low, high = amount(year["low_below"]), amount(year["high_above"])
    ranges = {"low": f"below {low}", "medium": f"{low} to {high}", "high": f"above {high}"}
    tiles = [
        html.Div(
            [
                html.Span(tercile.capitalize()),
                html.Strong(percent(year[f"p_{tercile}"])),
                html.Small(f"{ranges[tercile]} {unit}"),
            ],
            className="called" if tercile == year["called"] else "",
            style={"--tone": TERCILE_COLOURS[tercile], "--chance": f"{year[f'p_{tercile}']:.1%}"},
        )
        for tercile in TERCILES
    ]
    return html.Div(tiles, className="chances")


def _past(view: View, record: TrackRecord) -> list[Any]:
    if not record.findings:
        return [html.P("This method has no track record: every past forecast failed.")]
    finding, detail = record.findings
    lines: list[Any] = [html.Strong(finding), f" {detail}"]
    if view.query.text("cost") or view.query.text("loss"):
        stakes = results.stakes_of(view)
        given = f" At a cost of {amount(stakes.cost)} and a loss of {amount(stakes.loss)}: "
        lines.append(given + record.verdict(stakes))
    return [results.record_card(record, 300), html.P(lines, className="standing")]
