"""The questions that settle a group's assumption, and the assumption in their answers."""

from collections.abc import Mapping
from typing import Any

import dash_mantine_components as dmc
from dash import html

from components.blocks import help_tip, note
from engine.assumption import Assumption, YearSpan
from engine.errors import InputError
from engine.stock import Stock

_METHODS = {"geomean": "A geometric mean", "resample": "Resampled years", "fixed": "Typed values"}
_SPANS = {"between": "From a first to a last year", "latest": "The latest years"}
_VALUES_OFFERED = 4


def fields(stock: Stock) -> list[Any]:
    """Controls with ids {"assume": name}, in parts with ids {"assume-when": part}."""
    now = stock.assumption or Assumption(method="geomean")
    span, unit = now.span, stock.recruitment_unit or "the stock's unit"
    blanks = [None] * max(_VALUES_OFFERED - len(now.recruitment_values), 1)
    values = [
        _number(f"value{place}", f"Year {place + 1}", value, allowDecimal=True)
        for place, value in enumerate([*now.recruitment_values, *blanks])
    ]
    between = [
        _number("first", "First year", span.first, placeholder="The first estimate"),
        _number("last", "Last year", span.last, placeholder="The last estimate"),
    ]
    parts = {
        "span": [_choice("span", "Which years", _SPANS, "latest" if span.latest else "between")],
        "between": [html.Div(between, className="form-grid")],
        "latest": [_number("latest", "How many, before any are dropped", span.latest or 10)],
        "drop": [_setting(now, "drop_last")],
        "values": [
            html.Div(values, className="form-grid"),
            note(f"In {unit}, from the first year that is forecast. The last one given is held."),
        ],
    }
    return [
        _choice("method", "Future recruitment is", _METHODS, now.method),
        *(html.Div(part, id={"assume-when": name}, hidden=True) for name, part in parts.items()),
        _setting(now, "replace_last"),
    ]


def parts_shown(answers: Mapping[str, Any]) -> set[str]:
    """The parts of the form that the chosen rule has a use for."""
    return {"values"} if answers["method"] == "fixed" else {"span", answers["span"], "drop"}


def assumption_in(answers: Mapping[str, Any]) -> Assumption:
    """What the parts on show say. A field that was cleared is empty text."""
    given = {name: value for name, value in answers.items() if value not in ("", None)}
    rule = {"method": given["method"], "replace_last": given.get("replace_last", 0)}
    if given["method"] == "fixed":
        names = [name for name in answers if name.startswith("value")]
        typed = [name for name in names if name in given]
        if not typed or typed != names[: len(typed)]:
            raise InputError("Type a value for year 1, and skip no year before the last one given.")
        return Assumption(**rule, recruitment_values=[given[name] for name in typed])
    span = YearSpan(given.get("first"), given.get("last"))
    if given["span"] == "latest":
        span = YearSpan(latest=given.get("latest", 0))
    return Assumption(**rule, recruitment_years=str(span), drop_last=given.get("drop_last", 0))


def _choice(name: str, label: str, options: Mapping[str, str], value: str) -> Any:
    buttons = dmc.Group([dmc.Radio(text, value=key) for key, text in options.items()], mt=6)
    return dmc.RadioGroup(buttons, id={"assume": name}, label=label, value=value)


def _setting(now: Assumption, name: str) -> Any:
    field = Assumption.model_fields[name]
    return _number(name, [field.title, help_tip(field.description or "")], getattr(now, name))


def _number(name: str, label: Any, value: float | None, **options: Any) -> Any:
    options = {"allowDecimal": False, "min": 0, "hideControls": True, "maw": 350, **options}
    return dmc.NumberInput(id={"assume": name}, label=label, value=value, **options)
