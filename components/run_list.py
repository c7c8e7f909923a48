"""Runs as the rows of a table, and one run in full."""

import json
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html

from components.blocks import aria, download_link, facts, note
from components.query import href
from engine.numbers import percent
from workspace.runs.store import Run, State

_TONES = {State.DONE: "good", State.FAILED: "bad", State.RUNNING: "busy"}


def standing(run: Run) -> str:
    """Where a run stands, in a word or two. One that has lost its worker is not running."""
    if run.computing:
        return f"Running, {percent(run.done / run.total)}" if run.total else "Starting"
    return "Waiting" if run.active else run.state.capitalize()


def started(run: Run) -> str:
    """When a run was asked for, in the server's time."""
    return f"{datetime.fromtimestamp(run.created):%d %b %Y, %H:%M}"


def run_rows(runs: Sequence[Run]) -> Any:
    """The table, with each run's buttons."""
    titles = ("Run", "Owner", "Started", "State", "Actions")
    head = html.Thead(html.Tr([html.Th(title) for title in titles]))
    return html.Table([head, html.Tbody([_row(run) for run in runs])], className="runs")


def _row(run: Run) -> Any:
    actions = ("details", "cancel" if run.active else "repeat", "delete")
    buttons = [
        html.Button(
            action.capitalize(),
            id={"run": run.id, "action": action},
            className="download",
            **aria(label=f"{action.capitalize()}: {run.title}"),
        )
        for action in (("restore",) if run.deleted else actions)
    ]
    title = run.title if run.deleted else html.A(run.title, href=href(f"/{run.kind}", run=run.id))
    settings = ", ".join(f"{name.lower()} {value}" for name, value in _settings(run.request))
    tone = _TONES.get(run.state, "") if run.computing or not run.active else ""
    cells = (
        [title, html.Small(f"{run.kind.replace('-', ' ').capitalize()}: {settings}")],
        run.owner or "–",
        started(run),
        html.Span(standing(run), className=f"badge {tone}"),
        html.Div(buttons, className="actions"),
    )
    return html.Tr([html.Td(cell) for cell in cells], key=run.id)


def _settings(request: str) -> list[tuple[str, str]]:
    def flat(values: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
        for name, value in values.items():
            if isinstance(value, dict):
                yield from flat(value)
            elif value not in (None, "", []):
                listed = value if isinstance(value, list) else [value]
                words = (("no", "yes")[e] if isinstance(e, bool) else str(e) for e in listed)
                yield name.replace("_", " ").capitalize(), " ".join(words)

    return list(flat(json.loads(request)))


def details_dialogue(
    run: Run, stocks: Sequence[str], addresses: Mapping[str, str], has_token: bool
) -> Any:
    """A run's name to change, its tables with their addresses for R, and all its settings."""
    naming = [
        dmc.TextInput(id="run-name", label="Name", value=run.title, flex=1),
        dmc.Button("Rename", id="run-rename", variant="default"),
    ]
    links = [
        download_link(f"{name.replace('_', ' ').capitalize()} CSV", address)
        for name, address in addresses.items()
    ]
    script = "\n".join(f'{name} <- read.csv("{address}")' for name, address in addresses.items())
    caution = "Whoever has the token can read this run's tables, until your password changes."
    tables = [
        html.H3("Tables"),
        html.Div(links, className="actions"),
        html.Pre(script, tabIndex=0),
        note("These addresses do not change. ", caution if has_token else ""),
    ]
    about = {
        "State": f"{standing(run)}. {run.message}",
        "Stocks": ", ".join(stocks[:30])
        + (f" and {len(stocks) - 30:,} more" if len(stocks) > 30 else ""),
        **dict(_settings(run.request)),
        "Version": run.version,
    }
    parts = [
        dcc.Store(id="run-subject", data=run.id),
        dmc.Group(naming, align="flex-end"),
        *(tables if addresses else ()),
        html.H3("Settings"),
        facts(about),
    ]
    return dmc.Modal(
        parts, title=f"Run {run.id}", opened=True, size=820, closeButtonProps=aria(label="Close")
    )
