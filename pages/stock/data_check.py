"""A stock's data check, with a button for each remedy and one that undoes the last change."""

from typing import Any

from dash import ALL, Input, callback, ctx, html

from components.blocks import notice
from engine.checks import check
from pages.page import go, tell
from workspace import library

UNDO = -1


def section(stored: library.Stored) -> list[Any]:
    """What was found, and what was last changed."""

    def button(label: str, number: int) -> Any:
        identity = {"remedy": number, "stock": stored.id, "revision": stored.revision}
        return html.Button(label, id=identity, className="download")

    findings = check(stored.stock)
    lines = [
        [each.message[0].upper() + each.message[1:], each.remedy and button(each.remedy.label, n)]
        for n, each in enumerate(findings)
    ]
    blocked = any(finding.blocking for finding in findings)
    change = html.P([f"Last change: {stored.change}.", button("Undo", UNDO)], className="note")
    return [
        notice("error" if blocked else "warning", "Data check", lines),
        change if stored.change else None,
    ]


@callback(
    Input({"remedy": ALL, "stock": ALL, "revision": ALL}, "n_clicks"), prevent_initial_call=True
)
def apply(clicks: list[int | None]) -> None:
    if not any(clicks):
        return
    number, stock_id, revision = (ctx.triggered_id[key] for key in ("remedy", "stock", "revision"))
    if number == UNDO:
        library.undo(stock_id, revision)
        tell("Undone.")
    else:
        stock = library.get(stock_id, revision).stock
        if remedy := check(stock)[number].remedy:
            library.update(stock_id, revision, remedy.apply(stock), remedy.label)
    go()
