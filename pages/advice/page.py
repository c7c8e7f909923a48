"""The table of catch options, and how it depends on the recruitment assumption."""

import re
from typing import Any

import dash_mantine_components as dmc
from dash import Input, State, callback, html

from components.blocks import (
    card,
    columns,
    download_link,
    figure_card,
    file_stem,
    next_step,
    note,
    notice,
)
from components.figures.advice import CAPTION, methods_figure
from components.listings import advice as listings
from components.listings.doubt import risk_note
from components.query import Query
from components.tables import table
from engine.advice.options import POINTS
from engine.advice.remembered import REMEMBERED, remembering
from engine.checks import require_analysable
from engine.errors import InputError
from pages.advice import form, rows
from pages.advice.request import INTERMEDIATE_VALUE, PATH, AdviceRequest
from pages.assumption import banner
from pages.page import Content, Page, View, go, tell
from pages.projection import ages
from workspace import library
from workspace.analyses.advice import AdviceResult, has_series
from workspace.analyses.advice_sheet import AdviceSheet

_FILES = {"Word": "advice.docx", "Excel": "advice.xlsx", "CSV": "options.csv"}


def _obstacle(request: AdviceRequest) -> str:
    if request.stock.at_age is None:
        require_analysable(request.stock)
        return ages.WHY
    try:
        request.plain  # noqa: B018
    except InputError as error:
        return str(error)
    return ""


def controls(view: View) -> Any:
    request = AdviceRequest(view)
    return None if _obstacle(request) else form.form(request)


def content(view: View) -> Content:
    request, stock = AdviceRequest(view), view.stored.stock
    if reason := _obstacle(request):
        return ages.content(view, reason)
    try:
        result = request.result()
        sheet = AdviceSheet.of(result)
    except InputError as error:
        # A message names its flag for the command line. Here the field has the same name.
        reason = re.sub(r" \(--[^)]*\)", "", str(error).removeprefix(f"{stock.name}: "))
        back = html.A("Reset the settings", href=view.link(PATH), className="button")
        body = [html.P(back), rows.editor(request, opened=True)]
        return Content(
            stock.name, "These settings give no table.", reason[0].upper() + reason[1:], body
        )
    name = stock.name
    body = [
        html.Div(
            [
                banner(view) if has_series(stock) else None,
                notice("warning", "Left out", sheet.notes("failure")),
                notice("warning", "Flagged, and left out of the headline", sheet.notes("flag")),
                _missing(view, sheet),
                _options_card(request, result, sheet),
            ]
        ),
        rows.editor(request),
        figure_card(
            "Assessed and assumed fish in the advice", methods_figure(sheet), CAPTION, name
        ),
        html.Div(listings.methods_listing(sheet).card(name), className="wrapped"),
        columns(
            html.Div(listings.assumptions_listing(sheet).card(name), className="sources"),
            html.Div(listings.year_classes_listing(sheet).card(name), className="wrapped"),
            widths="4fr 3fr",
        ),
        notice("info", "Conditions", sheet.notes("condition")),
        _onward(request),
    ]
    return Content(name, sheet.notes("headline")[0], " ".join(sheet.notes("evidence")), body)


def _missing(view: View, sheet: AdviceSheet) -> Any:
    lines = sheet.notes("missing")
    estimate = html.A("estimate reference points", href=view.link("/reference-points"))
    words: list[Any] = [" ".join(lines), " Type what is missing above, or ", estimate, "."]
    return html.P(words, className="notice warning", role="status") if lines else None


def _options_card(request: AdviceRequest, result: AdviceResult, sheet: AdviceSheet) -> Any:
    listing, leading = listings.options_listing(sheet), result.leading.method.key
    labels = {each.method.key: each.method.label for each in result.working}
    usual = result.led_by("").leading.method.key
    chooser = request.view.controls.select("of", "Recruitment in the table", labels, usual)
    stem = file_stem(request.stock.name, "catch options")
    downloads = [
        download_link(
            label, request.link(f"{PATH}/{file}", of=leading), f"{stem}.{file.split('.')[1]}"
        )
        for label, file in _FILES.items()
    ]
    return html.Div(
        card(
            listing.title,
            html.Div(
                [chooser if len(labels) > 1 else None, _save_button(request)], className="fields"
            ),
            table(listing.rows, listing.columns, listing.title, tall=len(listing.rows) <= 30),
            note(listing.caption),
            *map(note, listings.row_notes(sheet)),
            *map(risk_note, sheet.notes("risk")),
            actions=downloads,
        ),
        className="wrapped catch-options",
    )


def _is_saved(request: AdviceRequest) -> bool:
    stock, saved = request.stock, remembering(request.stock, request.settings)
    return (saved.advice, saved.reference_points) == (stock.advice, stock.reference_points)


def _save_button(request: AdviceRequest) -> Any:
    if _is_saved(request):
        return None
    return dmc.Button("Save these settings with the stock", id="advice-save", variant="default")


def _onward(request: AdviceRequest) -> Any:
    query = request.view.query.values
    shared = {name: query[name] for name in query if name not in (*REMEMBERED, *POINTS)}
    shared = {name: shared[name] for name in shared if name not in ("of", INTERMEDIATE_VALUE)}
    aside = (
        "The report has this table."
        if _is_saved(request)
        else "Save the settings first, for the report to have this table."
    )
    return next_step(aside, "Write the report", request.view.link("/report", **shared))


@callback(Input("advice-save", "n_clicks"), State("route", "data"), prevent_initial_call=True)
def save(clicks: int | None, route: dict[str, Any]) -> None:
    request = AdviceRequest(View(Query.parse(route["search"])))
    if clicks:
        stored, stock = request.view.stored, remembering(request.stock, request.settings)
        library.update(stored.id, stored.revision, stock, "Set the catch options")
        tell(f"Saved with {stock.name}.")
        go(request.link(PATH, **dict.fromkeys([*REMEMBERED, *POINTS, INTERMEDIATE_VALUE])))


PAGE = Page(PATH, "Advice", "Catch options for the meeting", content, controls)
