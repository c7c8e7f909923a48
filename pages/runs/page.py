"""The Runs page: everyone's runs, and what can be done with each."""

import json
from typing import Any

from dash import ALL, Input, Output, State, callback, ctx, dcc, html, no_update

from components.blocks import card, empty_state, link_button
from components.query import href
from components.run_list import details_dialogue, run_rows
from engine.numbers import counted
from pages.page import Content, Page, View, go, tell
from pages.runs import frame
from workspace import identity, tokens
from workspace.runs import kinds, store

REFRESH_MILLISECONDS = 2000
PAGE_LENGTH = 50


def content(view: View) -> Content:
    length = int(text) if (text := view.query.text("latest")).isdecimal() else PAGE_LENGTH
    runs = store.recent(limit=min(length, 10**6))
    deleted = store.recent(limit=PAGE_LENGTH, deleted=True)
    detail = "A run keeps its own copy of its stocks, so later edits do not change it."
    older = link_button("Show older runs", view.link(PAGE.path, latest=4 * length))
    folded = html.Details([html.Summary(counted(len(deleted), "deleted run")), run_rows(deleted)])
    body = [
        html.Div(_listing(runs), id="run-list"),
        older if len(runs) == length else None,
        folded if deleted else None,
        html.Div(id="run-dialogue"),
        dcc.Store(id="run-list-state", data=[length, _digest(runs)]),
        dcc.Interval(id="run-list-tick", interval=REFRESH_MILLISECONDS),
    ]
    return Content("Runs", _finding(runs), detail, body)


def _listing(runs: list[store.Run]) -> Any:
    explanation = "Backtests, hindcasts, comparisons and experiments are listed as they start."
    return card("Runs", run_rows(runs)) if runs else empty_state("No runs yet", explanation)


def _finding(runs: list[store.Run]) -> str:
    computing = sum(run.computing for run in runs)
    waiting = sum(run.active for run in runs) - computing
    if not computing + waiting:
        return "Nothing is computing."
    return f"{counted(computing, 'run')} computing" + (f", {waiting} waiting." if waiting else ".")


def _digest(runs: list[store.Run]) -> str:
    return json.dumps([(run.id, run.title, run.state, run.done, run.computing) for run in runs])


@callback(
    Output("run-list", "children"),
    Output("run-list-state", "data"),
    Output("finding-Runs", "children"),
    Input("run-list-tick", "n_intervals"),
    State("run-list-state", "data"),
    prevent_initial_call=True,
)
def refresh(_tick: int, state: list[Any]) -> Any:
    length, shown = state
    runs = store.recent(limit=length)
    if _digest(runs) == shown:
        return no_update
    return _listing(runs), [length, _digest(runs)], _finding(runs)


@callback(
    Output("run-dialogue", "children"),
    Input({"run": ALL, "action": ALL}, "n_clicks"),
    State("shown", "data"),
    prevent_initial_call=True,
)
def act(_clicks: list[int | None], shown: dict[str, Any]) -> Any:
    if not ctx.triggered_id or not ctx.triggered[0]["value"]:
        return no_update
    run_id, action = ctx.triggered_id["run"], ctx.triggered_id["action"]
    if action == "details":
        return _details(store.get(run_id), shown["origin"])
    if action == "repeat":
        frame.open_run(store.repeat(run_id), shown)
        return no_update
    {"cancel": store.cancel, "delete": store.delete, "restore": store.restore}[action](run_id)
    if action == "delete":
        tell("Deleted. You can restore the run from under the list.")
    go()
    return no_update


def _details(run: store.Run, origin: str) -> Any:
    token = tokens.issue(run.id, user) if (user := identity.user.get()) else None
    names = kinds.table_names(run) if run.state is store.State.DONE else []
    addresses = {name: origin + href(f"/runs/{run.id}/{name}.csv", token=token) for name in names}
    return details_dialogue(run, list(store.stock_names(run.id).values()), addresses, bool(token))


@callback(
    Input("run-rename", "n_clicks"),
    Input("run-name", "n_submit"),
    State("run-name", "value"),
    State("run-subject", "data"),
    prevent_initial_call=True,
)
def rename(clicks: int | None, submits: int | None, title: str, run_id: str) -> None:
    if clicks or submits:
        store.rename(run_id, title)
        go()


PAGE = Page("/runs", "Runs", "Everyone's work", content)
