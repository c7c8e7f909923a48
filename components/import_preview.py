"""The dialogue that shows what was understood from a file, before anything is saved."""

from collections.abc import Mapping, Set
from typing import Any, get_args

import dash_mantine_components as dmc
from dash import dcc, html

from components.blocks import note, notice
from components.grid import number_column, stock_grid, text_column
from components.series_gallery import ROLES, gallery
from components.stock_form import biology_fields, pairing_preview
from engine.checks import check
from engine.errors import InputError
from engine.numbers import counted
from engine.stock import Stock
from engine.years import spell_years
from workspace.readers import AmbiguousFile, Reading, ReadOptions
from workspace.readers.contract import UnpickedSeries

_FORM_FIELDS = ("recruitment_age", "by_year_class", "recruitment_unit", "ssb_unit")
_SYNTHESIS_YEARS = {"false": "All estimated years", "true": "Main deviation years"}
_COLUMNS = [
    text_column("name", "Stock", 2),
    text_column("span", "Years", 1),
    number_column("years", "Usable", 88),
    number_column("age", "Age", 68),
    text_column("checks", "Data check", 3),
]


def dialogue(token: str, source: str) -> Any:
    """The frame, which a callback fills by reading the staged files."""
    parts = [
        dcc.Store(id="preview-token", data=token),
        dcc.Store(id="preview-options", data={}),
        biology_fields("read"),
        html.Div(id="preview-pickers"),
        html.Div([note("Reading…"), dmc.Skeleton(height=160)], id="preview-reading"),
        html.Div(
            dmc.Button("Save to library", id="preview-save", disabled=True), className="footer"
        ),
    ]
    title = f"Import {source[:90]}…" if len(source) > 90 else f"Import {source}"
    return dmc.Modal(
        dmc.Stack(parts, gap="sm"),
        title=title,
        opened=True,
        size=940,
        closeOnClickOutside=False,
        closeButtonProps={"aria-label": "Close"},
    )


def refusal(error: InputError) -> Any:
    """Why nothing can be saved yet."""
    if isinstance(error, UnpickedSeries):
        return notice("warning", "Pick recruitment and SSB above.", [error.trouble])
    if isinstance(error, AmbiguousFile):
        return notice("warning", "One thing is unclear. Please choose above.", [str(error)])
    return notice("error", "This cannot be read", [str(error)])


def understood(reading: Reading, taken: Set[str]) -> list[Any]:
    """The stocks found, what was wrong with others, and how one of them is paired."""
    stocks, first = reading.stocks, reading.stocks[0]
    clashes = sum(stock.name in taken for stock in stocks)
    choice = dmc.RadioGroup(
        dmc.Group(
            [dmc.Radio("Keep both", "keep"), dmc.Radio("Replace (can be undone)", "replace")]
        ),
        id="preview-replace",
        label=f"The library already has {counted(clashes, 'stock')} of the same name",
        value="keep",
    )
    listing: list[Any] = [
        stock_grid("preview-stocks", [_row(*each) for each in enumerate(stocks)], _COLUMNS, 5),
        note("All are saved unless you tick some. Click a row to see its pairing."),
    ]
    if len(stocks) == 1:
        findings = [f"{first.name}: {finding.message}" for finding in check(first)]
        listing = [notice("warning", "Data check", findings)]
    return [
        html.H3(f"{counted(len(stocks), 'stock')} understood ({reading.format})"),
        notice("error", f"{counted(len(reading.problems), 'problem')}: left out", reading.problems),
        notice("info", "How it was read", reading.notes),
        *listing,
        choice if clashes else None,
        html.Div(pairing_preview(first), id="preview-pairing"),
    ]


def pickers(
    given: Mapping[str, Any], reading: Reading | None = None, question: AmbiguousFile | None = None
) -> Any:
    """Menus for the columns and for any choice already made. An open question is not folded."""
    current = {**((reading.chosen or {}) if reading else {}), **given}
    choices: dict[str, tuple[str, ...]] = {
        name: (str(value),) for name, value in given.items() if name not in _FORM_FIELDS
    }
    for name, field in ReadOptions.model_fields.items():
        if reading and reading.columns and name.endswith("_column"):
            choices[name] = (*reading.columns, *(("none",) if name == "ssb_column" else ()))
        elif name in choices:
            literals = [value for part in get_args(field.annotation) for value in get_args(part)]
            choices[name] = tuple(literals) or choices[name]
    if reading and "Stock Synthesis report" in reading.format:
        choices["main_deviations"], current = (
            tuple(_SYNTHESIS_YEARS),
            {"main_deviations": "false", **current},
        )
    if question and question.option not in _FORM_FIELDS:
        choices[question.option] = question.choices
    listed = reading.series if reading else None
    if isinstance(question, UnpickedSeries):
        listed = question.listed
        choices |= {
            "recruitment_column": question.choices,
            "ssb_column": (*question.choices, "none"),
        }
    if listed:
        choices = {name: choices[name] for name in (*ROLES, *given) if name in choices}
    menus = [_menu(name, options, str(current.get(name, ""))) for name, options in choices.items()]
    if not menus:
        return None
    fields = html.Div(menus, className="form-grid")
    asked = bool(question or given.keys() - set(_FORM_FIELDS)) or "main_deviations" in choices
    if listed:
        return html.Div([fields, gallery(listed, current)])
    return html.Details([html.Summary("Columns and other choices"), fields], open=asked)


def _menu(name: str, options: tuple[str, ...], found: str) -> Any:
    field = ReadOptions.model_fields[name]
    label = field.title or name.replace("_", " ").capitalize().replace("Ssb", "SSB")
    words = {}
    if name == "main_deviations":
        label, words = "Years to keep", _SYNTHESIS_YEARS
    elif name == "decimal":
        words = {".": "Point: 1.5", ",": "Comma: 1,5"}
    return dmc.Select(
        id={"pick": name, "found": found},
        label=label,
        data=[
            {"value": value, "label": words.get(value, value)}
            for value in dict.fromkeys(filter(None, (*options, found)))
        ],
        value=found or None,
        placeholder="Choose",
    )


def _row(position: int, stock: Stock) -> dict[str, Any]:
    return {
        "id": str(position),
        "name": stock.name,
        "span": spell_years(stock.years),
        "years": int(stock.usable.sum()),
        "age": stock.recruitment_age,
        "checks": " ".join(finding.message for finding in check(stock)) or "Nothing found",
    }
