"""Figures of a backtest's scores."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from components.figures.style import METHOD_COLOURS, MUTED, PALETTE, Panels, blank, rule, tint
from engine.backtest.summary import IDEAL_COVERAGE, PERIODS
from engine.forecasters.registry import METHODS

_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "cross", "x", "star")
_DOTTED = {"color": MUTED, "width": 1, "dash": "dot"}


def ranking_figure(board: pd.DataFrame) -> go.Figure:
    """A row a method: skill with its interval, beside coverage against the ideal band."""
    labels = [METHODS[key].name_in_text for key in board["method"]]
    colours = [METHOD_COLOURS[key] for key in board["method"]]
    reference = METHODS[board["reference"].iloc[0]].name_in_text
    panels = Panels([f"Skill against {reference}", "Coverage of the 95% interval"])
    panels.height = 110 + 26 * len(board)
    marker = {"color": colours, "size": 11, "line": {"width": 2, "color": colours}}
    points = {"y": labels, "mode": "markers", "hovertemplate": "%{y}: %{x:.1%}<extra></extra>"}
    interval = {
        "array": board["skill_high"] - board["skill"],
        "arrayminus": board["skill"] - board["skill_low"],
        "color": MUTED,
        "thickness": 1.3,
        "width": 0,
    }
    symbols = np.where(board["best_set"], "circle", "circle-open")
    panels.add(
        0,
        {
            **points,
            "x": board["skill"],
            "error_x": interval,
            "marker": {**marker, "symbol": symbols},
        },
    )
    panels.add(1, {**points, "x": board["coverage95"], "marker": marker})
    low, high = IDEAL_COVERAGE
    tall = {"yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    ideal = {"type": "rect", "fillcolor": tint(PALETTE[2], 0.13), "line": {"width": 0}}
    panels.shapes += [
        {"type": "line", "xref": "x", "x0": 0, "x1": 0, "line": _DOTTED, **tall},
        {"xref": "x2", "x0": low, "x1": high, **ideal, **tall},
    ]
    skill_axis: dict[str, Any] = {"title": "Reduction in CRPS", "tickformat": ".0%"}
    if board["skill_low"].min() < -1:
        skill_axis["range"] = [
            min(-1, board["skill"].min() - 0.1),
            board["skill_high"].max() + 0.05,
        ]
    lowest = min(0.7, board["coverage95"].min() - 0.03)
    coverage_axis = {"title": "Outcomes inside", "tickformat": ".0%", "range": [lowest, 1.015]}
    rows = {"type": "category", "range": [len(board) - 0.5, -0.5]}
    return panels.separate(
        [(skill_axis, rows), (coverage_axis, {**rows, "showticklabels": False})], (0.05, 0)
    )


def mase_figure(forecasts: pd.DataFrame, methods: Sequence[str]) -> go.Figure:
    """Boxes of MASE by method and period, with whiskers at the 5th and 95th percentiles."""
    figure = blank(
        340, boxmode="group", shapes=[rule(1)], yaxis={"title": "MASE", "rangemode": "tozero"}
    )
    periods = [period for period in PERIODS if (forecasts["period"] == period).any()]
    for key in methods:
        by_period = forecasts[forecasts["method"] == key].groupby("period")["mase"]
        q05, q25, q50, q75, q95 = (
            by_period.quantile(q).reindex(periods) for q in (0.05, 0.25, 0.5, 0.75, 0.95)
        )
        figure.add_box(
            x=[period.capitalize() for period in periods],
            lowerfence=q05,
            q1=q25,
            median=q50,
            q3=q75,
            upperfence=q95,
            name=METHODS[key].label,
            line={"color": METHOD_COLOURS[key], "width": 1.5},
            yhoverformat=".2f",
        )
    return figure


def pit_figure(forecasts: pd.DataFrame, methods: Sequence[str]) -> go.Figure:
    """A histogram of PIT for each method, which is flat when the forecasts are calibrated."""
    panels = Panels([METHODS[key].label for key in methods], 4 if len(methods) > 6 else 3, 160)
    tallest = 0.0
    for panel, key in enumerate(methods):
        pit = forecasts.loc[forecasts["method"] == key, "pit"]
        bins = 10 if len(pit) >= 100 else 5
        counts, edges = np.histogram(pit, bins=bins, range=(0, 1))
        shares = counts / max(len(pit), 1)
        tallest = max(tallest, shares.max())
        bars = {"type": "bar", "x": edges[:-1] + 0.5 / bins, "y": shares}
        style = {"marker": {"color": tint(METHOD_COLOURS[key], 0.75)}, "width": 0.94 / bins}
        panels.add(panel, {**bars, **style, "hovertemplate": "%{y:.0%}<extra></extra>"})
        panels.add_rule(panel, 1 / bins)
    x_axis = {
        "title": "Outcome's place in the forecast",
        "range": [0, 1],
        "tickvals": [0.1, 0.5, 0.9],
    }
    y_axis = {"title": "Share", "tickformat": ".0%", "range": [0, 1.08 * tallest]}
    return panels.shared(x_axis | {"tickformat": ".0%"}, y_axis)


def calibration_figure(board: pd.DataFrame, horizon: int, methods: Sequence[str]) -> go.Figure:
    """Coverage against nominal at one horizon, then skill and bias at every horizon."""
    panels = Panels(["Coverage against nominal", "Skill by horizon", "Bias by horizon"], 3, 320)
    panels.add(
        0, {"x": [0.4, 1], "y": [0.4, 1], "mode": "lines", "line": _DOTTED, "showlegend": False}
    )
    for number, key in enumerate(methods):
        rows = board[board["method"] == key]
        style = {
            "mode": "lines+markers",
            "line": {"color": METHOD_COLOURS[key], "width": 1.6},
            "marker": {"symbol": _SYMBOLS[number % len(_SYMBOLS)], "size": 7},
            "name": METHODS[key].label,
            "legendgroup": key,
        }
        covered = rows.loc[rows["horizon"] == horizon, ["coverage50", "coverage80", "coverage95"]]
        panels.add(0, {"x": [0.5, 0.8, 0.95], "y": covered.to_numpy().ravel(), **style})
        for panel, y in ((1, rows["skill"]), (2, np.expm1(rows["bias_log"]))):
            panels.add(panel, {"x": rows["horizon"], "y": y, **style, "showlegend": False})
    panels.add_rule(1, 0)
    panels.add_rule(2, 0)
    shares = {"tickformat": ".0%", "hoverformat": ".1%"}
    ahead = {"title": "Years ahead", "tickvals": board["horizon"].unique()}
    axes = [
        (
            {"title": "Interval", "tickvals": [0.5, 0.8, 0.95], "ticktext": ["50%", "80%", "95%"]},
            {"title": "Outcomes inside", **shares},
        ),
        (ahead, {"title": "Reduction in CRPS", **shares}),
        (ahead, {"title": "Median over outcome", **shares}),
    ]
    legend = {"yref": "container", "y": 0, "yanchor": "bottom"}
    return panels.separate(axes, (0.085, 0)).update_layout(showlegend=True, legend=legend)
