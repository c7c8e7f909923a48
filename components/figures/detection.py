"""Figures of the experiment on detecting a stock-recruit relationship."""

from itertools import cycle

import pandas as pd
import plotly.graph_objects as go

from components.figures.style import PALETTE, Panels, blank, rule
from engine.experiments.detection import STATISTICS

CURVES = {"beverton_holt": "Beverton-Holt", "ricker": "Ricker"}
_COLOURS = dict(zip(STATISTICS, PALETTE, strict=False))
_MARKS = (("solid", "circle"), ("dash", "square-open"), ("dot", "diamond"), ("dashdot", "x"))
RATE_AXIS = {"tickformat": ".0%", "hoverformat": ".1%", "range": [-0.03, 1.03]}


def legend_below(figure: go.Figure) -> go.Figure:
    """Give small multiples one legend, clear of their titles."""
    legend = {"yref": "container", "y": 0, "yanchor": "bottom"}
    return figure.update_layout(showlegend=True, legend=legend, height=figure.layout.height + 30)


def power_figure(rows: pd.DataFrame, by: str) -> go.Figure:
    """Detections against steepness, in a panel for each level of `by`: sigma or curve."""
    levels = rows.groupby(by)
    titles = [CURVES[level] if by == "curve" else f"σ = {level:g}" for level, _ in levels]
    panels = Panels(titles, 5, 270)
    for panel, (_, cell) in enumerate(levels):
        depletions = cell.sort_values("steepness").groupby("depletion")
        for (low, both), (dash, symbol) in zip(depletions, cycle(_MARKS), strict=False):
            for key, line in both.groupby("statistic", sort=False):
                name = f"{STATISTICS[key]}, depletion {low:g}"
                trace = {
                    "x": line["steepness"],
                    "y": line["detected"],
                    "mode": "lines+markers",
                    "line": {"color": _COLOURS[key], "dash": dash, "width": 1.8},
                    "marker": {"symbol": symbol, "size": 7},
                }
                panels.add(
                    panel, trace | {"name": name, "legendgroup": name, "showlegend": not panel}
                )
    x_axis = {"title": "Steepness", "tickvals": rows["steepness"].unique()}
    return legend_below(panels.shared(x_axis, {"title": "Series detected", **RATE_AXIS}))


def coefficient_figure(rows: pd.DataFrame, by: str) -> go.Figure:
    """Sellinger's figure 1.6: boxes of each coefficient by `by`, which is sigma or steepness."""
    figure = blank(
        340,
        boxmode="group",
        boxgap=0.5,
        shapes=[rule(0)],
        xaxis={"title": "σ" if by == "sigma" else "Steepness", "type": "category"},
        yaxis={"title": "Correlation coefficient", "range": [-1, 1.03], "hoverformat": ".2f"},
    )
    for key, boxes in rows.sort_values(by, kind="stable").groupby("statistic", sort=False):
        figure.add_box(
            x=[f"{level:g}" for level in boxes[by]],
            lowerfence=boxes["q025"],
            q1=boxes["q25"],
            median=boxes["q50"],
            q3=boxes["q75"],
            upperfence=boxes["q975"],
            name=STATISTICS[key],
            line={"color": _COLOURS[key], "width": 1.5},
        )
    return figure
