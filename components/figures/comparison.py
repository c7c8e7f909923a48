"""Figures of stocks side by side: Sellinger's 1.1, 1.4 and 1.7, and where one stock sits."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from components.figures.links import jitter, stock_points
from components.figures.style import MUTED, PALETTE, Panels, blank, plain
from engine.comparison.tallies import DRIVERS
from engine.comparison.terms import TERMS, area_name

DRIVER_COLOURS = dict(zip(DRIVERS, (PALETTE[0], PALETTE[2], PALETTE[4], MUTED), strict=True))


def position_figure(stocks: pd.DataFrame, chosen: str) -> go.Figure:
    """A strip of the stocks along each characteristic, with its quartiles."""
    names = [name for name in TERMS if stocks[name].notna().any()]
    panels, axes = (
        Panels([TERMS[name].title for name in names], 4 if len(names) > 6 else 3, 150),
        [],
    )
    for panel, name in enumerate(names):
        known, term = stocks.dropna(subset=name), TERMS[name]
        hover = f"{term.title}: %{{x:.{term.decimals}f}}"
        panels.add(panel, _box(known[name], 0, 0.8, across=True))
        panels.add(panel, *stock_points(known, known[name], jitter(len(known), 0.7), hover, chosen))
        x_axis: dict[str, Any] = {"nticks": 6}
        if name == "distance" and known[name].max() > 3:
            # One outstanding year class would otherwise squeeze all the other stocks together.
            x_axis = {"type": "log", "dtick": 1, "tickformat": "~g"}
        axes.append((x_axis, {"visible": False, "range": [-0.5, 0.5]}))
    return panels.separate(axes, (0.04, 66))


def _box(values: pd.Series, place: float, width: float, across: bool = False) -> dict[str, Any]:
    low, middle, high = ([each] for each in values.quantile([0.25, 0.5, 0.75]))
    return {
        "type": "box",
        "y" if across else "x": [place],
        "orientation": "h" if across else "v",
        "q1": low,
        "median": middle,
        "q3": high,
        "width": width,
        "line": {"color": MUTED, "width": 1.2},
        "fillcolor": "rgba(0,0,0,0)",
        "hoverinfo": "skip",
    }


def category_traces(
    rows: pd.DataFrame, groups: pd.Series, y: str, colours: Mapping[str, str], chosen: str
) -> list[dict[str, Any]]:
    """For each key of `colours`, at its position: the stocks' `y` and its quartiles."""
    traces = []
    for place, (group, colour) in enumerate(colours.items()):
        own = rows[groups == group].dropna(subset=y)
        if len(own):
            x = place + jitter(len(own))
            traces += [_box(own[y], place, 0.66)]
            traces += stock_points(own, x, own[y], "%{y:.2f}", chosen, colour)
    return traces


def category_axis(groups: Sequence[str]) -> dict[str, Any]:
    """The axis under `category_traces`."""
    ticks = {"tickvals": list(range(len(groups))), "ticktext": [g.capitalize() for g in groups]}
    return {**ticks, "range": [-0.5, len(groups) - 0.5], "tickangle": 0, "title": None}


def correlations_figure(stocks: pd.DataFrame, chosen: str) -> go.Figure:
    """Figure 1.4: DCCA against Spearman, in a panel for each driver."""
    panels = Panels([name.capitalize() for name in DRIVERS[:3]], 3, 290)
    for panel, driver in enumerate(DRIVERS[:3]):
        own = stocks[stocks["driver"] == driver].dropna(subset="dcca")
        equal = {"mode": "lines", "line": {"color": MUTED, "width": 1, "dash": "dot"}}
        hover, colour = "Spearman %{x:.2f}, DCCA %{y:.2f}", DRIVER_COLOURS[driver]
        panels.add(panel, {"x": [-1, 1], "y": [-1, 1], "hoverinfo": "skip", **equal})
        panels.add(panel, *stock_points(own, own["spearman"], own["dcca"], hover, chosen, colour))
    scale = {"range": [-1.08, 1.08], "tickvals": np.linspace(-1, 1, 5)}
    return panels.shared({"title": "Spearman", **scale}, {"title": "DCCA", **scale})


def contrast_figure(stocks: pd.DataFrame, chosen: str) -> go.Figure:
    """Figure 1.7: depletion, and the noise about the curve, by driver."""
    titles = {"depletion": "SSB: 5th over 95th percentile", "sigma": "σ about the better curve"}
    panels = Panels(["Depletion", "Variation in recruitment"], 2, 280)
    colours = {driver: DRIVER_COLOURS[driver] for driver in DRIVERS[:3]}
    for panel, name in enumerate(titles):
        panels.add(panel, *category_traces(stocks, stocks["driver"], name, colours, chosen))
    x_axis = category_axis(DRIVERS[:3])
    return panels.separate([(x_axis, {"title": y, "rangemode": "tozero"}) for y in titles.values()])


def areas_figure(areas: pd.DataFrame, by: str) -> go.Figure:
    """Stocks in each area, by driver."""
    figure = blank(
        110 + 24 * len(areas),
        barmode="stack",
        legend={"traceorder": "normal"},
        xaxis={"title": "Stocks", "showgrid": True, "tickformat": "d"},
        yaxis={
            "type": "category",
            "autorange": "reversed",
            "showgrid": False,
            "dtick": 1,
            "ticksuffix": " ",
        },
    )
    if areas["stocks"].max() < 8:
        figure.update_xaxes(dtick=1)
    names = [plain(area_name(area)) for area in areas[by]]
    for driver, colour in DRIVER_COLOURS.items():
        counts = areas[driver.replace(" ", "_")]
        if counts.any():
            bars = {"orientation": "h", "marker": {"color": colour, "line": {"width": 0}}}
            figure.add_bar(x=counts, y=names, name=driver.capitalize(), **bars)
    return figure.update_layout(showlegend=True)
