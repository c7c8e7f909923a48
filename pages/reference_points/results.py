"""Finished reference points: the evidence for one assumption, the tables, and adopting a set."""

from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Input, State, callback, ctx, dcc, html

from components.blocks import card, figure_card, next_step, note, notice
from components.controls import toolbar
from components.figures import reference_points as figures
from components.listings.reference_points import LONG_RUN_CAPTION, PAIRS_CAPTION, points_listing
from engine.errors import InputError
from engine.reference_points import tables
from engine.reference_points.blim import TYPES
from engine.reference_points.catalogue import System
from engine.stock import Stock
from pages.page import Content, View, go, tell
from pages.projection.request import PATH as PROJECTION
from pages.runs import frame
from workspace import library
from workspace.analyses.reference_points import ReferencePointResult
from workspace.runs import reference_points, store

_SETS = {System.ICES: "ICES points", System.US: "US proxies"}
_TYPES_HELP = " ".join(
    f"Type {number}, {pattern}: Blim is {rule}." for number, (pattern, rule) in TYPES.items()
)


def content(view: View, run: store.Run) -> Content:
    result = reference_points.result_of(run)
    labels = result.labels
    chosen = view.query.choice("assumption", labels, next(iter(labels)))
    stored = _library_stock(view, run)
    stock = stored.stock if stored else result.stock
    changed = ["It was edited after this run. Estimate again."] if not result.is_of(stock) else []
    picker = view.controls.segments(
        "assumption", "Recruitment assumption", labels, next(iter(labels))
    )
    others = (System.US, System.CURVE, System.PER_RECRUIT)
    settings = result.settings
    body = [
        notice("warning", "The stock has changed", changed),
        notice("warning", "Bear in mind", result.doubts),
        toolbar(picker) if len(labels) > 1 else None,
        *_evidence(result, chosen),
        points_listing(result, "ICES points", [System.ICES], stock).card(run.title),
        points_listing(result, "Proxies and equilibria", others, stock).card(run.title),
        _adoption(result, run, chosen, stored) if stored and not changed else None,
        notice("info", "Assumptions", result.assumed),
        next_step("What is the risk against these points?", "Project", view.link(PROJECTION)),
        html.Div(frame.downloads(run, *sorted(result.tables)), className="actions"),
        note(
            f"Run {run.id}: {settings.replicates:,} replicates, seed {settings.seed}, engine "
            f"{run.version}."
        ),
    ]
    finding, *detail = result.findings
    return Content(run.title, finding, " ".join(detail), body)


def _library_stock(view: View, run: store.Run) -> library.Stored | None:
    """The run's stock as it is now, unless it has been deleted."""
    (stock_id,) = store.stock_names(run.id)
    return library.get(stock_id) if any(entry.id == stock_id for entry in view.catalogue) else None


def _evidence(result: ReferencePointResult, chosen: str) -> list[Any]:
    described = result.tables[tables.ASSUMPTIONS].set_index("assumption").loc[chosen].to_dict()
    if not described["pairs"]:
        return [
            notice(
                "info", f"{described['label']}: no curve", [f"The reason: {described['status']}."]
            )
        ]
    number, subject = int(described["suggested_type"]), f"{result.stock.name} {chosen}"
    suggestion = f"The pairs suggest stock type {number}: {TYPES[number][0]}."
    return [
        figure_card(
            "Stock and recruitment",
            figures.pairs_figure(result, chosen),
            f"{PAIRS_CAPTION} {suggestion}",
            subject,
            help_text=_TYPES_HELP,
        ),
        figure_card(
            "Yield and risk", figures.long_run_figure(result, chosen), LONG_RUN_CAPTION, subject
        ),
    ]


def _adoption(
    result: ReferencePointResult, run: store.Run, chosen: str, stored: library.Stored
) -> Any:
    buttons = []
    for system, name in _SETS.items():
        after = _with_set(result, stored.stock, chosen, system)
        in_use = after == stored.stock
        buttons.append(
            dmc.Button(
                f"These {name} are in use" if in_use else f"Adopt the {name}",
                id={"adopt": system.name},
                disabled=in_use or after is None,
                variant="filled" if system is System.ICES else "default",
            )
        )
    return card(
        f"Adopt for the stock: {result.labels[chosen]}",
        dcc.Store(id="adopt-subject", data=[run.id, chosen, stored.id, stored.revision]),
        dmc.Group(buttons),
        note(
            "A set replaces the stock's points and its ages of F, in projections, advice and "
            "reports. The US set has no Bpa, and its Blim is half the SSBMSY proxy. The Stock page "
            "can undo it."
        ),
    )


def _with_set(
    result: ReferencePointResult, stock: Stock, chosen: str, system: System
) -> Stock | None:
    try:
        return result.adopted_by(stock, chosen, system)
    except InputError:
        return None


@callback(
    Input({"adopt": ALL}, "n_clicks"), State("adopt-subject", "data"), prevent_initial_call=True
)
def adopt(clicks: list[int | None], subject: list[Any]) -> None:
    if not any(clicks) or not ctx.triggered_id:
        return
    run_id, chosen, stock_id, revision = subject
    result = reference_points.result_of(store.get(run_id, reference_points.KIND.name))
    system = System[ctx.triggered_id["adopt"]]
    stock = result.adopted_by(library.get(stock_id).stock, chosen, system)
    change = f"Adopted the {_SETS[system]} ({result.labels[chosen]})"
    library.update(stock_id, revision, stock, change)
    tell(f"{change} for {stock.name}.")
    go()
