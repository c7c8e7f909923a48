"""The dialogue that renames, trims, describes and deletes a stock."""

from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Input, Output, State, callback, ctx, dcc, html, no_update

from components.blocks import note, notice
from components.query import href
from components.stock_form import biology_fields
from engine.errors import InputError
from pages.page import go, tell
from workspace import library


def slot() -> Any:
    """Where a page lets the dialogue appear."""
    return html.Div(id="editor")


def button(stock_id: str) -> Any:
    """A button that opens the dialogue."""
    return html.Button("Edit stock", id={"edit-stock": stock_id}, className="button")


def dialogue(stored: library.Stored) -> Any:
    stock = stored.stock
    kept = [year for year in stock.years.tolist() if year not in stock.excluded_years]
    kept = kept or stock.years.tolist()
    span = [
        dmc.NumberInput(id={"edit": end}, label=label, value=year, allowDecimal=False)
        for end, label, year in (
            ("first", "First year used", kept[0]),
            ("last", "Last year used", kept[-1]),
        )
    ]
    buttons = [
        dmc.Button("Delete stock", id="editor-delete", variant="subtle", color="red"),
        dmc.Button("Save changes", id="editor-save"),
    ]
    form = [
        dcc.Store(id="editor-subject", data=[stored.id, stored.revision, kept[0], kept[-1]]),
        dmc.TextInput(id={"edit": "name"}, label="Name", value=stock.name),
        biology_fields("edit", stock),
        html.Div(span, className="form-grid"),
        note(
            f"The data run from {stock.years[0]} to {stock.years[-1]}. Recruitment outside the "
            "years used is kept, but never fitted or scored. Units are only labels."
        ),
        html.Div(id="editor-error"),
        dmc.Group(buttons, justify="space-between"),
    ]
    closing = {"aria-label": "Close"}
    return dmc.Modal(
        dmc.Stack(form), title="Edit stock", opened=True, size=760, closeButtonProps=closing
    )


@callback(
    Output("editor", "children"),
    Input("library", "cellRendererData", allow_optional=True),
    Input({"edit-stock": ALL}, "n_clicks"),
    prevent_initial_call=True,
)
def open_editor(cell: dict[str, Any] | None, clicks: list[int | None]) -> Any:
    if not cell and not any(clicks):
        return no_update
    return dialogue(library.get(cell["value"] if cell else ctx.triggered_id["edit-stock"]))


@callback(
    Output("editor-error", "children"),
    Input("editor-save", "n_clicks"),
    State("editor-subject", "data"),
    State({"edit": ALL}, "id"),
    State({"edit": ALL}, "value"),
    prevent_initial_call=True,
)
def save(_clicks: int, subject: list[Any], ids: list[dict[str, str]], values: list[Any]) -> Any:
    stock_id, revision, *span = subject
    form = {each["edit"]: value for each, value in zip(ids, values, strict=True)}
    first, last, age = form.pop("first"), form.pop("last"), form.pop("recruitment_age")
    try:
        stock = library.get(stock_id).stock
        stock = stock.restated(**form, recruitment_age=None if age == "" else age)
        if not isinstance(first, int) or not isinstance(last, int):
            raise InputError("Give a first and a last year.")
        if [first, last] != span:
            stock = stock.trimmed(first, last)
        library.update(stock_id, revision, stock, "Edited")
    except InputError as error:
        return notice("error", "Not saved", [str(error)])
    tell(f"Saved {stock.name}.")
    go()
    return None


@callback(
    Input("editor-delete", "n_clicks"), State("editor-subject", "data"), prevent_initial_call=True
)
def delete(_clicks: int, subject: list[Any]) -> None:
    library.delete([subject[0]])
    tell("Deleted. You can restore the stock from under the library.")
    go(href("/"))
