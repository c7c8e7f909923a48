"""Load public stocks from the Stocks page.

The background callback's process imports this module afresh, so the other pages, which load
every forecaster, are imported only in the callbacks that need them.
"""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from typing import Any

from dash import ALL, Input, Output, State, callback, clientside_callback, ctx, no_update

from components.blocks import note, notice
from components.sources import is_picked_from, picker, receipt, sources_card, working
from engine.errors import InputError
from engine.numbers import counted
from workspace import library, sources

# The bar's percentage, its label, and whether it is too late to cancel.
Progress = tuple[float, str, bool]
Job = dict[str, Any]
_SLOT = Output("source-outcome", "children", allow_duplicate=True)


def section(entries: Sequence[library.Entry]) -> Any:
    """The block for a library with these entries. One without real stocks gets an invitation."""
    return sources_card(sources.SOURCES.values(), invite=all(each.simulated for each in entries))


@callback(_SLOT, Input({"source": ALL}, "n_clicks"), prevent_initial_call=True)
def choose(clicks: list[int | None]) -> Any:
    if not any(clicks):
        return no_update
    key = ctx.triggered_id["source"]
    return working({"source": key, "search": is_picked_from(key)})


@callback(
    _SLOT,
    Input("source-all", "n_clicks"),
    Input("source-ticked", "n_clicks"),
    State("source-key", "data"),
    State("source-offers", "selectedRows"),
    State("source-vintages", "checked"),
    prevent_initial_call=True,
)
def pick(every: int | None, ticked: int | None, key: str, rows: Any, vintages: bool) -> Any:
    if not (every or (ticked and rows)):
        return no_update
    names = [] if every else [row["name"] for row in rows]
    return working({"source": key, "names": names, "vintages": vintages})


@callback(
    Output("source-done", "data"),
    Input("source-job", "data"),
    State("source-replace", "checked"),
    background=True,
    interval=300,
    progress=[
        Output("source-bar", "value"),
        Output("source-label", "children"),
        Output("source-cancel", "disabled"),
    ],
    running=[(Output("source-tiles", "disabled"), True, False)],
    cancel=Input("source-cancel", "n_clicks"),
)
def work(set_progress: Callable[[Progress], None], job: Job, replace: bool) -> Job:
    def progress(label: str, done: int, total: int) -> None:
        set_progress((100 * done / total if total else 100, label, False))

    key = job["source"]
    try:
        if job.get("search"):
            return job | asdict(sources.search(key, progress=progress))
        names, vintages = job.get("names", ()), job.get("vintages", True)
        reading = sources.fetch(key, names, vintages, progress, just_searched="names" in job)
        set_progress((100, f"Saving {counted(len(reading.stocks), 'stock')}", True))
        imported = [asdict(each) for each in library.add(reading.stocks, replace)]
    except InputError as error:
        return job | {"error": str(error)}
    return job | {"imported": imported, "problems": reading.problems, "notes": reading.notes}


@callback(_SLOT, Input("source-done", "data"), prevent_initial_call=True)
def show(done: Job | None) -> Any:
    from pages.stocks.upload import import_report

    if not done:
        return no_update
    source = sources.source_named(done["source"])
    if "error" in done:
        return notice("error", "Nothing was loaded", [done["error"]])
    if "offers" in done:
        return picker(source, done["offers"], done["notes"])
    summary = import_report([library.Imported(**each) for each in done["imported"]])
    return receipt(source, summary, done["problems"], done["notes"])


clientside_callback(
    "(text, options) => ({ ...options, quickFilterText: text })",
    Output("source-offers", "dashGridOptions"),
    Input("source-search", "value"),
    State("source-offers", "dashGridOptions"),
    prevent_initial_call=True,
)


@callback(
    Output("source-ticked", "disabled"),
    Output("source-ticked", "children"),
    Input("source-offers", "selectedRows"),
    prevent_initial_call=True,
)
def count_ticked(rows: list[Any] | None) -> tuple[bool, str]:
    return not rows, f"Load {counted(len(rows), 'stock')}" if rows else "Load ticked"


@callback(_SLOT, Input("source-cancel", "n_clicks"), prevent_initial_call=True)
def cancelled(clicks: int | None) -> Any:
    return note("Cancelled.") if clicks else no_update


@callback(
    _SLOT,
    Input("source-finish", "n_clicks"),
    Input("source-receipt", "opened"),
    prevent_initial_call=True,
)
def finish(clicks: int | None, opened: bool) -> Any:
    from pages.page import go

    if opened and not clicks:
        return no_update
    go()
    return None
