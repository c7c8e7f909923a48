"""The Stocks page: the library, and the ways into it."""

from dataclasses import asdict
from typing import Any

import dash_mantine_components as dmc
import pandas as pd
from dash import ALL, Input, Output, Patch, State, callback, ctx, html

from components.blocks import aria, card, empty_state, icon
from components.grid import number_column, stock_grid, text_column
from components.query import href
from components.tables import csv_link
from engine.numbers import counted
from pages.page import Content, Page, View, go, tell
from pages.stock import editor as stock_editor
from pages.stocks import sources, upload
from workspace import library

_COLUMNS = [
    text_column("name", "Stock", 3.1, cellRenderer="StockLink"),
    text_column("about", "About", 2),
    number_column("first_year", "From", 76),
    number_column("last_year", "To", 70),
    number_column("years", "Years", 80),
    number_column("recruitment_age", "Age", 68),
    text_column("holds", "Also has", 1.1),
    text_column("source", "Source", 1.3),
    {
        "colId": "edit",
        "headerName": "",
        "width": 72,
        "cellRenderer": "EditButton",
        "sortable": False,
    },
]


def content(view: View) -> Content:
    entries = view.catalogue
    simulated = sum(entry.simulated for entry in entries)
    real = len(entries) - simulated
    finding = f"The library holds {counted(real, 'real stock')}"
    finding += f" and {counted(simulated, 'simulated example')}." if simulated else "."
    detail = "Open a stock to see what drives its recruitment, or bring another."
    if not real:
        finding = "Bring a stock, or start with a simulated one." if entries else "Bring a stock."
        detail = "Drop an assessment file or a table. It stays on the machine that runs Yearclass."
    body = [
        upload.section(),
        sources.section(entries),
        _library(entries),
        _deleted(),
        stock_editor.slot(),
    ]
    return Content("Stocks", finding, detail, body)


def _library(entries: list[library.Entry]) -> Any:
    if not entries:
        return empty_state("The library is empty", "Stocks that you save are listed here.")
    search = dmc.TextInput(
        id="library-search",
        placeholder="Search by name, species, region or source",
        leftSection=icon("search"),
        size="xs",
        w=300,
        **aria(label="Search the library"),
    )
    delete = dmc.Button("Delete", id="library-delete", size="xs", variant="default", disabled=True)
    listing = pd.DataFrame(map(asdict, entries))
    grid = stock_grid("library", [_row(entry) for entry in entries], _COLUMNS, visible=13)
    return card("Library", grid, actions=[search, delete, csv_link(listing, "library")])


def _row(entry: library.Entry) -> dict[str, Any]:
    holds = [
        "SSB" if entry.has_ssb else "",
        "ages" if entry.has_at_age else "",
        counted(entry.vintages, "vintage") if entry.vintages else "",
    ]
    shown = ("id", "name", "first_year", "last_year", "years", "recruitment_age", "source")
    return {
        **{field: getattr(entry, field) for field in shown},
        "about": " · ".join(filter(None, (entry.description, entry.species, entry.region))),
        "holds": ", ".join(filter(None, holds)),
        "href": href("/stock", stock=entry.id),
    }


def _deleted() -> Any:
    entries = library.entries(deleted=True)
    items = [
        html.Li(
            [entry.name, html.Button("Restore", id={"restore": entry.id}, className="download")]
        )
        for entry in entries[:50]
    ]
    summary = html.Summary(f"{counted(len(entries), 'deleted stock')}")
    return html.Details([summary, html.Ul(items, className="rows")]) if entries else None


@callback(
    Output("library", "dashGridOptions"),
    Input("library-search", "value"),
    prevent_initial_call=True,
)
def search(text: str) -> Patch:
    options = Patch()
    options["quickFilterText"] = text
    return options


@callback(
    Output("library-delete", "disabled"),
    Output("library-delete", "children"),
    Input("library", "selectedRows"),
    prevent_initial_call=True,
)
def offer_deletion(rows: list[Any] | None) -> tuple[bool, str]:
    return not rows, f"Delete {len(rows):,}" if rows else "Delete"


@callback(
    Input("library-delete", "n_clicks"), State("library", "selectedRows"), prevent_initial_call=True
)
def delete_ticked(_clicks: int, rows: list[Any]) -> None:
    library.delete(row["id"] for row in rows)
    tell(f"Deleted {counted(len(rows), 'stock')}. You can restore from under the library.")
    go(href("/"))


@callback(Input({"restore": ALL}, "n_clicks"), prevent_initial_call=True)
def restore(clicks: list[int | None]) -> None:
    if any(clicks):
        library.restore(ctx.triggered_id["restore"])
        go()


PAGE = Page("/", "Stocks", "Bring a stock", content)
