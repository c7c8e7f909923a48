"""The group's assumption, which heads every page that compares methods, and its dialogue."""

from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Input, Output, State, callback, dcc, html, no_update

from components import assumption_form
from components.blocks import notice
from engine.assumption_findings import assuming, described
from engine.errors import InputError
from engine.forecasters.selection import UNTESTABLE, is_typed
from pages.page import View, go, tell
from workspace import library
from workspace.runs import store

_INVITATION = "Enter what your working group assumes now, and every method is set beside it."
_CHANGED = "This run was made before it was entered or changed. Run it again to compare."


def banner(view: View, run: store.Run | None = None) -> Any:
    """What the stock's group assumes, with a button to say so. `run` is the past test on show."""
    if all(entry.id != view.stock_id for entry in view.catalogue):
        return None
    stock = view.stored.stock
    lines = [described(stock) if stock.assumption else _INVITATION]
    if run:
        tested = store.snapshot(run.id, view.stock_id)
        if not tested:
            return None
        if is_typed(stock):
            lines.append(UNTESTABLE)
        elif stock.assumption and tested[0].assumption != stock.assumption:
            lines.append(_CHANGED)
    label = "Change it" if stock.assumption else "Enter it"
    button = html.Button(label, id={"edit-assumption": view.stock_id}, className="button")
    words = html.P([html.Strong("The group's assumption. "), " ".join(lines)])
    return html.Div([words, button, html.Div(id="assumption-editor")], className="card assumption")


def _dialogue(stored: library.Stored) -> Any:
    saved = stored.stock.assumption is not None
    buttons = [
        dmc.Button(
            "Remove", id="assumption-remove", variant="subtle", color="red", disabled=not saved
        ),
        dmc.Button("Save with the stock", id="assumption-save"),
    ]
    form = [
        dcc.Store(id="assumption-subject", data=[stored.id, stored.revision]),
        *assumption_form.fields(stored.stock),
        html.Div(id="assumption-preview", role="status"),
        dmc.Group(buttons, justify="space-between"),
    ]
    return dmc.Modal(
        dmc.Stack(form),
        title=f"The group's assumption for {stored.stock.name}",
        opened=True,
        size=760,
        closeButtonProps={"aria-label": "Close"},
    )


@callback(
    Output("assumption-editor", "children"),
    Input({"edit-assumption": ALL}, "n_clicks"),
    State({"edit-assumption": ALL}, "id"),
    prevent_initial_call=True,
)
def open_dialogue(clicks: list[int | None], ids: list[dict[str, str]]) -> Any:
    return _dialogue(library.get(ids[0]["edit-assumption"])) if any(clicks) else no_update


def _answers(ids: list[dict[str, str]], values: list[Any]) -> dict[str, Any]:
    return {each["assume"]: value for each, value in zip(ids, values, strict=True)}


@callback(
    Output("assumption-preview", "children"),
    Output({"assume-when": ALL}, "hidden"),
    Input({"assume": ALL}, "value"),
    State({"assume": ALL}, "id"),
    State({"assume-when": ALL}, "id"),
    State("assumption-subject", "data"),
)
def preview(
    values: list[Any], ids: list[dict[str, str]], parts: list[dict[str, str]], subject: list[Any]
) -> tuple[Any, list[bool]]:
    """The number that the answers come to, so that a group can check it against its own."""
    answers = _answers(ids, values)
    hidden = [part["assume-when"] not in assumption_form.parts_shown(answers) for part in parts]
    try:
        stock = assuming(library.get(subject[0]).stock, assumption_form.assumption_in(answers))
    except InputError as error:
        return notice("warning", "Not complete", [str(error)]), hidden
    return notice("info", "This comes to", [described(stock)]), hidden


@callback(
    Input("assumption-save", "n_clicks"),
    State({"assume": ALL}, "value"),
    State({"assume": ALL}, "id"),
    State("assumption-subject", "data"),
    prevent_initial_call=True,
)
def save(
    clicks: int | None, values: list[Any], ids: list[dict[str, str]], subject: list[Any]
) -> None:
    if clicks:
        stock_id, revision = subject
        assumption = assumption_form.assumption_in(_answers(ids, values))
        stock = assuming(library.get(stock_id).stock, assumption)
        library.update(stock_id, revision, stock, "Set the group's assumption")
        tell(f"Saved with {stock.name}.")
        go()


@callback(
    Input("assumption-remove", "n_clicks"),
    State("assumption-subject", "data"),
    prevent_initial_call=True,
)
def remove(clicks: int | None, subject: list[Any]) -> None:
    if clicks:
        stock_id, revision = subject
        stock = library.get(stock_id).stock.replace(assumption=None)
        library.update(stock_id, revision, stock, "Removed the group's assumption")
        tell("Removed. The Stock page can undo that.")
        go()
