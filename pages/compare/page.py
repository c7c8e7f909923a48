"""The Compare page: choose stocks, run the comparison, and open one part of its result."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import dash_mantine_components as dmc
import pandas as pd
from dash import html

from components.blocks import empty_state, note, notice
from components.controls import Controls, toolbar
from components.query import Query, href
from engine.regimes.settings import RegimeSettings
from pages.compare import drivers, errors, position, skill
from pages.page import Content, Page, View, go
from pages.runs import frame
from workspace.runs import compare, store

_PARTS = {
    "stocks": ("Stocks", position.content),
    "drivers": ("Drivers and shifts", drivers.content),
    "skill": ("Forecast skill", skill.content),
    "errors": ("Error and sensitivity", errors.content),
}


@lru_cache(maxsize=4)
def _stocks(run: store.Run) -> pd.DataFrame:
    return compare.stocks_of(run)


def controls(view: View) -> Any:
    """The form, filled in from the run on show."""
    run = frame.run_of(view, compare.KIND.name, of_stock=False)
    make, settings = Controls(view.query, live=False), RegimeSettings()
    real = sum(not entry.simulated for entry in view.catalogue)
    form = toolbar(
        frame.stocks_control(view, run, ["set:real" if real > 1 else "set:all"]),
        dmc.Button("Compare stocks", id="compare-run"),
        folded=[
            make.field(compare.settings_of(run) if run else settings, name)
            for name in RegimeSettings.model_fields
        ],
    )
    return frame.design("Choose the stocks", form, run)


def content(view: View) -> Content:
    run = frame.run_of(view, compare.KIND.name, of_stock=False)
    earlier = frame.earlier(view, compare.KIND.name)
    if run is None:
        explanation = (
            "Every chosen stock is measured, classified by its driver and searched for shifts by "
            "all four detectors. A few hundred stocks take under a minute."
        )
        body = [empty_state("No comparison yet", explanation), earlier]
        return Content("Compare", "How does this stock compare with others?", "", body)
    if waiting := frame.unfinished(view, run, "comparison"):
        return waiting
    titles = {key: title for key, (title, _) in _PARTS.items()}
    part = _PARTS[view.query.choice("part", titles, "stocks")][1](view, run, _stocks(run))
    body = [
        html.Div(view.controls.segments("part", "View", titles, "stocks"), className="views"),
        *part.body,
        notice("warning", "Stocks left out", compare.result_of(run).cautions),
        note(f"Run {run.id}, engine {run.version}. Stocks are as they were when it was made."),
        earlier,
    ]
    return replace(part, body=body)


@frame.on_submit("compare-run")
def submit(form: Query, shown: dict[str, Any]) -> None:
    settings = RegimeSettings(**form.fields(RegimeSettings))
    run_id = compare.submit(frame.chosen_stocks(form), settings)
    # The chosen stock stays chosen, since it can be set among stocks that it is not one of.
    go(href(PAGE.path, stock=shown["stock"], run=run_id))


PAGE = Page("/compare", "Compare", "Among other stocks", content, controls)
