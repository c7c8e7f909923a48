"""The page's controls. Each starts at what the stock remembers."""

from dataclasses import dataclass
from typing import Any

import dash_mantine_components as dmc
import numpy as np
from dash import Input, State, callback, dcc, html

from components.blocks import help_tip
from components.controls import Controls, toolbar
from components.projection_controls import ProjectionControls
from components.query import Query
from engine.advice.intermediate import NO_YEAR, Interim, IntermediateYear
from engine.advice.options import POINTS
from engine.advice.settings import AdviceSettings
from engine.errors import InputError
from engine.forecasters.settings import MethodSettings
from engine.numbers import brief, rounded
from engine.projection.findings import f_name
from pages.advice.request import INTERMEDIATE_VALUE, PATH, SETTINGS, AdviceRequest
from pages.page import View, go
from workspace.analyses import advice

_INTERIM = {
    Interim.STATUS_QUO: "Status quo F",
    Interim.MULTIPLIER: "Multiple of status quo F",
    Interim.F: "A given F",
    Interim.CATCH: "A given catch",
    Interim.TAC: "The TAC",
    Interim.UPTAKE: "A share of the TAC",
    Interim.CAPPED: "Status quo F, up to the TAC",
    NO_YEAR: "No intermediate year",
}
_VALUES = {
    Interim.MULTIPLIER: "Multiple",
    Interim.F: "F",
    Interim.CATCH: "Catch",
    Interim.UPTAKE: "Share",
}
_MENUS = {
    "status_quo": (
        {"mean": "Mean of recent years", "last": "Scaled to the last year"},
        "F averaged over the selectivity years, or that pattern scaled to the last year's F.",
    ),
    "next_f": (
        {
            "status_quo": "Status quo F",
            "repeat": "The row's own F",
            "repeat_f": "Its own in rows of F",
        },
        "It matters only where some fishing precedes spawning. A zero catch is followed by none.",
    ),
    "centre": (
        {"deterministic": "Deterministic", "median": "Medians of the paths"},
        "Deterministic: from the assessment's own numbers and median recruitment.",
    ),
}
# The address of the control that holds the rows, which the grid writes to.
ROWS = {"setting": "options", "live": True}
_OF_EVERY_STOCK = {"uncertainty", "centre", "draws", "seed"}


@dataclass(frozen=True)
class _Fields:
    request: AdviceRequest

    @property
    def make(self) -> Controls:
        return self.request.view.controls

    def own(self, name: str) -> Any:
        return self.request.stock.advice.get(name, AdviceSettings.model_fields[name].default)

    def label(self, name: str, explanation: str = "") -> list[Any]:
        field = AdviceSettings.model_fields[name]
        return [POINTS.get(name, field.title), help_tip(explanation or field.description or "")]

    def number(self, name: str, placeholder: str = "None") -> Any:
        return self.make.number(name, self.label(name), self.own(name), placeholder=placeholder)

    def point(self, name: str) -> Any:
        value = self.request.plain.points.get(name)
        label = self.label(name, "By default the stock's own. F is the mean over the ages of F.")
        blank = f"{rounded(value, 6):.12g}" if value else "None"
        blank = "Bpa" if name == "btrigger" and not value else blank
        label = label if name.startswith("f") else [POINTS[name]]
        return self.make.number(name, label, self.own(name), placeholder=blank)

    def span(self, name: str, placeholder: str = "") -> Any:
        return self.make.text(name, self.label(name), self.own(name), placeholder)

    def menu(self, name: str) -> Any:
        options, explanation = _MENUS[name]
        typed = {text: f"F = {text}" for text in (self.own(name), self.request.text(name)) if text}
        others = {key: title for key, title in typed.items() if key not in options}
        return self.make.select(
            name, self.label(name, explanation), options | others, self.own(name)
        )

    def switch(self, name: str) -> Any:
        return self.make.switch(name, self.label(name), self.own(name) in (True, "true"))


