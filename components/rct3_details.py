"""RCT3's table of slopes, errors and weights."""

from collections.abc import Callable

import pandas as pd
from dash.development.base_component import Component

from components.tables import Column, table_card
from engine.numbers import amount, fixed

_HELP = (
    "Each index is regressed on assessed recruitment, both as ln(value + 1), and the line is "
    "inverted. The predictions and the assessed mean are weighted by one over their squared "
    "standard errors. The internal error follows from those errors, and the external from how "
    "much the predictions differ."
)


def _or_blank(spell: Callable[[float], str]) -> Callable[[float], str]:
    return lambda value: "" if pd.isna(value) else spell(value)


def _decimals(places: int) -> Callable[[float], str]:
    return _or_blank(lambda value: fixed(value, places))


_COLUMNS = [
    Column("year_class", "Year class"),
    Column("series", "Series"),
    Column("slope", "Slope", _decimals(2)),
    Column("intercept", "Intercept", _decimals(2)),
    Column("se", "Std error", _decimals(2)),
    Column("rsquare", "R²", _decimals(3)),
    Column("n", "Points", _decimals(0)),
    Column("log_index", "Log index", _decimals(2)),
    Column("log_prediction", "Prediction", _decimals(2)),
    Column("se_prediction", "Its error", _decimals(3)),
    Column("weight", "Weight", _decimals(3)),
    Column("recruitment", "Recruitment", _or_blank(amount)),
]


def rct3_details(table: pd.DataFrame, subject: str) -> list[Component]:
    """A card, or nothing where no index covers a year class after the last estimate."""
    if table.empty:
        return []
    errors = "; ".join(
        f"{row.year_class}: {fixed(row.internal_se)} and {fixed(row.external_se)}"
        for row in table.dropna(subset="recruitment").itertuples()
    )
    caption = (
        "Predictions are in logs, and recruitment is a median. The weighted mean takes the larger "
        f"of its internal and external errors ({errors})."
    )
    return [table_card("RCT3 table", table, _COLUMNS, caption, subject, _HELP)]
