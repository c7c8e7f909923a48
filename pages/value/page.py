"""The Value page: whether a method's forecasts in a backtest were worth acting on."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from dash import html

from components.blocks import empty_state, help_tip, link_button, note, notice
from components.controls import toolbar
from components.query import Query
from engine.errors import InputError
from engine.forecasters.registry import METHODS
from engine.numbers import counted
from engine.stock import Stock
from engine.value.findings import REFERENCES
from engine.value.settings import ValueSettings
from engine.value.terciles import TERCILES
from pages.assumption import banner
from pages.backtest import form as backtest_form
from pages.page import Content, Page, View
from pages.runs import frame
from pages.value import outlook, results
from workspace.analyses.track_record import TrackRecord
from workspace.analyses.value import OFFERED_DESIGN, OFFERED_METHODS, OFFERED_STAKES
from workspace.runs import backtest, store

_TABS = {"skill": "Skill and value", "outlook": "Outlook sheet"}
_EVENTS = {tercile: tercile.capitalize() for tercile in TERCILES}
_REFERENCES = {key: name.capitalize() for key, name in REFERENCES.items()}
_STAKES = {
    "cost": ("My cost", "What it costs you to protect yourself for a year, in any currency."),
    "loss": ("My loss", "What you lose if that recruitment comes and you are not protected."),
}
_PORTFOLIO_HELP = (
    "Choose two or more stocks to judge the forecast of their summed recruitment, with the "
    "correlation of their errors."
)


def _run(view: View) -> store.Run | None:
    """The backtest on show. A link can ask for the form alone."""
    return None if view.query.flag("new") else frame.run_of(view, backtest.KIND.name)


def controls(view: View) -> Any:
    run = _run(view)
    designing = backtest_form.form(view, run, "value-run", OFFERED_METHODS, OFFERED_DESIGN)
    return [designing, *_viewing(view, run)] if run and run.state is store.State.DONE else designing


def content(view: View) -> Content:
    run = _run(view)
    if run is None:
        explanation = (
            "A forecast is judged on its record: how often it called low, medium or high "
            "recruitment correctly in a backtest, and whether acting on it would have paid."
        )
        empty = empty_state("Run a backtest to find out", explanation)
        return Content(
            view.stored.stock.name, "Is the forecast worth acting on?", "", [banner(view), empty]
        )
    if run.active and (waiting := frame.unfinished(view, run, "backtest")):
        return waiting
    if run.state is not store.State.DONE:
        return Content(run.title, f"The last backtest has no result: {run.state}.", run.message, [])
    names, labels, leads = _options(view, run)
    summed = [key for key in dict.fromkeys(view.query.several("portfolio")) if key in names]
    own = view.stock_id if view.stock_id in names else next(iter(names))
    ids = summed if len(summed) > 1 else [own]
    members = {stock_id: store.snapshot(run.id, stock_id)[0] for stock_id in ids}
    try:
        record = TrackRecord(
            backtest.result_of(run),
            list(members.values()),
            view.query.choice("method", labels, next(iter(labels))),
            int(view.query.choice("horizon", leads, next(iter(leads)))),
            ValueSettings(**view.query.fields(ValueSettings)),
        )
        if view.query.choice("tab", _TABS, "skill") == "outlook":
            shown = outlook.content(view, run, record)
        else:
            shown = results.content(view, record)
    except InputError as error:
        return Content(run.title, "This cannot be judged.", str(error), [])
    alone = note("Add another stock to make a portfolio.") if len(summed) == 1 else None
    return replace(shown, body=[banner(view, run), alone, _out_of_date(view, members), *shown.body])


def _options(view: View, run: store.Run) -> tuple[dict[str, str], ...]:
    """The stocks that the run tested, its methods and its lead times, each with its label."""
    forecasts = backtest.result_of(run).forecasts
    tested = set(forecasts["stock"].unique())
    names = {key: name for key, name in store.stock_names(run.id).items() if name in tested}
    own = forecasts[forecasts["stock"] == names.get(view.stock_id, next(iter(names.values())))]
    labels = {key: METHODS[key].label for key in own["method"].unique()}
    return names, labels, {str(h): counted(h, "year") for h in sorted(own["horizon"].unique())}


def _viewing(view: View, run: store.Run) -> list[Any]:
    make, (names, labels, leads) = view.controls, _options(view, run)
    members = [{"value": key, "label": name} for key, name in names.items()]
    portfolio = make.several("portfolio", ["Portfolio", help_tip(_PORTFOLIO_HELP)], members, [])
    money = {"min": 0, "thousandSeparator": " "}
    form = toolbar(
        make.select("method", "Method", labels, next(iter(labels))),
        make.select("horizon", "Years ahead", leads, next(iter(leads))),
        make.select("event", "I lose when recruitment is", _EVENTS, OFFERED_STAKES.event),
        *(
            make.number(name, [label, help_tip(words)], int(getattr(OFFERED_STAKES, name)), **money)
            for name, (label, words) in _STAKES.items()
        ),
        *([portfolio] if len(names) > 1 else []),
        folded=[
            make.select("reference", "MSESS against", _REFERENCES, ValueSettings().reference),
            *(make.field(ValueSettings(), name) for name in ("scale", "since", "until")),
        ],
    )
    tabs = html.Div(make.segments("tab", "What to show", _TABS, "skill"), className="views")
    return [tabs, html.Div(form, className="judging")]


def _out_of_date(view: View, members: Mapping[str, Stock]) -> Any:
    listed = any(entry.id == view.stock_id for entry in view.catalogue)
    if not listed or view.stock_id not in members:
        return None
    if members[view.stock_id] == view.stored.stock:
        return None
    again = link_button("Run a new one", view.link("/value", new="true"))
    line = [f"{view.stored.stock.name} or its covariates have changed since this backtest. ", again]
    return notice("warning", "Out of date", [line])


@frame.on_submit("value-run")
def submit(form: Query, shown: dict[str, Any]) -> None:
    frame.open_run(backtest_form.submit(form), shown, "/value")


PAGE = Page("/value", "Value", "Is it worth acting on", content, controls)
