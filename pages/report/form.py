"""A report's settings in the URL and in its form. The Projection page's URL is understood too."""

from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html

from components.blocks import help_tip, note
from components.controls import Controls, method_options, toolbar
from components.projection_controls import KINDS, ProjectionControls
from components.query import Query, spelled
from engine.forecasters.registry import ALL, METHODS
from engine.forecasters.settings import MethodSettings
from engine.projection.plan import HarvestKind
from engine.projection.settings import ProjectionDesign, ProjectionSettings
from engine.report.settings import ReportSettings
from pages.page import View
from pages.projection.page import OF_ONE_STOCK
from pages.projection.request import ProjectionRequest
from workspace.runs.report import ReportRequest

_RECOMMENDED = "recommended"
_ABOUT_THE_RUN = {"stock", "run"}
_TYPED = ("horizons", "fbar_ages", "start_cv", "p_star")
_IN_VIEW = ("years", "harvest", "blim", "uncertainty")


def request_in(form: Query, bootstrap: str) -> ReportRequest:
    """As on the other pages, `methods` are those on show. Those in the backtest are `tested`."""
    given = form.fields(ReportSettings) | {
        "methods": form.several("tested", [ALL]),
        "compare": form.several("methods"),
        "use": form.text("use").removeprefix(_RECOMMENDED) or None,
        "method_settings": MethodSettings(**form.fields(MethodSettings)),
    }
    if "level" in form.values:
        kind = form.choice("by", HarvestKind, HarvestKind.MULTIPLIER)
        level = form.text("level") or ("1" if kind == HarvestKind.MULTIPLIER else "")
        given["harvest"] = f"{form.text('first')},{kind}:{level}"
    return ReportRequest(settings=ReportSettings(**given), bootstrap=bootstrap)


def asked_for(view: View) -> ReportRequest | None:
    """The URL's settings, if it has any."""
    values = view.query.values
    if values.keys() <= _ABOUT_THE_RUN:
        return None
    if view.stored.stock.at_age is not None and not values.keys() & {"level", "harvest"}:
        # The Projection page names the level after its kind, and has a default for each kind.
        asked = ProjectionRequest(view)
        usual = "1" if asked.kind is HarvestKind.MULTIPLIER else None
        level = values.get(asked.kind) or usual or str(asked.span.default)
        values = {**values, "level": level}
    return request_in(Query(values), view.query.text("bootstrap"))


def projection_query(request: ReportRequest) -> dict[str, Any]:
    """The settings as the Projection page's URL has them."""
    settings = request.settings.part(ProjectionSettings)
    own = settings.model_dump(exclude_defaults=True, exclude={"harvest"})
    *first, last = settings.plan
    harvest = {"by": last.kind, last.kind.value: f"{last.value:.12g}", "first": first or None}
    methods = own.pop("method_settings", {})
    return {**own, **methods, **harvest, "bootstrap": request.bootstrap or None}


def form(view: View, request: ReportRequest | None) -> Any:
    """The button, with a projection's main settings beside it and all the rest folded away."""
    request = request or ReportRequest(settings=ReportSettings())
    settings, make = request.settings, ProjectionControls(view.query, live=False)
    projected = view.stored.stock.at_age is not None
    methods = {_RECOMMENDED: "Recommended"} | {k: m.label for k, m in METHODS.items()}
    everything = {"group": "Sets", "items": [{"value": ALL, "label": "All methods that apply"}]}
    menu = method_options(METHODS)

    def fields(*names: str) -> list[Any]:
        return [
            make.text(name, _label(name), spelled(getattr(settings, name)))
            if name in _TYPED
            else make.field(settings, name)
            for name in names
        ]

    scenario = [name for name in ProjectionDesign.model_fields if name not in _IN_VIEW]
    bootstrap = note("The starting numbers are the bootstrap from the Projection page.")
    shown = toolbar(
        make.select("use", _label("use"), methods, settings.use or _RECOMMENDED),
        *fields("years"),
        *(
            [*fields("blim"), make.doubt(settings.uncertainty), *_harvest(make, settings)]
            if projected
            else []
        ),
        dmc.Button("Write the report", id="report-run"),
        folded=[
            make.several("tested", _label("methods"), [everything, *menu], settings.methods),
            make.several("methods", _label("compare"), menu, settings.compare),
            html.Div(className="break"),
            *fields("horizons", "horizon", "min_train", "window", "vintages", "pelt"),
            *fields("simulations", "draws", "seed"),
            html.Div(className="break"),
            *(fields(*scenario) if projected else []),
            html.Div(className="break"),
            *make.method_settings(settings.method_settings),
        ],
    )
    subject = dcc.Store(id="report-subject", data=[view.stored.id, request.bootstrap])
    own = ["by", "level", "harvest", *OF_ONE_STOCK.split(",")]
    marks: Any = {"data-stock-settings": ",".join(own)}
    parts = [subject, shown, bootstrap if request.bootstrap else None]
    return html.Div(parts, className="report-form", **marks)


def _label(name: str) -> list[Any]:
    field = ReportSettings.model_fields[name]
    return [field.title, help_tip(field.description) if field.description else None]


def _harvest(make: Controls, settings: ReportSettings) -> list[Any]:
    *first, last = settings.plan
    steps = "Steps for the years before the harvest applies, such as catch:25000,f:0.3."
    return [
        make.select(
            "by", "Harvest", {kind.value: label for kind, label in KINDS.items()}, last.kind
        ),
        make.number(
            "level", "Level", int(last.value) if last.value % 1 == 0 else last.value, min=0
        ),
        make.text("first", ["First years", help_tip(steps)], spelled(first), "catch:25000"),
    ]
