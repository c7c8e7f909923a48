"""Figures of forecast skill across stocks: Sellinger's 2.9 to 2.18, Van Beveren's 5 and 6."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from components.figures.comparison import category_axis, category_traces
from components.figures.links import stock_points
from components.figures.style import (
    METHOD_COLOURS,
    MUTED,
    PALETTE,
    Panels,
    band,
    blank,
    plain,
    tint,
)
from engine.backtest.summary import IDEAL_COVERAGE
from engine.comparison.skill import trend
from engine.comparison.tallies import DRIVERS
from engine.comparison.terms import TERMS
from engine.curves.appraisal import SIGNIFICANCE
from engine.forecasters.registry import METHODS
from engine.numbers import fixed, percent

SCORES = {
    "coverage95": "95% coverage",
    "skill": "Skill",
    "mase": "Median MASE",
    "mase_below_1": "MASE below 1",
}
CATEGORIES = {
    "driver": "Driver",
    "shape": "Shape",
    "shifts": "Regime shift",
    "first_shift": "Date of the first shift",
}
EARLY_YEARS = 20
# Skill has no lower limit, and one runaway forecast would flatten all the others.
LOWEST_SHOWN = -2
_GUIDES = {"coverage95": IDEAL_COVERAGE, "skill": (0,), "mase": (1,), "mase_below_1": (0.5,)}
# Translucent, so that the figures on a cell can be read in either theme.
_RISING = [[0, tint(PALETTE[0], 0.03)], [1, tint(PALETTE[0], 0.7)]]
_SIGNED = [
    [0, tint(PALETTE[0], 0.7)],
    [0.499, tint(PALETTE[0], 0.02)],
    [0.501, tint(PALETTE[1], 0.02)],
    [1, tint(PALETTE[1], 0.7)],
]


def matrix_figure(values: pd.DataFrame, signed: bool = False) -> go.Figure:
    """Shares, or `signed` correlations, as shaded cells under their columns' names."""
    spell = fixed if signed else percent
    cells = go.Heatmap(
        z=values.to_numpy(float),
        x=[plain(name).replace(" (", "<br>(") for name in values.columns],
        y=[plain(name) for name in values.index],
        text=[[spell(each) if np.isfinite(each) else "" for each in row] for row in values.values],
        texttemplate="%{text}",
        textfont={"size": 12, "color": "#1c2833"},
        colorscale=_SIGNED if signed else _RISING,
        zmin=-1 if signed else 0,
        zmax=1,
        showscale=False,
        xgap=2,
        ygap=2,
        hoverongaps=False,
        hovertemplate="%{y}, %{x}: %{text}<extra></extra>",
    )
    bare = {"type": "category", "showgrid": False, "showline": False, "ticks": "", "dtick": 1}
    return blank(
        70 + 25 * len(values),
        xaxis={**bare, "side": "top"},
        yaxis={**bare, "autorange": "reversed"},
    ).add_trace(cells)


def _categories(rows: pd.DataFrame, name: str) -> tuple[pd.Series, Sequence[str]]:
    if name == "driver":
        return rows[name].replace("spawning biomass", "biomass"), ("biomass", *DRIVERS[1:3])
    if name == "shape":
        return rows[name], ("monotonic", "dome")
    if name == "shifts":
        return (rows[name] > 0).map({False: "no shift", True: "shift"}), ("no shift", "shift")
    names = ("no shift", f"by year {EARLY_YEARS}", "later")
    place = rows[name].notna().astype(int) + (rows[name] >= EARLY_YEARS)
    return place.map(names.__getitem__), names


