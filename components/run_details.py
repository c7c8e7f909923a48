"""Next year's salmon run, and how such forecasts have fared."""

import pandas as pd
from dash.development.base_component import Component

from components.tables import Column, table_card
from engine.numbers import amount, fixed

_HELP = (
    "Each age is regressed, in logs, on the fish of the same brood that returned a year younger. "
    "The youngest age is drawn about its own mean. R² is the share of an age's variance that its "
    "siblings explain. The medians of the ages do not add up to that of the run."
)
_COLUMNS = [
    Column("age", "Age"),
    Column("brood", "Brood year"),
    Column("q10", "10%", amount),
    Column("q50", "Median", amount),
    Column("q90", "90%", amount),
    Column("mean", "Mean", amount),
    Column("explained", "R²"),
]


def run_card(run: pd.DataFrame, findings: tuple[str, ...], subject: str) -> Component:
    """The run and its ages."""
    shown = run.assign(
        age=run["age"].str.capitalize(),
        brood=["" if pd.isna(year) else str(year) for year in run["brood_year"]],
        explained=["" if pd.isna(share) else fixed(share) for share in run["r_squared"]],
    )
    title = f"The run of {run['year'].iloc[0]}"
    return table_card(title, shown, _COLUMNS, " ".join(findings), subject, _HELP)
