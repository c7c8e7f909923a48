"""What the pages of all kinds of run share: choosing stocks, the form, and a run not yet done."""

from collections.abc import Callable, Sequence
from typing import Any

from dash import ClientsideFunction, Input, Output, State, callback, clientside_callback, ctx, html

from components.blocks import card, download_link
from components.controls import EVERY_SWITCH, EVERY_VALUE, Controls
from components.query import Query, href, spelled
from components.run_list import standing, started
from pages.page import Content, View, go
from pages.runs import progress
from workspace import library
from workspace.runs import store


def run_of(view: View, kind: str, of_stock: bool = True) -> store.Run | None:
    """The run in the URL, or else the latest of this kind, by default with the chosen stock."""
    if run_id := view.query.text("run"):
        return store.get(run_id, kind)
    return next(iter(store.recent(kind, view.stored.id if of_stock else None, limit=1)), None)


def _sets(catalogue: Sequence[library.Entry]) -> dict[str, tuple[str, list[str]]]:
    """Choices that stand for several stocks, each with its label and ids. No id has a colon."""
    real = [entry for entry in catalogue if not entry.simulated]
    sets = {
        "set:all": ("All stocks", catalogue),
        "set:real": ("All real stocks", real),
        "set:ages": ("All real stocks with at-age data", [e for e in real if e.has_at_age]),
    }
    for region in sorted({entry.region for entry in real} - {""}):
        members = [entry for entry in real if entry.region == region]
        sets[f"region:{region.replace(',', '')}"] = (region, members)
    return {
        key: (f"{label} ({len(members):,})", [entry.id for entry in members])
        for key, (label, members) in sets.items()
        if members
    }


def stocks_control(view: View, run: store.Run | None, default: Sequence[str] = ()) -> Any:
    """The menu of stocks and sets of them, holding the run's, or `default`, or the chosen one."""
    sets, chosen = _sets(view.catalogue), list(default) or [view.stock_id]
    if run:
        listed = {entry.id for entry in view.catalogue}
        ids = [stock_id for stock_id in store.stock_names(run.id) if stock_id in listed]
        whole = [key for key, (_, members) in sets.items() if len(ids) > 1 and {*members} == {*ids}]
        chosen = whole[:1] or ids
    menu = [
        {"group": "Sets", "items": [{"value": key, "label": sets[key][0]} for key in sets]},
        {"group": "Stocks", "items": [{"value": e.id, "label": e.name} for e in view.catalogue]},
    ]
    return Controls(view.query, live=False).several("stocks", "Stocks", menu, chosen)


def design(title: str, form: Any, run: store.Run | None) -> Any:
    """The form, which is folded away above a result."""
    done = run is not None and run.state is store.State.DONE
    return html.Details([html.Summary(title), form], open=not done, className="card design")


def on_submit(button: str, *stores: str) -> Callable[[Callable[..., None]], None]:
    """Make a function the callback of a form's button.

    It is given every control's value as a `Query`, the page on show, and the data of `stores`.
    """

    def register(submit: Callable[..., None]) -> None:
        @callback(
            Input(button, "n_clicks"),
            State(EVERY_VALUE, "value"),
            State(EVERY_SWITCH, "checked"),
            *(State(name, "data") for name in ("shown", *stores)),
            running=[(Output(button, "loading"), True, False)],
            prevent_initial_call=True,
        )
        def pressed(_clicks: int, _values: Any, _switches: Any, *data: Any) -> None:
            values = {
                each["id"].get("setting") or each["id"]["switch"]: spelled(each.get("value"))
                for each in (*ctx.states_list[0], *ctx.states_list[1])
            }
            submit(Query(values), *data)

    return register


def chosen_stocks(form: Query) -> list[str]:
    """The ids that the menu of stocks stands for."""
    sets = _sets(library.entries())
    ids = (sets[key][1] if key in sets else [key] for key in form.several("stocks"))
    return list(dict.fromkeys(stock_id for members in ids for stock_id in members))


def open_run(run_id: str, shown: dict[str, Any], path: str = "") -> None:
    """From a callback: show a run at `path` or its own page, keeping the stock if possible."""
    ids = list(store.stock_names(run_id))
    stock = shown["stock"] if shown["stock"] in ids or not ids else ids[0]
    go(href(path or f"/{store.get(run_id).kind}", stock=stock, run=run_id))


def unfinished(view: View, run: store.Run, noun: str) -> Content | None:
    """The page of a run that has no result, or None for one that has."""
    if run.state is store.State.DONE:
        return None
    if run.active:
        detail = "You can reload or leave this page: the run goes on, and its result is kept."
        return Content(run.title, f"The {noun} is under way.", detail, [progress.panel(run)])
    detail = run.message or "What it had finished is cached, so a new run goes on from there."
    ending = "was cancelled" if run.state is store.State.CANCELLED else "could not be completed"
    return Content(run.title, f"The {noun} {ending}.", detail, [earlier(view, run.kind)])


def earlier(view: View, kind: str) -> Any:
    """Links to the latest runs of a kind."""
    rows = [
        html.Li(
            [
                html.A(run.title, href=view.link(f"/{kind}", run=run.id)),
                html.Small(f"{standing(run)} · {started(run)}"),
            ]
        )
        for run in store.recent(kind, limit=6)
    ]
    return card("Recent runs", html.Ul(rows, className="rows")) if rows else None


def downloads(run: store.Run, *names: str) -> list[Any]:
    """Links to the run's tables, at addresses that do not change."""
    return [
        download_link(
            f"{name.replace('_', ' ').capitalize()} CSV", href(f"/runs/{run.id}/{name}.csv")
        )
        for name in names
    ]


clientside_callback(
    ClientsideFunction("navigation", "redraw"),
    Input("run-ended", "data"),
    prevent_initial_call=True,
)
