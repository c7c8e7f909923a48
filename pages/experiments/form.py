"""The form of an experiment, made from the fields of its design."""

from dataclasses import dataclass
from typing import Any, Literal, get_args, get_origin

import dash_mantine_components as dmc
from dash import dcc, html

from components.blocks import aria, help_tip, note
from components.controls import Controls, toolbar
from components.query import Query, href
from engine.errors import InputError
from engine.experiments.design import Design
from pages.experiments.contract import Presentation
from pages.page import View, go
from pages.runs import frame
from workspace.experiments.contract import Experiment
from workspace.experiments.registry import experiment_named
from workspace.runs import experiments

PATH = f"/{experiments.KIND.name}"
_PRESETS = {"quick": "Quick preset", "full": "Full design"}


@dataclass(frozen=True)
class Start:
    """The design that fills the form, the stock that it was set from, or why that failed."""

    design: Design
    stock: str = ""
    refusal: str = ""


def start_of(view: View, experiment: Experiment[Any]) -> Start:
    """The preset that the URL names, set from the chosen stock if it asks for that."""
    preset = view.query.choice("preset", experiment.presets, "quick")
    if not view.query.flag("from_stock"):
        return Start(experiment.design(preset))
    try:
        stock = view.stored.stock
        return Start(experiment.design(preset, stock=stock), stock.name)
    except InputError as error:
        return Start(experiment.design(preset), refusal=str(error))


def form(view: View, presentation: Presentation[Any], start: Start) -> Any:
    """Links that fill in the form, then a control for each field."""
    make, design = Controls(view.query, live=False), start.design
    rest = [name for name in type(design).model_fields if name not in presentation.main_fields]
    fields = toolbar(
        *(_control(make, design, name) for name in presentation.main_fields),
        dmc.Button("Run experiment", id="experiment-run"),
        folded=[_control(make, design, name) for name in sorted(rest, key="seed".__eq__)],
    )
    subject = {"experiment": presentation.experiment.key, "stock": start.stock}
    starts = _starts(view, presentation.experiment, start)
    return html.Div([dcc.Store(id="experiment-subject", data=subject), starts, fields])


def _starts(view: View, experiment: Experiment[Any], start: Start) -> Any:
    current = experiments.preset_of(experiment, start.design)
    choices: list[tuple[str, bool, dict[str, object]]] = [
        (label, name == current, {"preset": name}) for name, label in _PRESETS.items()
    ]
    if experiment.from_stock and view.stock_id:
        own = {"preset": view.query.choice("preset", _PRESETS, "quick"), "from_stock": True}
        choices.append(("Set from the chosen stock", bool(start.stock), own))
    links = [
        html.A(
            label,
            href=view.link(PATH, experiment=experiment.key, **settings),
            className="button",
            **aria(current=str(chosen).lower()),
        )
        for label, chosen, settings in choices
    ]
    remark = f"Set from {start.stock}." if start.stock else ""
    return html.Div([note("Start from"), *links, note(remark)], className="actions presets")


def _control(make: Controls, design: Design, name: str) -> Any:
    field, levels = type(design).model_fields[name], getattr(design, name)
    if get_origin(field.annotation) is not tuple:
        return make.field(design, name)
    label = [field.title or name, help_tip(field.description) if field.description else None]
    level = get_args(field.annotation)[0]
    if get_origin(level) is Literal:
        data = [
            {"value": str(key), "label": str(key).replace("_", " ").capitalize()}
            for key in get_args(level)
        ]
        return make.several(name, label, data, levels)
    # Text, not tags: a level that is typed but not yet entered must not be lost on Run.
    written = ", ".join(str(each).removesuffix(".0") for each in levels)
    return dmc.TextInput(
        id={"setting": name, "default": written, "live": False},
        label=label,
        value=make.query.text(name, written),
        placeholder="Values with commas between",
        className="field narrow",
    )


def _settings(values: Query, kind: type[Design]) -> dict[str, Any]:
    """A blank is no levels for a factor, None where that is allowed, and else the default."""
    settings: dict[str, Any] = {}
    for name, field in kind.model_fields.items():
        text = values.text(name)
        if text or get_origin(field.annotation) is tuple:
            settings[name] = text
        elif type(None) in get_args(field.annotation):
            settings[name] = None
    return settings


@frame.on_submit("experiment-run", "experiment-subject")
def submit(form: Query, shown: dict[str, Any], subject: dict[str, str]) -> None:
    experiment = experiment_named(subject["experiment"])
    kind = type(experiment.quick)
    design = kind(**_settings(form, kind))
    run_id = experiments.submit(experiment, design, subject["stock"])
    go(href(PATH, stock=shown["stock"], experiment=experiment.key, run=run_id))
