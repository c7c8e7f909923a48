"""Adding, changing, moving and removing the rows of the table."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from dash import Input, State, callback, html, set_props

from components.blocks import note
from components.option_grid import edited, option_grid
from components.query import Query
from engine.advice.options import Option, Target, parse_options
from engine.advice.standard import standard_options
from engine.errors import InputError
from engine.numbers import rounded
from pages.advice.form import ROWS
from pages.advice.request import AdviceRequest
from pages.page import View

_HOW = "Click a cell to change it. The first row is the advice, which the heading is about."


def _options(request: AdviceRequest) -> list[Option]:
    try:
        return list(parse_options(request.text("options")))
    except InputError:
        return list(parse_options(standard_options(request.terms)))


def _grid(request: AdviceRequest) -> Any:
    return option_grid(_options(request), request.terms.points, request.terms.advice_year)


def editor(request: AdviceRequest, opened: bool = False) -> Any:
    """The grid, folded away unless it may be what is wrong."""
    buttons = [
        html.Button("Add a row", id="advice-add", className="button"),
        html.Button("Back to the standard rows", id="advice-standard", className="button"),
        note(_HOW),
    ]
    parts = [
        html.Summary("Edit the rows"),
        _grid(request),
        html.Div(buttons, className="row-buttons"),
    ]
    return html.Details(parts, className="card row-editor", open=opened or None)


def _starts(request: AdviceRequest) -> dict[Target, float | str]:
    """A value near the present for each target."""
    terms = request.terms
    f = rounded(terms.points.get("fmsy") or np.nan_to_num(terms.status_quo) or 0.2, 2)
    ssb = rounded(terms.basis.references.bpa.value, 3)
    catch = terms.settings.tac or rounded(np.nan_to_num(terms.last_assessed("catch")), 3)
    target_f = "fmsy" if "fmsy" in terms.points else f
    return dict.fromkeys(Target, 0.0) | {
        Target.MSY: target_f,
        Target.RULE: target_f,
        Target.F: f,
        Target.MULTIPLIER: 1.0,
        Target.CATCH: catch,
        Target.SSB: ssb,
        Target.SSB_NEXT: ssb,
    }


def _request(route: dict[str, Any]) -> AdviceRequest:
    return AdviceRequest(View(Query.parse(route["search"])))


def _show(request: AdviceRequest, options: Sequence[Option]) -> None:
    """The rows go through a hidden control, so the grid stays open as the table is drawn."""
    control = {**ROWS, "default": request.stock.advice.get("options", "")}
    set_props(control, {"value": ",".join(map(str, options))})


@callback(
    Input("advice-grid", "cellValueChanged"), State("route", "data"), prevent_initial_call=True
)
def change_cell(changes: list[dict[str, Any]] | None, route: dict[str, Any]) -> None:
    request = _request(route)
    options = _options(request)
    # A refused entry must not stay in its cell, and nor must a name that was cleared.
    set_props("advice-grid", {"rowData": _grid(request).rowData})
    for change in changes or ():
        place = change["rowIndex"]
        options[place] = edited(
            options[place], change["colId"], change.get("value"), _starts(request)
        )
        _show(request, options)


@callback(
    Input("advice-grid", "cellRendererData"), State("route", "data"), prevent_initial_call=True
)
def use_menu_or_button(pressed: dict[str, Any] | None, route: dict[str, Any]) -> None:
    if not pressed:
        return
    request, place = _request(route), pressed["rowIndex"]
    options = _options(request)
    if pressed["colId"] != "actions":
        options[place] = edited(
            options[place], pressed["colId"], pressed["value"], _starts(request)
        )
        _show(request, options)
        return
    row = options.pop(place)
    if pressed["value"] != "remove":
        options.insert(
            max(0, {"first": 0, "up": place - 1, "down": place + 1}[pressed["value"]]), row
        )
    if not options:
        raise InputError("The table needs at least one row.")
    _show(request, options)


@callback(Input("advice-add", "n_clicks"), State("route", "data"), prevent_initial_call=True)
def add_row(clicks: int | None, route: dict[str, Any]) -> None:
    if clicks:
        request = _request(route)
        _show(request, [*_options(request), Option(Target.F, _starts(request)[Target.F])])


@callback(Input("advice-standard", "n_clicks"), State("route", "data"), prevent_initial_call=True)
def restore_rows(clicks: int | None, route: dict[str, Any]) -> None:
    if clicks:
        _show(_request(route), [])
