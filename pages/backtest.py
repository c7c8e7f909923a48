"""The Backtest page: design a run, launch it, and come back to it at any time."""

from datetime import datetime
from typing import Any

import dash_mantine_components as dmc
from dash import ClientsideFunction, Input, Output, State, callback, clientside_callback, ctx, html

from components.blocks import card, empty_state, help_tip
from components.controls import EVERY_SWITCH, EVERY_VALUE, Controls, toolbar
from components.query import Query, href, spelled
from engine.backtest.settings import BacktestSettings
from engine.forecasters.registry import DEFAULT_METHODS, METHODS
from engine.forecasters.settings import MethodSettings
from pages import backtest_results, run_progress
from pages.page import Content, Page, View, go
from workspace import library
from workspace.runs import backtest, store

_HORIZON_HELP = "How many years after the last training year each forecast is for."


def _run_of(view: View) -> store.Run | None:
    """The run in the URL, or else the latest that includes the chosen stock."""
    if run_id := view.query.text("run"):
        return store.get(run_id)
    return next(iter(store.recent(backtest.KIND, view.stored.id, limit=1)), None)


def _stock_sets(catalogue: list[library.Entry]) -> dict[str, tuple[str, list[str]]]:
    """Choices that stand for several stocks, each with its label and ids. No id has a colon."""
    real = [entry for entry in catalogue if not entry.simulated]
    sets = {"set:all": ("All stocks", catalogue), "set:real": ("All real stocks", real)}
    for region in sorted({entry.region for entry in real} - {""}):
        members = [entry for entry in real if entry.region == region]
        sets[f"region:{region.replace(',', '')}"] = (region, members)
    return {
        key: (f"{label} ({len(members):,})", [entry.id for entry in members])
        for key, (label, members) in sets.items()
        if members
    }


def controls(view: View) -> Any:
    """The form, filled in from the run on show."""
    run, make, sets = _run_of(view), Controls(view.query, live=False), _stock_sets(view.catalogue)
    if run:
        request, listed = backtest.request_of(run), {entry.id for entry in view.catalogue}
        ids = [stock_id for stock_id in store.stock_names(run.id) if stock_id in listed]
        whole = [key for key, (_, members) in sets.items() if len(ids) > 1 and {*members} == {*ids}]
        stocks, methods, design = whole[:1] or ids, list(request.methods), request.settings
    else:
        stocks, design = [view.stock_id], BacktestSettings()
        methods = [key for key in DEFAULT_METHODS if METHODS[key].applies_to(view.stored.stock)]
    menu = [
        {"group": "Sets", "items": [{"value": key, "label": sets[key][0]} for key in sets]},
        {"group": "Stocks", "items": [{"value": e.id, "label": e.name} for e in view.catalogue]},
    ]
    horizons = [str(years) for years in sorted({*range(1, 11), *design.horizons})]
    form = toolbar(
        make.methods(methods, everything=True),
        html.Div(className="break"),
        make.several("stocks", "Stocks", menu, stocks),
        make.several("horizons", ["Horizons", help_tip(_HORIZON_HELP)], horizons, design.horizons),
        make.field(design, "min_train"),
        dmc.Button("Run backtest", id="backtest-run"),
        folded=[
            *(make.field(design, name) for name in ("draws", "seed", "window", "vintages")),
            *make.method_settings(design.method_settings),
        ],
    )
    folded = run is not None and run.state is store.State.DONE
    return html.Details(
        [html.Summary("Design a new backtest"), form], open=not folded, className="card design"
    )


def content(view: View) -> Content:
    run = _run_of(view)
    if run is None:
        explanation = (
            "Each method is fitted to the first years of the series and forecasts the next ones. "
            "The window then grows by a year, and so on to the end. No forecast sees its future."
        )
        body = [empty_state("No backtest of this stock yet", explanation), _earlier(view)]
        return Content(view.stored.stock.name, "Which forecast would have worked?", "", body)
    if run.active:
        detail = "You can reload or leave this page: the run goes on, and its result is kept."
        return Content(run.title, "The backtest is running.", detail, [run_progress.panel(run)])
    if run.state is store.State.DONE:
        result = backtest_results.content(view, run)
        return Content(
            result.subject, result.finding, result.detail, [*result.body, _earlier(view)]
        )
    detail = (
        run.message or "What it had finished is cached, so running it again goes on from there."
    )
    ending = "was cancelled" if run.state is store.State.CANCELLED else "could not be completed"
    return Content(run.title, f"The backtest {ending}.", detail, [_earlier(view)])


def _earlier(view: View) -> Any:
    rows = [
        html.Li(
            [
                html.A(run.title, href=view.link(PAGE.path, run=run.id)),
                html.Small(f"{run.state} · {datetime.fromtimestamp(run.created):%d %b %Y, %H:%M}"),
            ]
        )
        for run in store.recent(backtest.KIND)
    ]
    return card("Recent backtests", html.Ul(rows, className="rows")) if rows else None


@callback(
    Input("backtest-run", "n_clicks"),
    State(EVERY_VALUE, "value"),
    State(EVERY_SWITCH, "checked"),
    State("shown", "data"),
    running=[(Output("backtest-run", "loading"), True, False)],
    prevent_initial_call=True,
)
def submit(_clicks: int, _values: list[Any], _switches: list[Any], shown: dict[str, Any]) -> None:
    form = Query(
        {
            each["id"].get("setting") or each["id"]["switch"]: spelled(each.get("value"))
            for each in (*ctx.states_list[0], *ctx.states_list[1])
        }
    )
    nested = {
        "horizons": form.several("horizons"),
        "method_settings": MethodSettings(**form.fields(MethodSettings)),
    }
    settings = BacktestSettings(**(form.fields(BacktestSettings) | nested))
    sets = _stock_sets(library.entries())
    ids = [
        each for key in form.several("stocks") for each in (sets[key][1] if key in sets else [key])
    ]
    run_id = backtest.submit(ids, form.several("methods"), settings)
    go(href(PAGE.path, stock=shown["stock"] if shown["stock"] in ids else ids[0], run=run_id))


clientside_callback(
    ClientsideFunction("navigation", "redraw"),
    Input("run-ended", "data"),
    prevent_initial_call=True,
)

PAGE = Page("/backtest", "Backtest", "What has worked", content, controls)