def form(request: AdviceRequest) -> Any:
    """The intermediate year and the main reference points, with the rest folded away."""
    fields, terms, make = _Fields(request), request.plain, request.view.controls
    ages = f_name(terms.basis).split()[-1]
    shown = toolbar(
        make.methods(advice.compared_methods(request.stock)),
        html.Div(className="break"),
        *_intermediate(request),
        *map(fields.number, ("tac", "last_advice")),
        fields.span("fbar_ages", ages),
        *map(fields.point, ("fmsy", "blim", "btrigger")),
        folded=[
            *map(fields.point, ("bpa", "fmsy_lower", "fmsy_upper", "fpa", "flim")),
            fields.number("advice_year", str(terms.advice_year)),
            fields.number("max_f"),
            html.Div(className="break"),
            *map(fields.span, ("biology_years", "selectivity_years")),
            *map(fields.menu, ("status_quo", "next_f")),
            fields.span("discard_ages", "As for F"),
            fields.number("discard_rate"),
            fields.switch("future_inputs"),
            html.Div(className="break"),
            ProjectionControls(request.view.query).doubt(fields.own("uncertainty")),
            fields.menu("centre"),
            fields.number("mohns_rho"),
            fields.switch("correct_retro"),
            *map(fields.number, ("draws", "seed")),
            html.Div(className="break"),
            *make.method_settings(MethodSettings()),
        ],
    )
    rows: Any = {**ROWS, "default": fields.own("options") or ""}
    held = html.Div(dcc.Input(id=rows, value=request.text("options")), hidden=True)
    own = [
        *(set(SETTINGS) - _OF_EVERY_STOCK),
        INTERMEDIATE_VALUE,
        "recruitment_values",
        "bootstrap",
    ]
    marks: Any = {"data-stock-settings": ",".join(sorted(own))}
    return html.Div([shown, held], className="projection advice", **marks)


def _chosen(request: AdviceRequest) -> IntermediateYear | None:
    try:
        years = request.intermediate
    except InputError:
        years = ()
    if years or request.text("intermediate") == NO_YEAR:
        return next(iter(years), None)
    return next(iter(request.terms.intermediate), None)


def _intermediate(request: AdviceRequest) -> list[Any]:
    year, basis = _chosen(request), request.plain.basis
    explanation = (
        f"The fishing of {basis.first_year}, the first year after the assessment. Choose none if "
        "the advice is for that year."
    )
    data: Any = [{"value": str(key), "label": title} for key, title in _INTERIM.items()]
    menu = dmc.Select(
        id="advice-intermediate",
        label=[f"Intermediate year ({basis.first_year})", help_tip(explanation)],
        data=data,
        value=str(year.kind) if year else NO_YEAR,
        allowDeselect=False,
        maxDropdownHeight=320,
        className="field roomy",
    )
    if not year or not year.kind.takes_value:
        return [menu]
    # Its default is the number that the page opened with, which is therefore not repeated.
    value = int(year.value) if year.value % 1 == 0 else year.value
    return [
        menu,
        request.view.controls.number(INTERMEDIATE_VALUE, _VALUES[year.kind], value, min=0),
    ]


@callback(Input("advice-intermediate", "value"), State("route", "data"), prevent_initial_call=True)
def choose_intermediate(kind: str, route: dict[str, Any]) -> None:
    """Another kind needs another field, so the whole page is drawn again."""
    request = AdviceRequest(View(Query.parse(route["search"])))
    before, terms = _chosen(request), request.terms
    if kind == (before.kind if before else NO_YEAR):
        return
    text = kind
    if kind != NO_YEAR and Interim(kind).takes_value:
        starts = {Interim.F: terms.status_quo, Interim.CATCH: terms.last_assessed("catch")}
        text += f":{brief(np.nan_to_num(starts.get(Interim(kind), 1))).replace(',', '')}"
    go(request.link(PATH, intermediate=text, **{INTERMEDIATE_VALUE: None}))
