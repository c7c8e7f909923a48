"""The blocks from which pages are laid out."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, Literal

import dash_mantine_components as dmc
import plotly.graph_objects as go
from dash import dcc, html
from dash.development.base_component import Component

GRAPH_CONFIG: Any = {
    # Plotly would otherwise offer to upload the chart, and assessments are often unpublished.
    "showSendToCloud": False,
    "displayModeBar": False,
    "showTips": False,
}
MAX_LINES = 6


def aria(**attributes: str) -> dict[str, Any]:
    """Keywords for what a screen reader is told: `**aria(label="Close")`."""
    return {f"aria-{name}": value for name, value in attributes.items()}


def icon(name: str) -> Component:
    """One of the icons that assets/icons.css draws."""
    return html.Span(className=f"icon icon-{name}", **aria(hidden="true"))


def help_tip(text: str) -> Component:
    """A question mark that explains a term, by mouse or keyboard."""
    mark = html.Span("?", className="help", tabIndex=0, role="img", **aria(label=text))
    return dmc.Tooltip(
        mark,
        label=text,
        multiline=True,
        w=340,
        withArrow=True,
        events={"hover": True, "focus": True, "touch": True},
        boxWrapperProps={"component": "span", "display": "inline-flex"},
    )


def heading(eyebrow: str, finding: str, detail: str, anchor: str) -> Component:
    """What a page opens with: its subject, its finding in a sentence, and the evidence."""
    return html.Header(
        [
            html.P(eyebrow, className="eyebrow"),
            html.H1(finding, id=anchor),
            html.P(detail, className="lead"),
        ],
        className="heading",
    )


def card(title: str, *content: Any, help_text: str = "", actions: Sequence[Any] = ()) -> Component:
    """A titled panel."""
    head = [
        html.H2([title, help_tip(help_text) if help_text else None]),
        html.Div(actions, className="actions"),
    ]
    return html.Section([html.Div(head, className="card-head"), *content], className="card")


def figure_card(
    title: str,
    figure: go.Figure,
    caption: str,
    subject: str,
    actions: Sequence[Any] = (),
    help_text: str = "",
) -> Component:
    """A figure with its caption, and buttons that save it under the name of `subject`."""
    name = file_stem(subject, title)
    buttons = [
        html.Button(
            [icon("download"), kind.upper()],
            className="download",
            **{"data-format": kind, "data-name": name, **aria(label=f"Save {title} as {kind}")},
        )
        for kind in ("svg", "png")
    ]
    graph = dcc.Graph(
        figure=figure, config=GRAPH_CONFIG, responsive=True, style={"height": figure.layout.height}
    )
    return card(title, graph, note(caption), help_text=help_text, actions=[*actions, *buttons])


def download_link(label: str, address: str, name: str = "") -> Component:
    """A link that saves a file."""
    return html.A([icon("download"), label], href=address, download=name, className="download")


def file_stem(*parts: str) -> str:
    """A name for a download that any file system accepts."""
    return "_".join(re.sub(r"\W+", "-", part.lower())[:60].strip("-") for part in parts)


def note(*text: Any) -> Component:
    """Small print."""
    return html.P(text, className="note")


def facts(terms: Mapping[str, str]) -> Component:
    """Terms with their descriptions, less those that have none."""
    pairs = ((html.Dt(term), html.Dd(text)) for term, text in terms.items() if text)
    return html.Dl([part for pair in pairs for part in pair])


def notice(kind: Literal["info", "warning", "error"], title: str, lines: Sequence[Any]) -> Any:
    """A box of messages, of which a long list is folded. Nothing, if there are none."""
    if not lines:
        return None
    items = [html.Li(line) for line in lines[:200]]
    rest = html.Details(
        [html.Summary(f"{len(lines) - MAX_LINES:,} more"), html.Ul(items[MAX_LINES:])]
    )
    return html.Div(
        [html.Strong(title), html.Ul(items[:MAX_LINES]), rest if items[MAX_LINES:] else None],
        className=f"notice {kind}",
        role="alert" if kind == "error" else "status",
    )


def columns(*cards: Any, widths: str = "1fr 1fr") -> Component:
    """Cards side by side, or stacked in a narrow window."""
    return html.Div(cards, className="columns", style={"--widths": widths})


def link_button(label: str, address: str, primary: bool = False) -> Component:
    """A link that looks like a button."""
    return html.A(label, href=address, className="button primary" if primary else "button")


def next_step(question: Any, label: str, address: str) -> Component:
    """The way on to the next page of the path."""
    return html.Div([html.Span(question), link_button(label, address, True)], className="next-step")


def empty_state(title: str, explanation: str, *actions: Any) -> Component:
    """What stands in for content that does not exist yet."""
    return html.Div([html.H2(title), html.P(explanation), *actions], className="card empty")
