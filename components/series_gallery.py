"""A file's named series, each with a small plot, to pick recruitment and SSB from by clicking."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from dash import html

from components.blocks import aria, note
from engine.numbers import brief
from workspace.readers.contract import NamedSeries, SeriesList

ROLES = {"recruitment_column": "Recruitment", "ssb_column": "SSB"}
SHOWN = 60


def gallery(listed: SeriesList, chosen: Mapping[str, Any]) -> Any:
    """A card for each series. `chosen` holds the names picked so far, by option."""
    series = listed.series
    shown = [each for n, each in enumerate(series) if n < SHOWN or each.name in chosen.values()]
    more = f" The menus list all {len(series):,}." if len(shown) < len(series) else ""
    return html.Div(
        [
            note(f"This {listed.kind} has {len(series):,} series by year.{more}"),
            html.Div([_card(each, chosen) for each in shown], className="series-gallery"),
        ]
    )


def _card(series: NamedSeries, chosen: Mapping[str, Any]) -> Any:
    roles = {option: chosen.get(option) == series.name for option in ROLES}
    buttons = [
        html.Button(
            label,
            id={"series": series.name, "role": option},
            **aria(label=f"{series.name} is {label}", pressed=str(roles[option]).lower()),
        )
        for option, label in ROLES.items()
    ]
    top = np.nanmax(series.values)
    return html.Div(
        [
            html.Strong(series.name, title=series.name),
            html.Div(className="plot", style={"clipPath": outline(series)}),
            html.Small(f"{series.years[0]}-{series.years[-1]}, up to {brief(top)}"),
            html.Div(buttons, className="roles"),
        ],
        className="series picked" if any(roles.values()) else "series",
    )


def outline(series: NamedSeries) -> str:
    """The area under the series, from zero, as a CSS polygon."""
    known = np.isfinite(series.values)
    years, values = series.years[known], series.values[known].clip(0)
    if not values.any() or len(years) < 2:
        return "inset(100%)"
    across = 100 * (years - years[0]) / (years[-1] - years[0])
    down = 100 * (1 - values / values.max())
    points = ", ".join(f"{x:.1f}% {y:.1f}%" for x, y in zip(across, down, strict=True))
    return f"polygon(0 100%, {points}, 100% 100%)"
