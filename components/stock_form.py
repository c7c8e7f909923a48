"""What the import preview and the editor both ask and show about a stock."""

from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from components.blocks import help_tip, note
from components.tables import Column, table
from engine.checks import pairing_note
from engine.numbers import amount
from engine.series import pairing_table
from engine.stock import MAX_RECRUITMENT_AGE, Stock

_AGE_HELP = "Recruits of age a are paired with the SSB of a years earlier."
_CLASS_HELP = (
    "Choose year class when recruitment is already listed under its spawning year, as in RAM "
    "Legacy or salmon brood tables. It is then not shifted again."
)


def biology_fields(form: str, stock: Stock | None = None) -> Component:
    """Age, indexing and units, with ids {form: field}. With no stock, blank is as in the file."""
    # None is debounced, because Save would then miss what was typed just before it.
    unset = "As in the file" if stock is None else "Not stated"
    age = dmc.NumberInput(
        id={form: "recruitment_age"},
        label=["Recruitment age", help_tip(_AGE_HELP)],
        value=stock.recruitment_age if stock else None,
        placeholder=unset,
        min=0,
        max=MAX_RECRUITMENT_AGE,
        allowDecimal=False,
    )
    indexing = dmc.Select(
        id={form: "by_year_class"},
        label=["Listed by", help_tip(_CLASS_HELP)],
        data=[
            {"value": "false", "label": "Recruitment year"},
            {"value": "true", "label": "Year class"},
        ],
        value=str(stock.by_year_class).lower() if stock else None,
        placeholder=unset,
        allowDeselect=stock is None,
    )
    units = [
        dmc.TextInput(
            id={form: field},
            label=label,
            value=getattr(stock, field, ""),
            placeholder=example,
        )
        for field, label, example in (
            ("recruitment_unit", "Unit of recruitment", "such as thousands"),
            ("ssb_unit", "Unit of SSB", "such as t"),
        )
    ]
    return html.Div([age, indexing, *units], className="form-grid")


PAIRING_COLUMNS = (
    Column("year", "Year"),
    Column("recruitment", "Recruitment", amount),
    Column("parent_year", "Parents' year", str),
    Column("parent_ssb", "Parents' SSB", amount),
    Column("use", "Use"),
)


def pairing_preview(stock: Stock) -> list[Any]:
    """Which SSB each recruitment is paired with."""
    units = ", ".join(
        f"{quantity} in {unit}"
        for quantity, unit in (("recruitment", stock.recruitment_unit), ("SSB", stock.ssb_unit))
        if unit
    )
    return [
        html.H3(f"Pairing of {stock.name}"),
        note(pairing_note(stock), f" Units: {units}." if units else ""),
        html.Div(table(pairing_table(stock), PAIRING_COLUMNS, "Pairing"), className="short"),
    ]
