"""Figures of the experiment on regime detectors."""

from typing import Any

import pandas as pd
import plotly.graph_objects as go

from components.figures.detection import RATE_AXIS, legend_below
from components.figures.regimes import DETECTOR_COLOURS
from components.figures.style import MUTED, PALETTE, Panels, blank
from engine.experiments.regime_detection import RULES

_COLOURS = {
    **DETECTOR_COLOURS,
    "pelt_variance": PALETTE[5],
    "two_agree": PALETTE[4],
    "three_agree": PALETTE[6],
    "step": MUTED,
}
_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "cross", "x", "star")
MEASURES: dict[str, dict[str, Any]] = {
    "detected": {"title": "Shift found", **RATE_AXIS},
    "false_alarm": {"title": "Series with a false shift", **RATE_AXIS},
    "dating_error": {"title": "Mean error (years)", "rangemode": "tozero", "hoverformat": ".1f"},
}


def _style(key: str, size: int = 7) -> dict[str, Any]:
    marker = {"color": _COLOURS[key], "symbol": _SYMBOLS[list(RULES).index(key)], "size": size}
    line = {"color": _COLOURS[key], "width": 1.6, "dash": "dot" if "agree" in key else "solid"}
    return {"name": RULES[key], "legendgroup": key, "marker": marker, "line": line}


def trade_off_figure(ranked: pd.DataFrame) -> go.Figure:
    """Each rule's detections of a real shift against its alarms in series with none."""
    even = {"type": "line", "x0": 0, "y0": 0, "x1": 1, "y1": 1}
    figure = blank(
        360,
        xaxis={"title": "Alarm in a series with no shift", **RATE_AXIS},
        yaxis=MEASURES["detected"],
        shapes=[{**even, "line": {"color": MUTED, "width": 1, "dash": "dot"}}],
        legend={"orientation": "v", "x": 1.02, "y": 1, "yanchor": "top"},
    )
    for row in ranked.itertuples():
        style = _style(row.detector, 13)
        figure.add_scatter(x=[row.no_shift_alarm], y=[row.detected], mode="markers", **style)
    return figure


def by_size_figure(rows: pd.DataFrame, measure: str) -> go.Figure:
    """One of `MEASURES` against the size of the shift, in a panel for each autocorrelation."""
    rows = rows[rows["size"] > 0] if measure == "dating_error" else rows
    levels = rows.sort_values("size", kind="stable").groupby("rho")
    panels = Panels([f"Autocorrelation {rho:g}" for rho, _ in levels], 5, 250)
    for panel, (_, cell) in enumerate(levels):
        for key, line in cell.groupby("detector", sort=False):
            trace = {"x": line["size"], "y": line[measure], "mode": "lines+markers"}
            panels.add(panel, trace | _style(key) | {"showlegend": not panel})
    x_axis = {"title": "Shift (sd)", "tickvals": rows["size"].unique()}
    return legend_below(panels.shared(x_axis, MEASURES[measure]))
