"""Choose the indices that are used and the issue date, or remove the indices."""

from typing import Any

import dash_mantine_components as dmc
from dash import Input, State, callback, dcc, html

from components.blocks import card, help_tip, note
from engine.surveys.findings import month_name
from engine.surveys.indices import Surveys
from pages.page import go, tell
from workspace import library

_NO_DATE = "none"
_MONTHS_OFFERED = 36
_ISSUE_HELP = (
    "A forecast sees only the surveys that had been made by this date, and a backtest keeps the "
    "same lead at every origin. With no date, a forecast sees all, and a backtest those to the end "
    "of the year in which its first year class recruits."
)


def section(stored: library.Stored) -> Any:
    """The form. Nothing changes until it is saved, and a save can be undone."""
    stock, surveys = stored.stock, stored.stock.surveys
    if surveys is None:
        return None
    months = {float(n): f"End of {month_name(stock, n)}" for n in range(_MONTHS_OFFERED + 1)}
    if surveys.issue_month is not None:
        months.setdefault(surveys.issue_month, f"In {month_name(stock, surveys.issue_month)}")
    dates = [{"value": repr(month), "label": months[month]} for month in sorted(months)]
    fields = [
        dmc.MultiSelect(
            id="surveys-used",
            label="Indices in use",
            data=[each.label for each in surveys.indices],
            value=[each.label for each in surveys.indices if each.used],
            searchable=True,
            className="field wide",
        ),
        dmc.Select(
            id="surveys-issue",
            label=["Issue date", help_tip(_ISSUE_HELP)],
            data=[{"value": _NO_DATE, "label": "Not set"}, *dates],
            value=_NO_DATE if surveys.issue_month is None else repr(surveys.issue_month),
            allowDeselect=False,
            className="field",
            w=230,
        ),
    ]
    buttons = [
        dmc.Button("Remove all indices", id="surveys-remove", variant="default"),
        dmc.Button("Save settings", id="surveys-save"),
    ]
    return card(
        "Settings",
        dcc.Store(id="surveys-subject", data=[stored.id, stored.revision]),
        html.Div(fields, className="fields"),
        dmc.Group(buttons, justify="flex-end", mt=12),
        note("These are kept with the stock, and hold on every page."),
    )


@callback(
    Input("surveys-save", "n_clicks"),
    State("surveys-used", "value"),
    State("surveys-issue", "value"),
    State("surveys-subject", "data"),
    prevent_initial_call=True,
)
def save(clicks: int, used: list[str], issue: str, subject: list[Any]) -> None:
    stored = library.get(*subject)
    if not clicks or stored.stock.surveys is None:
        return
    indices = [each.replace(used=each.label in used) for each in stored.stock.surveys.indices]
    surveys = Surveys(indices=indices, issue_month=None if issue == _NO_DATE else issue)
    library.update(
        stored.id, stored.revision, stored.stock.replace(surveys=surveys), "Set the surveys"
    )
    tell("Nothing was changed." if surveys == stored.stock.surveys else "Saved.")
    go()


@callback(
    Input("surveys-remove", "n_clicks"), State("surveys-subject", "data"), prevent_initial_call=True
)
def remove(clicks: int, subject: list[Any]) -> None:
    if not clicks:
        return
    stored = library.get(*subject)
    stock = stored.stock.replace(surveys=None)
    library.update(stored.id, stored.revision, stock, "Removed the survey indices")
    go()
