"""The page's controls, and the choice among its views."""

import base64
from typing import Any

import dash_mantine_components as dmc
from dash import ClientsideFunction, Input, State, callback, clientside_callback, html

from components.blocks import next_step, notice
from components.controls import toolbar
from components.listings.doubt import risk_note
from components.projection_controls import (
    MAX_BOOTSTRAP_BYTES,
    ProjectionControls,
    bootstrap_control,
)
from components.query import Query
from engine.errors import InputError
from engine.forecasters.settings import MethodSettings
from engine.projection.plan import HarvestKind
from engine.projection.references import PRECAUTION
from engine.projection.settings import ProjectionSettings
from pages.assumption import banner
from pages.page import Content, Page, View, go, tell
from pages.projection import advice, ages, exports, outlook
from pages.projection.request import PATH, ProjectionRequest
from workspace import library, start_numbers
from workspace.analyses import projection
from workspace.readers import File, limits

# Each view's title, its content, and the tables that it shows.
VIEWS = {
    "outlook": ("Outlook and risk", outlook.outlook, ["projection", "risk"]),
    "profile": ("Risk over F", advice.profile, ["profile", "f_at_risk"]),
    "targets": ("Rebuilding and P*", advice.targets, ["rebuilding", "p_star"]),
    "noise": ("Median and deterministic", outlook.deterministic, ["deterministic"]),
    "export": ("Export", exports.exports, []),
    # Only links lead here, since the Advice page has the fuller table.
    "options": ("Multiples of recent F", advice.options, ["catch_options"]),
}
_WITHOUT_RISKS = ("noise", "export")
# Settings in one stock's units or years, which would mislead if carried to another.
OF_ONE_STOCK = (
    "f,catch,rule,first,blim,bpa,btrigger,bclosed,rebuild_target,f_limit,advice_year,target_year,"
    "fbar_ages,biology_years,selectivity_years,start_cv,mohns_rho,bootstrap,r0,ssb0,steepness,"
    "recruitment_values"
)


def controls(view: View) -> Any:
    request = ProjectionRequest(view)
    if ages.obstacle(request):
        return None
    make, defaults, points = (
        ProjectionControls(view.query),
        ProjectionSettings(),
        request.plain.references,
    )
    # These two follow Blim as it is typed, so a number here would go stale.
    bpa = f"{PRECAUTION} × Blim" if points.bpa.stand_in else points.bpa.value
    trigger = points.btrigger.stand_in or points.btrigger.value
    rule = make.points({"btrigger": trigger, "bclosed": 0})
    remove = request.link(bootstrap=None) if view.query.text("bootstrap") else None
    form = toolbar(
        make.methods(projection.compared_methods(view.stored.stock)),
        make.field(defaults, "years"),
        *make.points({"blim": points.blim.value, "bpa": bpa}),
        make.doubt(),
        make.harvest(request.kind, request.span, rule if request.kind is HarvestKind.RULE else []),
        folded=[
            make.written("biology_years", "3"),
            make.written("selectivity_years", "3"),
            make.written("fbar_ages", "-".join(map(str, request.plain.fishery.ages))),
            make.written("start_cv", "0"),
            *make.points({"process_sd": 0}),
            bootstrap_control(remove),
            *make.points({"mohns_rho": "None"}),
            make.field(defaults, "correct_retro"),
            html.Div(className="break"),
            *([] if request.kind is HarvestKind.RULE else rule),
            *(make.field(defaults, name) for name in ("max_f", "draws", "seed")),
            *make.method_settings(MethodSettings()),
        ],
    )
    marks: Any = {"data-stock-settings": OF_ONE_STOCK}
    return html.Div(form, className="projection", **marks)


