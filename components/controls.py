"""Controls whose value lives in the URL, so that a link shows a colleague the same view."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, get_args, get_origin

import dash_mantine_components as dmc
from dash import ALL, html
from dash.development.base_component import Component

from components.blocks import aria, help_tip
from components.query import Query, spelled
from engine.assumption import GROUP
from engine.curves.forms import FORMS
from engine.forecasters.contract import Family
from engine.forecasters.registry import METHODS
from engine.forecasters.settings import MethodSettings
from engine.records import Record

# Patterns that match every control with a `value`, and every one that is `checked`.
EVERY_VALUE = {"setting": ALL, "default": ALL, "live": ALL}
EVERY_SWITCH = {"switch": ALL, "default": ALL, "live": ALL}


@dataclass(frozen=True)
class Controls:
    """Makes controls that show `query`. Changing one redraws the page, unless it is not `live`."""

    query: Query
    live: bool = True

    def _id(self, name: str, default: object, kind: str = "setting") -> dict[str, object]:
        return {kind: name, "default": spelled(default), "live": self.live}

    def switch(self, name: str, label: Any, default: bool = False) -> Component:
        """On or off."""
        checked = self.query.flag(name, default)
        return dmc.Switch(id=self._id(name, default, "switch"), label=label, checked=checked)

    def segments(
        self, name: str, label: str, options: Mapping[str, str], default: str
    ) -> Component:
        """One of a few options, all in view."""
        control = dmc.SegmentedControl(
            id=self._id(name, default),
            data=_options(options),
            value=self.query.choice(name, options, default),
            size="xs",
        )
        return html.Div(control, role="group", **aria(label=label))

    def select(self, name: str, label: Any, options: Mapping[str, str], default: str) -> Component:
        """One of many options."""
        return dmc.Select(
            id=self._id(name, default),
            label=label,
            data=_options(options),
            value=self.query.choice(name, options, default),
            allowDeselect=False,
            className="field",
        )

    def several(
        self, name: str, label: Any, data: list[Any], default: Sequence[object]
    ) -> Component:
        """Any number of options, which may be in groups."""
        return dmc.MultiSelect(
            id=self._id(name, default),
            label=label,
            data=data,
            value=self.query.several(name, default),
            searchable=True,
            hidePickedOptions=True,
            limit=100,
            nothingFoundMessage="Nothing matches",
            className="field wide",
        )

    def number(self, name: str, label: Any, default: float | None, **bounds: Any) -> Component:
        """A number, which takes effect on Enter or on leaving the field."""
        text = self.query.text(name, default)
        return dmc.NumberInput(
            id=self._id(name, default),
            label=label,
            value=int(text) if text.isdecimal() else text,
            debounce=True,
            hideControls=True,
            className="field narrow",
            **bounds,
        )

    def text(self, name: str, label: Any, default: str | None, placeholder: str = "") -> Component:
        """Free text, which takes effect on Enter or on leaving the field."""
        return dmc.TextInput(
            id=self._id(name, default),
            label=label,
            value=self.query.text(name, default),
            placeholder=placeholder,
            debounce=True,
            className="field",
        )

    def methods(self, default: Sequence[str], everything: bool = False) -> Component:
        """The registry's methods by family, perhaps with a choice that stands for all of them.

        The group's assumption is always shown, so it is no choice.
        """
        data = method_options(key for key in METHODS if key != GROUP)
        if everything:
            data.insert(0, {"group": "Sets", "items": _options({"all": "All methods that apply"})})
        return self.several("methods", "Methods", data, default)

    def field(self, record: Record, name: str, help_text: str = "") -> Component:
        """The control for a field of `record`, whose value there is the default."""
        field, default = type(record).model_fields[name], getattr(record, name)
        explanation = f"{field.description or ''} {help_text}".strip()
        label = [field.title or name, help_tip(explanation)] if explanation else field.title
        if field.annotation is bool:
            return self.switch(name, label, default)
        if get_origin(field.annotation) is Literal:
            options = {
                key: FORMS[key].label if key in FORMS else key.replace("_", " ").capitalize()
                for key in get_args(field.annotation)
            }
            return self.select(name, label, options, default)
        if str in (field.annotation, *get_args(field.annotation)) or isinstance(default, tuple):
            return self.text(name, label, spelled(default))
        fractional = float in (field.annotation, *get_args(field.annotation))
        blank = "Automatic" if field.default is None else str(field.default)
        return self.number(name, label, default, allowDecimal=fractional, placeholder=blank)

    def method_settings(self, defaults: MethodSettings) -> list[Component]:
        """A control for each method setting, whose help names the methods that read it."""
        return [
            self.field(defaults, name, f"Used by: {', '.join(users)}.")
            for name in MethodSettings.model_fields
            if (users := [method.label for method in METHODS.values() if name in method.settings])
        ]


def method_options(keys: Iterable[str]) -> list[Any]:
    """Methods as a menu's options, grouped by family."""
    methods = [METHODS[key] for key in keys]
    return [
        {"group": family.value, "items": _options(members)}
        for family in Family
        if (members := {each.key: each.label for each in methods if each.family is family})
    ]


def toolbar(*shown: Component, folded: Sequence[Component] = ()) -> Component:
    """A page's main controls, with the rest folded away beneath them."""
    more = html.Details([html.Summary("More settings"), html.Div(folded, className="fields")])
    return html.Div(
        [html.Div(shown, className="fields"), more if folded else None], className="toolbar"
    )


def _options(labels: Mapping[str, str]) -> list[dict[str, str]]:
    return [{"value": value, "label": label} for value, label in labels.items()]
