"""Launch a run and show its progress, with Cancel. It works the same after a reload.

The background callback's process imports this module afresh, so it is kept light.
"""

import time
from collections.abc import Callable
from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, dcc, html

from components.blocks import aria
from workspace.runs import store
from workspace.runs.launch import follow

Progress = tuple[float, str]
# The callback's process cannot tell that its page was closed, so it ends, and an open page
# starts another.
FOLLOW_SECONDS = 60


def panel(run: store.Run) -> Any:
    """Its arrival on a page starts the background callback."""
    share, label = _progress(run)
    bar = dmc.Progress(
        id="run-bar", value=share, size="lg", animated=True, **aria(label="Progress")
    )
    cancel = dmc.Button("Cancel", id="run-cancel", variant="default")
    return html.Div(
        [
            dcc.Store(id="run-followed", data=run.id),
            dcc.Store(id="run-ended"),
            html.Div([html.P(label, id="run-label", role="status"), bar]),
            cancel,
        ],
        className="card progress",
    )


def _progress(run: store.Run) -> Progress:
    if not run.computing and time.time() - run.created > 3:
        return 100 * run.done / max(run.total, 1), "Waiting for its turn. It starts by itself."
    if not run.total:
        return 2, "Starting…"
    cached = f", {run.cached:,} from the cache" if run.cached else ""
    return 100 * run.done / run.total, f"{run.done:,} of {run.total:,} parts done{cached}"


@callback(
    Output("run-ended", "data"),
    Input("run-followed", "data"),
    background=True,
    progress=[Output("run-bar", "value"), Output("run-label", "children")],
    interval=300,
)
def launch(set_progress: Callable[[Progress], None], run_id: str) -> str:
    deadline = time.monotonic() + FOLLOW_SECONDS
    for run in follow(run_id):
        set_progress(_progress(run))
        if time.monotonic() > deadline:
            return "running"
    return "ended"


@callback(Input("run-cancel", "n_clicks"), State("run-followed", "data"), prevent_initial_call=True)
def cancel(_clicks: int, run_id: str) -> None:
    store.cancel(run_id)
