"""The Hindcast page: design an SSB hindcast, launch it, and come back to it."""

from dataclasses import replace
from typing import Any

import dash_mantine_components as dmc
from dash import html

from components.blocks import empty_state, help_tip, link_button
from components.controls import Controls, toolbar
from components.query import Query
from engine.forecasters.settings import MethodSettings
from engine.hindcast.settings import HindcastSettings
from pages.assumption import banner
from pages.hindcast import results
from pages.page import Content, Page, View
from pages.projection.request import PATH as PROJECTION
from pages.runs import frame
from workspace.analyses.hindcast import OFFERED_METHODS
from workspace.runs import hindcast

KIND = hindcast.KIND.name
_QUESTION = "Which recruitment method would have got SSB right?"
_EXPLANATION = (
    "From a past year, each method forecasts recruitment while the stock is projected with the "
    "catches and biology that followed. Its SSB is then compared with that of the true recruitment."
)


def _years(make: Controls, design: HindcastSettings, name: str, offered: range) -> Any:
    field, chosen = HindcastSettings.model_fields[name], getattr(design, name)
    label = [field.title, help_tip(field.description or "")]
    return make.several(name, label, [str(n) for n in sorted({*offered, *chosen})], chosen)


def controls(view: View) -> Any:
    """The form, filled in from the run on show."""
    run, make = frame.run_of(view, KIND), Controls(view.query, live=False)
    request = (
        hindcast.request_of(run)
        if run
        else hindcast.HindcastRequest(methods=OFFERED_METHODS, settings=HindcastSettings())
    )
    design = request.settings
    folded = ("process_error", "pool_by_horizon", "min_train", "draws", "seed")
    form = toolbar(
        make.methods(request.methods, everything=True),
        frame.stocks_control(view, run),
        html.Div(className="break"),
        _years(make, design, "horizons", range(1, 16)),
        _years(make, design, "starts", range(5, 41, 5)),
        make.field(design, "every_year"),
        dmc.Button("Run hindcast", id="hindcast-run"),
        folded=[
            *(make.field(design, name) for name in folded),
            *make.method_settings(design.method_settings),
        ],
    )
    return frame.design("Design a new hindcast", form, run)


def content(view: View) -> Content:
    run, earlier = frame.run_of(view, KIND), frame.earlier(view, KIND)
    if run is None:
        stock = view.stored.stock
        state = empty_state("No hindcast of this stock yet", _EXPLANATION)
        if stock.at_age is None:
            why = "A hindcast needs numbers, F, M, weights and maturity by age and year."
            state = empty_state(
                "This stock has no at-age data", why, link_button("Add them", view.link(PROJECTION))
            )
        return Content(stock.name, _QUESTION, "", [banner(view), state, earlier])
    shown = frame.unfinished(view, run, "hindcast")
    if shown is None:
        result = results.content(view, run)
        shown = replace(result, body=[*result.body, earlier])
    return shown


@frame.on_submit("hindcast-run")
def submit(form: Query, shown: dict[str, Any]) -> None:
    given = form.fields(HindcastSettings) | {
        name: form.several(name) for name in ("horizons", "starts")
    }
    settings = HindcastSettings(
        **given, method_settings=MethodSettings(**form.fields(MethodSettings))
    )
    frame.open_run(
        hindcast.submit(frame.chosen_stocks(form), form.several("methods"), settings), shown
    )


PAGE = Page(f"/{KIND}", "Hindcast", "What the method costs in SSB", content, controls)
