"""Attach series from another file: see what was understood, choose the months, and save."""

import base64
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Input, Output, State, callback, dcc, html, no_update

from components.blocks import icon, note, notice
from components.covariate_form import labelled, years_input
from components.tables import Column, table
from engine.covariates.attaching import with_covariates
from engine.covariates.covariate import ENVIRONMENT, Covariate
from engine.covariates.coverage import coverage_table
from engine.covariates.monthly import MONTHS, FileSeries
from engine.errors import InputError
from engine.stock import Stock
from pages.page import go, tell
from workspace import library
from workspace.covariates.files import read_covariate_file
from workspace.readers import AmbiguousFile, File

MAX_MEGABYTES = 10
# With more series than this in a file, none is chosen at first.
_CHOSEN_AT_FIRST = 3
_PREVIEW = [
    Column("covariate", "Covariate"),
    Column("first_year", "From", str),
    Column("last_year", "To", str),
    Column("years_covered", "Recruitments covered", str),
    Column("missing", "Missing for"),
]


def section(stored: library.Stored) -> Any:
    """The drop zone, and the place for its dialogue."""
    invitation = [
        icon("upload"),
        html.Button("Attach series from a file", className="as-link"),
        html.Small(
            "CSV, text or Excel, with a row a year, a month or a day, or twelve months across"
        ),
    ]
    return html.Div(
        [
            dcc.Store(id="attach-subject", data=[stored.id, stored.revision]),
            dcc.Upload(html.Div(invitation, className="dropzone"), id="attach-upload"),
            html.Div(id="attach-dialogue"),
        ],
        className="intake",
    )


def _series(
    file: dict[str, Any], stock: Stock, decimal: str | None
) -> tuple[list[FileSeries], Any]:
    content = base64.b64decode(file["contents"].rpartition(",")[2])
    read = read_covariate_file(File(file["name"], content), decimal)
    return read.for_stock(stock.name), read.notes


@callback(
    Output("attach-dialogue", "children"),
    Output("attach-upload", "contents"),
    Input("attach-upload", "contents"),
    State("attach-upload", "filename"),
    State("attach-subject", "data"),
    prevent_initial_call=True,
)
def receive(contents: str | None, name: str, subject: list[Any]) -> tuple[Any, Any]:
    if not contents:
        return no_update, no_update
    file, stock = {"name": name, "contents": contents}, library.get(*subject).stock
    try:
        if len(contents) > MAX_MEGABYTES * 2**20 * 4 / 3:
            raise InputError(f"{name} is over the limit of {MAX_MEGABYTES} MB for covariates.")
        try:
            series, unclear = _series(file, stock, None)[0], False
        except AmbiguousFile as question:
            if question.option != "decimal":
                raise
            series, unclear = _series(file, stock, ".")[0], True
    except InputError as error:
        return notice("error", "Not attached", [str(error)]), None
    # Clearing the upload lets the same file be chosen again, for other months.
    return _dialogue(file, series, stock, unclear), None


def _dialogue(file: dict[str, Any], series: list[FileSeries], stock: Stock, unclear: bool) -> Any:
    def select(name: str, label: str, options: Any, value: str | None) -> Any:
        return dmc.Select(
            id={"attach": name}, label=label, data=list(options), value=value, allowDeselect=False
        )

    names = [each.name for each in series]
    chosen = names if len(names) <= _CHOSEN_AT_FIRST else []
    fields = [
        dmc.TextInput(id={"attach": "group"}, label=labelled("Group"), value=ENVIRONMENT),
        years_input("lag", {"attach": "lag"}, None, stock.lag, label=labelled("Lag")),
        years_input("delay", {"attach": "delay"}, 0, stock.lag, label=labelled("Delay")),
        dmc.TextInput(id={"attach": "name"}, label="Name", placeholder="As in the file"),
    ]
    if any(each.months is not None for each in series):
        ends = (("from", "Mean from", MONTHS[0]), ("to", "Mean to", MONTHS[-1]))
        fields += [select(name, label, MONTHS, value) for name, label, value in ends]
    if unclear:
        marks = ({"value": ".", "label": "Point: 1.5"}, {"value": ",", "label": "Comma: 1,5"})
        fields.append(select("decimal", "Decimal mark", marks, None))
    form = [
        dcc.Store(id="attach-file", data=file),
        dmc.MultiSelect(
            id={"attach": "series"}, label="Series", data=names, value=chosen, searchable=True
        ),
        html.Div(fields, className="form-grid"),
        html.Div(id="attach-preview"),
        dmc.Group(dmc.Button("Attach", id="attach-save"), justify="flex-end"),
    ]
    title, closing = f"Attach from {file['name']}", {"aria-label": "Close"}
    return dmc.Modal(dmc.Stack(form), title=title, opened=True, size=760, closeButtonProps=closing)


def _attached(
    file: dict[str, Any], stock: Stock, ids: list[dict[str, str]], values: list[Any]
) -> tuple[list[Covariate], list[str]]:
    """The covariates that the form describes, and what the user should know of them."""
    form = {i["attach"]: v for i, v in zip(ids, values, strict=True) if v not in ("", None, [])}
    series, notes = _series(file, stock, form.get("decimal"))
    chosen = [each for each in series if each.name in form.get("series", ())]
    if not chosen:
        raise InputError("Choose at least one series.")
    if "name" in form and len(chosen) > 1:
        raise InputError("A name is for one series. Attach them one by one, or leave it blank.")
    months = f"{form['from']}-{form['to']}" if "from" in form else None
    settings = {name: form[name] for name in ("name", "group", "lag", "delay") if name in form}
    made = [
        each.annual(None if each.months is None else months).replace(**settings, used=True)
        for each in chosen
    ]
    held = {each.name for each in stock.covariates}
    notes = [*notes, *(f"{c.name} replaces the one of that name." for c in made if c.name in held)]
    if months and MONTHS.index(form["from"]) > MONTHS.index(form["to"]):
        notes.append("These months span the new year, and count under the year in which they end.")
    return made, notes


@callback(
    Output("attach-preview", "children"),
    Output("attach-save", "disabled"),
    Input({"attach": ALL}, "value"),
    Input("attach-file", "data"),
    State({"attach": ALL}, "id"),
    State("attach-subject", "data"),
)
def preview(values: list[Any], file: Any, ids: list[Any], subject: list[Any]) -> tuple[Any, bool]:
    stock = library.get(*subject).stock
    try:
        made, notes = _attached(file, stock, ids, values)
    except InputError as error:
        return note(str(error)), True
    coverage = coverage_table(stock.replace(covariates=made)).replace({"missing": {"": "None"}})
    return [table(coverage, _PREVIEW, "Coverage"), *map(note, notes)], False


@callback(
    Input("attach-save", "n_clicks"),
    State({"attach": ALL}, "value"),
    State("attach-file", "data"),
    State({"attach": ALL}, "id"),
    State("attach-subject", "data"),
    prevent_initial_call=True,
)
def save(clicks: int, values: list[Any], file: Any, ids: list[Any], subject: list[Any]) -> None:
    if not clicks:
        return
    stored = library.get(*subject)
    made, _ = _attached(file, stored.stock, ids, values)
    by_name = {each.name: each for each in (*stored.stock.covariates, *made)}
    change = f"Attached {', '.join(each.name for each in made)}"
    stock = with_covariates(stored.stock, list(by_name.values()))
    library.update(stored.id, stored.revision, stock, change)
    tell(f"{change}.")
    go()
