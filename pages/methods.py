"""The Methods page: the reference, generated from the registry."""

from typing import Any

from dash import html

from components.blocks import card, facts
from engine.forecasters.contract import Family, Method
from engine.forecasters.registry import METHODS
from engine.forecasters.settings import MethodSettings
from pages.page import Content, Page, View

_ALL = "All"


def _families() -> dict[str, str]:
    present = {method.family for method in METHODS.values()}
    return {name: name for name in (_ALL, *(each.value for each in Family if each in present))}


def controls(view: View) -> Any:
    return html.Div(
        view.controls.segments("family", "Family", _families(), _ALL), className="toolbar"
    )


def content(view: View) -> Content:
    chosen = view.query.choice("family", _families(), _ALL)
    body = [
        html.Div([_entry(view, method) for method in methods], className="reference")
        for family in Family
        if chosen in (_ALL, family)
        and (methods := [method for method in METHODS.values() if method.family is family])
    ]
    return Content(
        "Methods",
        f"{len(METHODS)} ways to forecast recruitment, all tested the same way.",
        "In the equations x is log recruitment and S is the parents' SSB. Where Yearclass departs "
        "from a paper, the entry says how.",
        body,
    )


def _entry(view: View, method: Method) -> Any:
    about = {
        "Source": f"{method.source} · {method.family}",
        "Assumes": method.assumptions,
        "Departures": method.departures,
        "Needs": ", ".join(method.needs),
        "Settings": ", ".join(
            str(MethodSettings.model_fields[name].title) for name in method.settings
        ),
    }
    trial = html.A("Try it", href=view.link("/forecast", methods=method.key), className="download")
    return card(
        method.label,
        html.P(method.idea),
        html.P(method.equation, className="equation"),
        facts(about),
        actions=[html.Code(method.key), trial],
    )


PAGE = Page("/methods", "Methods", "How each one works", content, controls)
