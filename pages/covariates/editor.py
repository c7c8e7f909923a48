"""Choose which of a stock's covariates are used, and set their lags, delays and groups."""

from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Input, State, callback, ctx, dcc, html

from components.blocks import aria, card, note
from components.covariate_form import settings_table
from engine.covariates.attaching import on_offer, with_covariates, with_settings_of
from engine.errors import InputError
from engine.numbers import counted
from pages.page import View, go, tell
from workspace import library


def section(view: View) -> Any:
    """The form. Nothing changes until it is saved, and a save can be undone."""
    stored = view.stored
    stock, held = stored.stock, {each.name for each in stored.stock.covariates}
    others = dmc.MultiSelect(
        id="covariates-also",
        data=[{"value": e.id, "label": e.name} for e in view.catalogue if e.id != stored.id],
        value=[],
        placeholder="Also apply to other stocks",
        searchable=True,
        limit=60,
        **aria(label="Also apply to other stocks"),
    )
    return card(
        "Settings",
        dcc.Store(id="covariates-subject", data=[stored.id, stored.revision]),
        settings_table(on_offer(stock), held, stock.lag),
        html.Div([others, dmc.Button("Save settings", id="covariates-save")], className="saving"),
        note("Other stocks take these settings for their own covariates of the same names."),
    )


@callback(
    Input("covariates-save", "n_clicks"),
    State({"covariate": ALL, "row": ALL}, "value"),
    State({"covariate-switch": ALL, "row": ALL}, "checked"),
    State("covariates-subject", "data"),
    State("covariates-also", "value"),
    prevent_initial_call=True,
)
def save(clicks: int, _values: Any, _switches: Any, subject: list[Any], others: list[str]) -> None:
    if not clicks:
        return
    stored = library.get(*subject)
    offered = on_offer(stored.stock)
    forms: list[dict[str, Any]] = [{} for _ in offered]
    for each in (*ctx.states_list[0], *ctx.states_list[1]):
        field, value = (
            each["id"].get("covariate") or each["id"]["covariate-switch"],
            each.get("value"),
        )
        value = value.strip() if isinstance(value, str) else value
        blank = {"lag": None, "delay": 0}.get(field, value)
        forms[each["id"]["row"]][field] = blank if value in ("", None) else value
    models = []
    for covariate, form in zip(offered, forms, strict=True):
        try:
            models.append(covariate.replace(**form))
        except InputError as error:
            raise InputError(f"Not saved. {covariate.name}: {error}") from None
    # Every change is made before any is stored, so that a mistake leaves all as they were.
    subjects = (stored, *map(library.get, others or ()))
    changes = [(each, with_settings_of(each.stock, models)) for each in subjects]
    for each, stock in changes:
        library.update(each.id, each.revision, stock, "Set the covariates")
    changed = sum(each.stock != stock for each, stock in changes)
    tell(f"Saved for {counted(changed, 'stock')}." if changed else "Nothing was changed.")
    go()


@callback(
    Input({"covariate-remove": ALL}, "n_clicks"),
    State("covariates-subject", "data", allow_optional=True),
    prevent_initial_call=True,
)
def remove(clicks: list[int | None], subject: list[Any]) -> None:
    if not any(clicks):
        return
    stored = library.get(*subject)
    kept = list(stored.stock.covariates)
    gone = kept.pop(ctx.triggered_id["covariate-remove"])
    stock = with_covariates(stored.stock, kept)
    library.update(stored.id, stored.revision, stock, f"Removed {gone.name}")
    go()