def against_figure(
    rows: pd.DataFrame, methods: Sequence[str], score: str, name: str, chosen: str
) -> go.Figure:
    """A panel a method: each stock's `score` against a characteristic, or by a category."""
    across = 4 if len(methods) > 6 and name in TERMS else 3
    panels = Panels([METHODS[key].label for key in methods], across, 220)
    x_axis = category_axis(_categories(rows, name)[1]) if name in CATEGORIES else {}
    for panel, key in enumerate(methods):
        own, colour = rows[rows["method"] == key].dropna(subset=score), METHOD_COLOURS[key]
        for guide in _GUIDES[score]:
            panels.add_rule(panel, guide)
        if name in CATEGORIES:
            groups, order = _categories(own, name)
            colours = dict.fromkeys(order, colour)
            panels.add(panel, *category_traces(own, groups, score, colours, chosen))
            continue
        own, x_axis = own.dropna(subset=name), {"title": TERMS[name].title}
        hover = f"{TERMS[name].title} %{{x:.3~r}}, {SCORES[score]} %{{y:.2f}}"
        points = stock_points(own, own[name], own[score], hover, chosen, colour)
        panels.add(panel, *points[:1], *_trend(own[name], own[score]), *points[1:])
        if not points:
            panels.add(panel, {"x": [], "y": []})
    return panels.shared(x_axis, _score_axis(rows[score], score))


def _score_axis(values: pd.Series, score: str) -> dict[str, Any]:
    """The range is set here, because Plotly's own goes astray on boxes with linked axes."""
    values = pd.concat([values.dropna(), pd.Series(_GUIDES[score], dtype=float)])
    scale: dict[str, Any] = {"tickformat": ".0%"}
    if score == "mase":
        values = np.log10(values[values > 0])
        scale = {"type": "log", "dtick": "D2" if np.ptp(values) < 3 else 1, "tickformat": "~g"}
    low, high = max(values.min(), LOWEST_SHOWN), values.max()
    margin = 0.06 * (high - low) + 0.01
    return {"title": SCORES[score], "range": [low - margin, high + margin], **scale}


def _trend(x: pd.Series, y: pd.Series) -> list[dict[str, Any]]:
    if (line := trend(x.to_numpy(float), y.to_numpy(float))) is None:
        return []
    grid, fitted, reach = line
    style = {"mode": "lines", "line": {"color": MUTED, "width": 2}, "hoverinfo": "skip"}
    return [
        band(grid, fitted - reach, fitted + reach, tint(MUTED, 0.25)),
        {"x": grid, "y": fitted, **style},
    ]


def effects_figure(effects: pd.DataFrame, names: Sequence[str]) -> go.Figure:
    """A row a `label` and a panel a predictor: effects with 95% intervals, sized by importance."""
    labels = effects["label"].unique().tolist()
    panels = Panels([TERMS[name].title for name in names], len(names))
    panels.height = 130 + 27 * len(labels)
    for panel, name in enumerate(names):
        own = effects[effects["predictor"] == name]
        colours = np.where(own["effect"] > 0, PALETTE[1], PALETTE[0])
        marker = {
            "color": colours,
            "size": 5 + 10 * own["importance"],
            "opacity": 1,
            "symbol": np.where(own["p_value"] < SIGNIFICANCE, "circle", "circle-open"),
            "line": {"width": 1.5, "color": colours},
        }
        hover = "%{y}: %{x:.2f}, importance %{customdata:.2f}<extra></extra>"
        interval = {"array": 1.96 * own["se"], "color": MUTED, "thickness": 1, "width": 0}
        zero = {"mode": "lines", "line": {"color": MUTED, "width": 1, "dash": "dot"}}
        places = own["label"].map(labels.index)
        points = {"x": own["effect"], "y": places, "customdata": own["importance"]}
        panels.add(
            panel,
            {"x": [0, 0], "y": [-0.5, len(labels) - 0.5], "hoverinfo": "skip", **zero},
            {**points, "mode": "markers", "marker": marker, "error_x": interval}
            | {"hovertemplate": hover},
        )
    rows = {"tickvals": list(range(len(labels))), "ticktext": labels}
    return panels.shared(
        {"title": "Effect per sd"}, {**rows, "title": None, "range": [len(labels) - 0.5, -0.5]}
    )
