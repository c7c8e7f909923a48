"""Figures of an SSB hindcast (after Van Beveren et al. 2021, figures 3 and 4)."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from components.figures.style import METHOD_COLOURS, MUTED, PALETTE, Panels, blank, plain
from engine.forecast import INTERVALS
from engine.forecasters.registry import METHODS
from engine.numbers import percent

# Up to this many, each start of a stock has a row of its own.
MAX_ROWS = 60
MAX_LABELLED_CELLS, MAX_LABELLED_METHODS = 160, 14
_TICKS = np.array([-0.875, -0.5, 0, 1, 3, 7])
_SCALES = {
    "error": {"colorscale": [[0, "#f7f3e6"], [0.5, "#e9a33b"], [1, "#8f2d04"]], "zmin": 0},
    "bias": {"colorscale": [[0, "#a33e03"], [0.5, "#f2f2f0"], [1, "#0b5a8c"]], "zmin": -3},
}


def _rows(names: Sequence[str]) -> dict[str, Any]:
    """An axis with the first name on top. Rows are numbered, so that cut names stay apart."""
    cut = [plain(name if len(name) <= 42 else f"{name[:28]}…{name[-12:]}") for name in names]
    ticks = {"tickvals": list(range(len(names))), "ticktext": cut, "tickfont": {"size": 11}}
    return {**ticks, "range": [len(names) - 0.5, -0.5]}


def heat_map(forecasts: pd.DataFrame, score: str, methods: Sequence[str]) -> go.Figure:
    """One horizon's error or bias, by stock and method. A failed forecast is a gap."""
    apart = len(forecasts.drop_duplicates(["stock", "origin"])) <= MAX_ROWS
    starts = ", from " + forecasts["origin"].astype(str) if apart else ""
    cells = forecasts.groupby([forecasts["stock"] + starts, "method"], sort=False)[score].mean()
    grid = cells.unstack(sort=False).reindex(columns=methods)
    labelled = grid.size <= MAX_LABELLED_CELLS and len(methods) <= MAX_LABELLED_METHODS
    signed = score == "bias"
    ticks = {
        "tickvals": np.log2(1 + _TICKS),
        "ticktext": [percent(each, signed) for each in _TICKS],
    }
    trace = go.Heatmap(
        # Errors under a fixed catch span orders of magnitude, so colour follows the ratio's log.
        z=np.log2(1 + grid.to_numpy().clip(min=-0.999)),
        x=[METHODS[key].label for key in methods],
        text=grid.map(lambda share: percent(share, signed)).to_numpy(),
        customdata=np.repeat([[plain(name)] for name in grid.index], len(methods), axis=1),
        zmax=3,
        xgap=1,
        ygap=1,
        texttemplate="%{text}" if labelled else None,
        hovertemplate="%{customdata}<br>%{x}: %{text}<extra></extra>",
        hoverongaps=False,
        colorbar={
            **ticks,
            "thickness": 10,
            "lenmode": "pixels",
            "len": 130,
            "y": 1,
            "yanchor": "top",
        },
        **_SCALES[score],
    )
    slanted = len(methods) > 7
    height = max(len(grid) * (26 if labelled else 15), 120) + (170 if slanted else 60)
    x_axis = {
        "side": "top",
        "tickangle": -45 * slanted,
        "showline": False,
        "tickfont": {"size": 11},
        "dtick": 1,
    }
    return blank(height, xaxis=x_axis, yaxis={**_rows(grid.index), "showgrid": False}).add_trace(
        trace
    )


def ranking_figure(ranked: pd.DataFrame) -> go.Figure:
    """Each method's error, best first, beside the coverage of its intervals."""
    labels, places = [METHODS[key].label for key in ranked["method"]], np.arange(len(ranked))
    panels = Panels(
        ["Typical factor from the true SSB", "Coverage of the intervals"], 2, 21 * len(ranked) + 50
    )
    marker = {
        "size": 10,
        "color": [METHOD_COLOURS[key] for key in ranked["method"]],
        "symbol": np.where(ranked["best_set"], "circle", "circle-open"),
    }
    dots = {"y": places, "mode": "markers", "text": labels}
    factor = {
        "x": np.exp(ranked["log_error"]),
        "hovertemplate": "%{text}: ×%{x:.2f}<extra></extra>",
    }
    panels.add(0, {**dots, **factor, "marker": marker})
    for level, symbol, colour in zip(
        INTERVALS, ("square", "diamond", "circle"), PALETTE, strict=False
    ):
        hover = f"%{{text}}: the {level}% interval held %{{x:.0%}}<extra></extra>"
        shown = {
            "x": ranked[f"coverage{level}"],
            "marker": {"size": 8, "symbol": symbol, "color": colour},
        }
        panels.add(1, {**dots, **shown, "hovertemplate": hover})
        upright = {
            "xref": "x2",
            "yref": "y2 domain",
            "x0": level / 100,
            "x1": level / 100,
            "y0": 0,
            "y1": 1,
        }
        panels.shapes.append(
            {"type": "line", "line": {"color": colour, "width": 1, "dash": "dot"}, **upright}
        )
    covered = {"title": "Share of outcomes held", "tickformat": ".0%", "range": [-0.03, 1.03]}
    axes: list[Any] = [
        ({"title": "Geometric mean over the forecasts", "tickprefix": "×"}, _rows(labels)),
        (covered, {**_rows(labels), "showticklabels": False}),
    ]
    return panels.separate(axes, gaps=(0.04, 0))


def sensitivity_figure(spread: pd.DataFrame) -> go.Figure:
    """For each horizon, how far apart the methods were on each stock and start."""
    figure = blank(
        110 + 56 * spread["horizon"].nunique(),
        showlegend=False,
        xaxis={
            "title": "Interquartile range of bias across methods",
            "type": "log",
            "tickformat": ",.2~%",
            "showgrid": True,
            "dtick": "D2",
        },
        yaxis={"autorange": "reversed", "showgrid": False},
    )
    for horizon, rows in spread.groupby("horizon"):
        figure.add_box(
            # Before any recruit matures the methods agree exactly, which a log axis cannot show.
            x=rows["sensitivity"].clip(lower=0.001),
            name=f"{horizon} years" if horizon != 1 else "1 year",
            text=[plain(f"{row.stock}, from {row.origin}") for row in rows.itertuples()],
            boxpoints="all",
            pointpos=0,
            jitter=0.6,
            hoveron="points",
            hovertemplate="%{text}: %{x:,.0%}<extra></extra>",
            marker={"color": PALETTE[0], "size": 5, "opacity": 0.6},
            line={"color": MUTED, "width": 1},
            fillcolor="rgba(0,0,0,0)",
        )
    return figure
