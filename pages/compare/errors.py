"""Compare: which characteristics explain error, and sensitivity to the choice of method."""

from functools import lru_cache
from typing import Any

import pandas as pd

from components.blocks import figure_card, note
from components.controls import toolbar
from components.figures.comparison_skill import effects_figure
from components.tables import Column, table_card
from engine.comparison.findings import error_finding
from engine.comparison.metrics import PREDICTORS
from engine.comparison.regressions import (
    ERROR,
    MIN_METHODS,
    MIN_STOCKS,
    SENSITIVITY,
    is_hindcast,
)
from engine.comparison.terms import TERMS
from engine.forecasters.registry import METHODS
from engine.numbers import counted, fixed
from pages.compare import source
from pages.page import Content, View
from workspace.runs import compare, hindcast, store

_KEY = (
    "Dots grow with importance and are filled where p < 0.05; lines are about 95% intervals. "
    "An effect of 0.69 is a doubling for each sd of the characteristic."
)
_HELP = (
    "Every subset of the characteristics is fitted by least squares, and the fits are averaged by "
    "AICc weight. Importance is the weight of those that include it. Each characteristic is as it "
    "stood when the forecast was made."
)
_COLUMNS = [
    Column("label", "Outcome"),
    Column("term", "Characteristic"),
    Column("effect", "Effect", fixed),
    Column("se", "Standard error", fixed),
    Column("p_value", "p", lambda p: "<0.001" if p < 0.001 else fixed(p, 3)),
    Column("importance", "Importance", fixed),
    Column("n", "Points", str),
]


@lru_cache(maxsize=8)
def _effects(run: store.Run, other: store.Run) -> pd.DataFrame:
    return compare.result_of(run).skill_tables(source.forecasts_from(run, other))["regressions"]


def content(view: View, run: store.Run, _stocks: pd.DataFrame) -> Content:
    question = "What makes a stock hard to forecast?"
    found = source.chosen(view, run, (*source.BACKTESTS, hindcast.KIND.name))
    if found is None:
        offer = source.offer(view, run, "errors", "This part needs a backtest or an SSB hindcast.")
        return Content(run.title, question, "", [offer])
    effects = _effects(run, found.run)
    errors = effects[(effects["outcome"] == ERROR) & (effects["horizon"] == found.horizon)]
    if errors.empty:
        detail = f"The regressions need forecasts of at least {MIN_STOCKS} stocks at this horizon."
        return Content(run.title, question, detail, [toolbar(*found.controls)])
    errors = errors.assign(label=[METHODS[key].label for key in errors["method"]])
    spread = effects[effects["outcome"] == SENSITIVITY].sort_values("horizon", kind="stable")
    spread = spread.assign(label=[f"{counted(n, 'year')} ahead" for n in spread["horizon"]])
    quantity = "SSB" if is_hindcast(found.forecasts) else "recruitment"
    names = [name for name in PREDICTORS if (errors["predictor"] == name).any()]
    both = pd.concat([errors, spread.assign(label="Sensitivity, " + spread["label"].astype(str))])
    both["term"] = [TERMS[name].title for name in both["predictor"]]
    body = [
        toolbar(*found.controls),
        figure_card(
            f"Effects on the log error in {quantity}",
            effects_figure(errors, names),
            f"Error is the size of the forecast median's relative error. {_KEY}",
            run.title,
            help_text=_HELP,
        ),
        _sensitivity(run, spread, names),
        table_card("Averaged regressions", both, _COLUMNS, _design(quantity, names), run.title),
    ]
    now = spread[spread["horizon"] == found.horizon]
    return Content(run.title, *error_finding(errors, now, quantity), body)


def _sensitivity(run: store.Run, spread: pd.DataFrame, names: list[str]) -> Any:
    if spread.empty:
        return note(f"Sensitivity to the choice of method needs at least {MIN_METHODS} methods.")
    return figure_card(
        "Effects on the log sensitivity to the method",
        effects_figure(spread, names),
        "Sensitivity is the interquartile range of the relative error across the methods.",
        run.title,
    )


def _design(quantity: str, names: list[str]) -> str:
    caption = "A point is a stock, averaged over its forecasts."
    if quantity == "SSB":
        caption = "A point is a stock and a start; starts ten years apart count as independent."
    caption += " Length is left out for methods that read only the recent past."
    if "a50" not in names:
        caption += " Age at maturity is left out, since too few stocks have at-age data."
    return caption
