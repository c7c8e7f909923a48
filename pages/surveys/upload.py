"""Attach survey indices from a file: see what was understood, and save."""

import base64
from typing import Any

import dash_mantine_components as dmc
import pandas as pd
from dash import Input, Output, State, callback, dcc, html, no_update

from components.blocks import icon, note, notice
from components.tables import Column, table
from engine.errors import InputError
from engine.numbers import fixed
from engine.stock import Stock
from engine.surveys.attaching import of_young_fish, with_indices
from engine.surveys.indices import SurveyIndex
from engine.years import spell_years
from pages.page import go, tell
from workspace import library
from workspace.readers import AmbiguousFile, File, ReadOptions
from workspace.surveys.files import read_survey_file
from workspace.surveys.options import with_file

MAX_MEGABYTES = 20
_MARKS = {"auto": "As the file shows", ".": "Point: 1.5", ",": "Comma: 1,5"}
_PREVIEW = [Column("series", "Index"), Column("years", "Years"), Column("timing", "Timing", fixed)]
_FORM = ("indices-file", "data"), ("indices-decimal", "value"), ("indices-logged", "checked")


def section(stored: library.Stored) -> Any:
    """The drop zone, and the place for its dialogue."""
    invitation = [
        icon("upload"),
        html.Button("Attach survey indices from a file", className="as-link"),
        html.Small(
            "A table of survey, year, age, timing and index; a Lowestoft or SAM fleet file; "
            "FLIndices; or an RCT3 input"
        ),
    ]
    return html.Div(
        [
            dcc.Store(id="indices-subject", data=[stored.id, stored.revision]),
            dcc.Upload(html.Div(invitation, className="dropzone"), id="indices-upload"),
            html.Div(id="indices-dialogue"),
        ],
        className="intake",
    )


@callback(
    Output("indices-dialogue", "children"),
    Output("indices-upload", "contents"),
    Input("indices-upload", "contents"),
    State("indices-upload", "filename"),
    prevent_initial_call=True,
)
def receive(contents: str | None, name: str) -> tuple[Any, Any]:
    if not contents:
        return no_update, no_update
    if len(contents) > MAX_MEGABYTES * 2**20 * 4 / 3:
        refusal = f"{name} is over the limit of {MAX_MEGABYTES} MB for survey indices."
        return notice("error", "Not attached", [refusal]), None
    marks = [{"value": value, "label": label} for value, label in _MARKS.items()]
    fields = [
        dmc.Select(
            id="indices-decimal",
            label="Decimal mark",
            data=marks,
            value="auto",
            allowDeselect=False,
        ),
        dmc.Switch(
            id="indices-logged", label="The indices are logarithms already", checked=False, mb=8
        ),
    ]
    form = [
        dcc.Store(id="indices-file", data={"name": name, "contents": contents}),
        html.Div(id="indices-preview"),
        dmc.Group(fields, align="flex-end"),
        dmc.Group(dmc.Button("Attach", id="indices-save", disabled=True), justify="flex-end"),
    ]
    title, closing = f"Attach from {name}", {"aria-label": "Close"}
    # Clearing the upload lets the same file be chosen again.
    return dmc.Modal(
        dmc.Stack(form), title=title, opened=True, size=760, closeButtonProps=closing
    ), None


def _read(
    stock: Stock, file: Any, decimal: str, logged: bool
) -> tuple[list[SurveyIndex], list[str]]:
    """The file's indices of this stock's young fish, and what the user should know of them."""
    content = base64.b64decode(file["contents"].rpartition(",")[2])
    options = ReadOptions(
        decimal=None if decimal == "auto" else decimal, logged_surveys="all" if logged else None
    )
    try:
        read = read_survey_file(File(file["name"], content), options)
    except AmbiguousFile as question:
        raise InputError(f"{str(question).partition(' Give the')[0]} Choose it below.") from None
    (given,), notes = with_file([stock.replace(surveys=None)], read)
    every = given.surveys.indices if given.surveys else ()
    young = of_young_fish(stock, every)
    if not young:
        raise InputError(f"{file['name']} has only ages more than two years past recruitment.")
    if len(young) < len(every):
        notes.append("Ages more than two years past recruitment are left out.")
    held = {each.label for each in stock.surveys.indices} if stock.surveys else set()
    if any(each.label in held for each in young):
        notes.append("An index replaces any that the stock has of the same name.")
    return young, notes


@callback(
    Output("indices-preview", "children"),
    Output("indices-save", "disabled"),
    *(Input(*each) for each in _FORM),
    State("indices-subject", "data"),
)
def preview(file: Any, decimal: str, logged: bool, subject: list[Any]) -> tuple[Any, bool]:
    try:
        indices, notes = _read(library.get(*subject).stock, file, decimal, logged)
    except InputError as error:
        return notice("error", "Not attached", [str(error)]), True
    rows = [(each.label, spell_years(each.years), each.timing) for each in indices]
    frame = pd.DataFrame(rows, columns=[column.name for column in _PREVIEW])
    return [table(frame, _PREVIEW, "Indices"), *map(note, notes)], False


@callback(
    Input("indices-save", "n_clicks"),
    *(State(*each) for each in _FORM),
    State("indices-subject", "data"),
    prevent_initial_call=True,
)
def save(clicks: int, file: Any, decimal: str, logged: bool, subject: list[Any]) -> None:
    if not clicks:
        return
    stored = library.get(*subject)
    indices, _ = _read(stored.stock, file, decimal, logged)
    change = f"Attached survey indices from {file['name']}"
    library.update(stored.id, stored.revision, with_indices(stored.stock, indices), change)
    tell(f"{change}.")
    go()
