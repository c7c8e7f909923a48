"""The Reference points page: choose the settings, launch the run, and come back to it."""

from dataclasses import replace
from typing import Any

import dash_mantine_components as dmc
from dash import html

from components.blocks import empty_state, help_tip, link_button
from components.controls import Controls, toolbar
from components.query import Query
from engine.curves.forms import FORMS
from engine.reference_points.blim import TYPES
from engine.reference_points.settings import ASSUMPTIONS, CURVES, ReferencePointSettings
from pages.page import Content, Page, View
from pages.projection.request import PATH as PROJECTION
from pages.reference_points import results
from pages.runs import frame
from workspace.runs import reference_points

KIND = reference_points.KIND.name
_QUESTION = "What are FMSY and Blim, and does the recruitment assumption move them?"
_EXPLANATION = (
    "The stock is fished for a long time at each of many values of F. That gives the ICES points, "
    "the US proxies and the points per recruit, for the whole series, the current regime and each "
    "stock-recruit curve."
)
_SUGGESTED = "suggested"
_TYPES = {_SUGGESTED: "As the pairs suggest"} | {
    str(number): f"{number}: {pattern}" for number, (pattern, _) in TYPES.items()
}
_SHOWN = ("blim", "fbar_ages", "biology_years", "selectivity_years")
_MENUS = ("curves", "assumptions", "stock_type")
_SWITCHES = ("autocorrelation", "averaged")
_FOLDED = [
    name for name in ReferencePointSettings.model_fields if name not in _SHOWN + _MENUS + _SWITCHES
]


def _label(name: str) -> list[Any]:
    field = ReferencePointSettings.model_fields[name]
    return [field.title, help_tip(field.description or "")]


def _menu(
    make: Controls, name: str, labels: dict[str, str], chosen: tuple[str, ...], why: str
) -> Any:
    data = [{"value": key, "label": label} for key, label in labels.items()]
    return make.several(name, [name.capitalize(), help_tip(why)], data, chosen)


def controls(view: View) -> Any:
    """The form, filled in from the run on show."""
    run, make = frame.run_of(view, KIND), Controls(view.query, live=False)
    if run is None and view.stored.stock.at_age is None:
        return None
    settings = reference_points.settings_of(run) if run else ReferencePointSettings()
    curves = {key: FORMS[key].label for key in CURVES}
    assumptions = {key: key.replace("_", " ").capitalize() for key in ASSUMPTIONS}
    form = toolbar(
        _menu(make, "curves", curves, settings.curves, "Each replicate keeps the best of these."),
        _menu(make, "assumptions", assumptions, settings.assumptions, "Each is a column."),
        html.Div(className="break"),
        make.select(
            "stock_type", _label("stock_type"), _TYPES, str(settings.stock_type or _SUGGESTED)
        ),
        make.field(settings, "blim"),
        make.text("fbar_ages", _label("fbar_ages"), settings.fbar_ages, "The assessment's"),
        make.field(settings, "biology_years"),
        make.field(settings, "selectivity_years"),
        dmc.Button("Estimate", id="reference-points-run"),
        folded=[make.field(settings, name) for name in (*_FOLDED, *_SWITCHES)],
    )
    return frame.design("Estimate with other settings" if run else "Settings", form, run)


def content(view: View) -> Content:
    run, earlier = frame.run_of(view, KIND), frame.earlier(view, KIND)
    if run is None:
        stock = view.stored.stock
        state = empty_state("No reference points estimated for this stock yet", _EXPLANATION)
        if stock.at_age is None:
            why = "Reference points need F, M, weights and maturity by age."
            add = link_button("Add them", view.link(PROJECTION))
            state = empty_state("This stock has no at-age data", why, add)
        return Content(stock.name, _QUESTION, "", [state, earlier])
    shown = frame.unfinished(view, run, "estimation")
    if shown is None:
        result = results.content(view, run)
        shown = replace(result, body=[*result.body, earlier])
    return shown


@frame.on_submit("reference-points-run")
def submit(form: Query, shown: dict[str, Any]) -> None:
    given = form.fields(ReferencePointSettings)
    given |= {name: form.several(name) for name in ("curves", "assumptions")}
    if given.get("stock_type") == _SUGGESTED:
        del given["stock_type"]
    frame.open_run(reference_points.submit(shown["stock"], ReferencePointSettings(**given)), shown)


PAGE = Page(f"/{KIND}", "Reference points", "FMSY and Blim by assumption", content, controls)
