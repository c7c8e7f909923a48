"""For a stock that cannot be projected yet: why not, and two ways to add at-age data."""

from collections.abc import Callable
from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, dcc, html, no_update

from components.blocks import aria, card, columns, icon, note, notice
from components.query import href
from engine.checks import require_analysable
from engine.errors import InputError
from engine.stock import Stock
from pages.page import Content, View, go, tell
from pages.projection.request import ProjectionRequest
from workspace import at_age_entry, library, staging
from workspace.readers import ReadOptions
from workspace.readers.limits import MAX_FILE_BYTES

WHY = (
    "A projection follows each year class as it grows, spawns and is caught. That takes numbers, "
    "F, M, weight and maturity by age, and one recent year of them is enough."
)
_EXAMPLE = (
    "age\tnumbers\tf\tm\tweight\tmaturity\n"
    "1\t52000\t0.05\t0.3\t0.2\t0\n2\t31000\t0.25\t0.2\t0.8\t0.4\n…"
)


def obstacle(request: ProjectionRequest) -> str:
    """Why the stock's at-age data will not do, or nothing if they will."""
    stock = request.view.stored.stock
    require_analysable(stock)
    if stock.at_age is None:
        return WHY
    try:
        request.plain  # noqa: B018
    except InputError as error:
        return str(error)
    return ""


def content(view: View, reason: str) -> Content:
    stored, stock = view.stored, view.stored.stock
    state = "has no at-age data yet" if stock.at_age is None else "has at-age data that do not fit"
    body = [
        dcc.Store(id="ages-subject", data=[stored.id, stored.revision]),
        columns(_file_card(), _table_card(stock), widths="2fr 3fr"),
        note("Adding them changes no series, and can be undone on the Stock page."),
    ]
    return Content(stock.name, f"This stock {state}.", reason, body)


def _file_card() -> Any:
    invitation = [
        icon("upload"),
        html.Button("Drop the assessment here", className="as-link"),
        html.Small("An FLStock, a SAM, ASAP or Stock Synthesis result, or Lowestoft files"),
        html.Strong(id="upload-status", role="status"),
    ]
    target: Any = {"data-address": href("/uploads"), "data-limit": MAX_FILE_BYTES}
    return card(
        "From a file",
        html.Div(invitation, id="upload", className="dropzone", **target),
        dcc.Store(id="uploaded"),
        note("Or a table with a row for each year and age. Several years also allow a hindcast."),
        html.Div(id="ages-file-error"),
    )


def _table_card(stock: Stock) -> Any:
    cells = dmc.Textarea(
        id="ages-cells",
        placeholder=_EXAMPLE,
        autosize=True,
        minRows=6,
        maxRows=16,
        **aria(label="Table of ages"),
    )
    fields = [
        dmc.NumberInput(
            id="ages-year", label="Year", value=int(stock.years[-1]), w=90, allowDecimal=False
        ),
        dmc.NumberInput(
            id="ages-spawning", label="Spawning time (0 to 1)", value=0, w=160, step=0.25
        ),
        dmc.Switch(id="ages-plus", label="Plus group", checked=True),
        dmc.Button("Add these ages", id="ages-add"),
    ]
    explanation = (
        "Paste a row an age: numbers at the start of the year, from the recruitment age up, and "
        "that year's F. Numbers times weight should be in the unit of SSB. A column catch_weight "
        "is optional."
    )
    form = [
        cells,
        note(explanation),
        html.Div(id="ages-cells-error"),
        html.Div(fields, className="fields"),
    ]
    return card("From a table of ages", html.Div(form, className="ages"))


def _added(subject: list[Any], with_ages: Callable[[Stock], Stock]) -> Any:
    stock_id, revision = subject
    try:
        before = library.get(stock_id).stock
        stock = with_ages(before)
        library.update(stock_id, revision, stock, "Added at-age data")
    except InputError as error:
        return notice("error", "Not added", [str(error)])
    moved = stock.recruitment_age != before.recruitment_age
    aged = f" Its recruitment age is now {stock.recruitment_age}." if moved else ""
    tell(f"Added at-age data to {stock.name}.{aged}")
    go()
    return None


@callback(
    Output("ages-file-error", "children"),
    Input("uploaded", "data"),
    State("ages-subject", "data"),
    prevent_initial_call=True,
)
def add_file(uploaded: dict[str, str] | None, subject: list[Any]) -> Any:
    if not uploaded:
        return no_update
    if "error" in uploaded:
        return notice("error", "Not uploaded", [uploaded["error"]])
    token = uploaded["token"]
    return _added(
        subject,
        lambda stock: at_age_entry.from_reading(stock, staging.read_staged(token, ReadOptions())),
    )


@callback(
    Output("ages-cells-error", "children"),
    Input("ages-add", "n_clicks"),
    State("ages-cells", "value"),
    State("ages-year", "value"),
    State("ages-spawning", "value"),
    State("ages-plus", "checked"),
    State("ages-subject", "data"),
    prevent_initial_call=True,
)
def add_cells(
    _clicks: int, cells: str | None, year: Any, spawning: Any, plus: bool, subject: list[Any]
) -> Any:
    if not isinstance(year, int) or not isinstance(spawning, int | float):
        return notice("error", "Not added", ["Give the year and the spawning time."])
    return _added(
        subject, lambda stock: at_age_entry.from_cells(stock, cells or "", year, spawning, plus)
    )