def content(view: View) -> Content:
    request, stock = ProjectionRequest(view), view.stored.stock
    if reason := ages.obstacle(request):
        return ages.content(view, reason)
    view_name = view.query.choice("view", VIEWS, "outlook")
    titles = {key: VIEWS[key][0] for key in VIEWS if key != "options" or key == view_name}
    _, draw, tables = VIEWS[view_name]
    tabs = html.Div(view.controls.segments("view", "View", titles, "outlook"), className="views")
    try:
        result = request.result(tables)
        if not result.working.projectors:
            return Content(stock.name, result.findings[0], " ".join(result.failures), [])
        shown = draw(request, result.working)
    except InputError as error:
        detail = str(error).removeprefix(f"{stock.name}: ")
        back = html.A("Reset the settings", href=view.link(PATH), className="button")
        return Content(
            stock.name,
            "These settings cannot be projected.",
            f"{detail[0].upper()}{detail[1:]}",
            [back],
        )
    risky = view_name not in _WITHOUT_RISKS
    stand_ins = result.stand_ins if risky else []
    body = [
        risk_note(result.basis.doubt.includes) if risky else None,
        banner(view),
        tabs,
        notice("warning", "Left out", result.failures),
        notice("warning", "Flagged, and left out of the headline", result.flags),
        _stand_ins(view, stand_ins) if stand_ins else None,
        *shown.body,
        _keep_button(request),
        notice("info", "Assumptions", result.assumptions),
        next_step(
            html.Span(
                [
                    html.A("Which method has got SSB right before?", href=view.link("/hindcast")),
                    " · ",
                    html.A("Catch options", href=request.advice_link),
                ]
            ),
            "Write the report",
            request.link("/report"),
        ),
    ]
    return Content(stock.name, shown.finding, shown.detail, body)


def _stand_ins(view: View, warning: list[str]) -> Any:
    estimate = html.A("Estimate reference points", href=view.link("/reference-points"))
    return html.P([*warning, " ", estimate], className="notice warning", role="status")


def _typed_points(query: Query) -> dict[str, float]:
    settings = ProjectionSettings(
        **{name: query.text(name) or None for name in ("blim", "bpa", "btrigger")}
    )
    return {
        name: value for name in ("blim", "bpa", "btrigger") if (value := getattr(settings, name))
    }


def _keep_button(request: ProjectionRequest) -> Any:
    typed, own = _typed_points(request.view.query), request.view.stored.stock.reference_points
    if all(own.get(name) == value for name, value in typed.items()):
        return None
    label = f"Save {' and '.join(name.capitalize() for name in typed)} with the stock"
    return dmc.Button(label, id="keep-points", variant="default", size="xs", mb="md")


@callback(Input("harvest-kind", "value"), State("route", "data"), prevent_initial_call=True)
def choose_kind(kind: str, route: dict[str, Any]) -> None:
    """Another kind needs another slider, so the whole page is drawn again."""
    request = ProjectionRequest(View(Query.parse(route["search"])))
    if kind != request.kind:
        go(request.link(by=kind))


@callback(Input("keep-points", "n_clicks"), State("route", "data"), prevent_initial_call=True)
def keep_points(clicks: int | None, route: dict[str, Any]) -> None:
    view = View(Query.parse(route["search"]))
    stored, typed = view.stored, _typed_points(view.query)
    if clicks:
        stock = stored.stock.replace(reference_points={**stored.stock.reference_points, **typed})
        library.update(stored.id, stored.revision, stock, "Set reference points")
        tell(f"Saved with {stock.name}.")
        go(ProjectionRequest(view).link(PATH, **dict.fromkeys(typed)))


@callback(
    Input("bootstrap-file", "contents"),
    State("bootstrap-file", "filename"),
    State("route", "data"),
    prevent_initial_call=True,
)
def use_bootstrap(contents: str | None, name: str, route: dict[str, Any]) -> None:
    if contents:
        file = File(name, base64.b64decode(contents.partition(",")[2]))
        limits.require_size(len(file.content), MAX_BOOTSTRAP_BYTES, "the file", name)
        request = ProjectionRequest(View(Query.parse(route["search"])))
        go(request.link(bootstrap=start_numbers.keep(file), start_cv=None))


clientside_callback(
    ClientsideFunction("projection", "slide"),
    Input("harvest-slider", "value"),
    State("harvest-number", "data"),
    prevent_initial_call=True,
)

PAGE = Page(PATH, "Projection", "What it means for the stock", content, controls)
