"""Bring files or pasted cells: see what was understood, settle what is unclear, and save."""

import io
from collections import Counter
from collections.abc import Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Input, Output, State, callback, ctx, dcc, html, no_update

from components.blocks import aria, icon, notice
from components.import_preview import dialogue, pickers, refusal, understood
from components.query import href
from components.stock_form import pairing_preview
from engine.errors import InputError
from engine.numbers import counted
from pages.page import go, tell
from workspace import library, staging
from workspace.readers import AmbiguousFile, ReadOptions, remember
from workspace.readers.limits import MAX_FILE_BYTES


def section() -> Any:
    """The drop zone, the box for pasted cells, and the place for the preview."""
    invitation = [
        icon("upload"),
        html.Button("Drop files here, or choose them", className="as-link"),
        html.Small(
            "CSV, Excel and other tables, Stock Synthesis, SAM, FLR, ASAP, BAM, WHAM, Lowestoft, "
            "ICES SAG, Stock SMART, or the RAM Legacy zip"
        ),
        html.Strong(id="upload-status", role="status"),
    ]
    # assets/upload.js sends the files, and writes their token or an error to `uploaded`.
    target: Any = {"data-address": href("/uploads"), "data-limit": MAX_FILE_BYTES}
    drop = html.Div(invitation, id="upload", className="dropzone", **target)
    cells = dmc.Textarea(
        id="pasted",
        placeholder="year\trecruitment\tssb\n1990\t4210\t18500",
        autosize=True,
        minRows=4,
        maxRows=10,
        **aria(label="Pasted cells"),
    )
    read = dmc.Button("Read the cells", id="paste", variant="default", size="xs", mt="xs")
    paste = html.Details([html.Summary("Or paste cells from a spreadsheet"), cells, read])
    return html.Div(
        [drop, paste, dcc.Store(id="uploaded"), html.Div(id="preview")], className="intake"
    )


@callback(
    Output("preview", "children"),
    Input("uploaded", "data"),
    Input("paste", "n_clicks"),
    State("pasted", "value"),
    prevent_initial_call=True,
)
def receive(uploaded: dict[str, str] | None, _clicks: int, cells: str | None) -> Any:
    if ctx.triggered_id == "paste":
        name = "Pasted cells"
        return dialogue(staging.stage([(name, io.BytesIO((cells or "").encode()))]), name)
    if not uploaded:
        return no_update
    if "error" in uploaded:
        return notice("error", "Not uploaded", [uploaded["error"]])
    return dialogue(uploaded["token"], uploaded["names"])


@callback(
    Output("preview-reading", "children"),
    Output("preview-pickers", "children"),
    Output("preview-options", "data"),
    Output("preview-save", "disabled"),
    Input("preview-token", "data"),
    Input({"pick": ALL, "found": ALL}, "value"),
    # A unit changes no pairing, so typing one does not read the file again.
    Input({"read": "recruitment_age"}, "value"),
    Input({"read": "by_year_class"}, "value"),
    State({"read": ALL}, "value"),
    State("preview-options", "data"),
)
def read(
    token: str, _picks: Any, _age: Any, _indexing: Any, _fields: Any, given: dict[str, Any]
) -> tuple[Any, ...]:
    fields, picks = ctx.states_list[0], ctx.inputs_list[1]
    given |= {each["id"]["read"]: each.get("value") for each in fields}
    given |= {
        each["id"]["pick"]: each.get("value")
        for each in picks
        if (each.get("value") or "") != each["id"]["found"]
    }
    given = {name: value for name, value in given.items() if value not in (None, "")}
    try:
        reading = staging.read_staged(token, ReadOptions(**given))
    except InputError as error:
        question = error if isinstance(error, AmbiguousFile) else None
        # Pickers that led to an error stay as they are, so that the choice can be changed.
        asked = pickers(given, question=question) if question else no_update
        return refusal(error), asked, given, True
    taken = {entry.name for entry in library.entries()}
    return understood(reading, taken), pickers(given, reading), given, False


@callback(
    Output({"pick": ALL, "found": ALL}, "value"),
    Input({"series": ALL, "role": ALL}, "n_clicks"),
    prevent_initial_call=True,
)
def pick_series(_clicks: list[int | None]) -> list[Any]:
    """A click on a series sets its menu, and so has the file read again."""
    clicked = ctx.triggered_id if any(each["value"] for each in ctx.triggered) else None
    return [
        clicked["series"] if clicked and clicked["role"] == menu["id"]["pick"] else no_update
        for menu in ctx.outputs_list
    ]


@callback(
    Output("preview-pairing", "children"),
    Input("preview-stocks", "cellClicked"),
    State("preview-token", "data"),
    State("preview-options", "data"),
    prevent_initial_call=True,
)
def show_pairing(cell: dict[str, Any], token: str, given: dict[str, Any]) -> Any:
    return pairing_preview(
        staging.read_staged(token, ReadOptions(**given)).stocks[int(cell["rowId"])]
    )


@callback(
    Input("preview-save", "n_clicks"),
    State("preview-token", "data"),
    State("preview-options", "data"),
    State({"read": ALL}, "value"),
    State("preview-stocks", "selectedRows", allow_optional=True),
    State("preview-replace", "value", allow_optional=True),
    running=[(Output("preview-save", "loading"), True, False)],
    prevent_initial_call=True,
)
def save(
    _clicks: int, token: str, given: dict[str, Any], _fields: list[Any], ticked: Any, clash: Any
) -> None:
    # The fields are read afresh: the preview may not have caught up with the last keystroke.
    typed = {each["id"]["read"]: each.get("value") for each in ctx.states_list[2]}
    options = {name: value for name, value in (given | typed).items() if value not in (None, "")}
    reading = staging.read_staged(token, ReadOptions(**options))
    stocks = reading.stocks
    chosen = [stocks[int(row["id"])] for row in ticked] if ticked else stocks
    imported = library.add(chosen, replace=clash == "replace")
    remember(reading)
    staging.discard(token)
    tell(import_report(imported))
    go(href("/stock" if len(imported) == 1 else "/", stock=imported[0].id))


def import_report(imported: Sequence[library.Imported]) -> str:
    """What an import did, in a sentence."""
    phrases = {
        "added": "saved",
        "renamed": "saved with a numbered name",
        "replaced": "replaced",
        "unchanged": "already in the library",
    }
    counts = Counter(each.outcome for each in imported)
    return "; ".join(f"{counted(n, 'stock')} {phrases[how]}" for how, n in counts.items()) + "."
