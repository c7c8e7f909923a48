"""Choose one level of an experiment's factor to show."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from dash import html

from components.blocks import note
from pages.page import View

T = TypeVar("T")


def choose_level(
    view: View,
    name: str,
    label: str,
    levels: Sequence[T],
    default: T,
    spell: Callable[[T], str] = "{:g}".format,
) -> tuple[T, list[Any]]:
    """The level in the URL, and its labelled control. A factor of one level needs none."""
    by_key = {str(level): level for level in levels}
    options = {key: spell(level) for key, level in by_key.items()}
    chosen = by_key[view.query.choice(f"show_{name}", options, str(default))]
    if len(levels) == 1:
        return chosen, []
    if len(levels) > 6:
        return chosen, [view.controls.select(f"show_{name}", label, options, str(default))]
    control = view.controls.segments(f"show_{name}", label, options, str(default))
    return chosen, [html.Div([note(label), control], className="labelled")]
