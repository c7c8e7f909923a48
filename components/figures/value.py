"""Skill and value: the track record, Peirce scores, value curves and tercile chances."""

from typing import Any

import pandas as pd
import plotly.graph_objects as go

from components.figures.fans import fan_figure
from components.figures.style import (
    MUTED,
    Panels,
    band,
    blank,
    recruitment_axis,
    rule,
    tint,
    year_title,
)
from engine.stock import Stock
from engine.value.terciles import PROBABILITIES, TERCILES

TERCILE_COLOURS = {"low": "#d55e00", "medium": "#8a97a5", "high": "#1479b8"}
_RATIO = {"title": "Cost ÷ loss", "range": [0, 1], "dtick": 0.2}


def _upright(x: float, panel: str = "") -> dict[str, Any]:
    place = {"xref": f"x{panel}", "x0": x, "x1": x, "yref": f"y{panel} domain", "y0": 0, "y1": 1}
    return {"type": "line", "line": {"color": MUTED, "width": 1, "dash": "dash"}, **place}


def value_figure(curves: pd.DataFrame, ratio: float | None) -> go.Figure:
    """Kiaer et al.'s figure 5: value above, and the chance that it is positive below."""
    titles = [f"{tercile.capitalize()} recruitment" for tercile in TERCILES]
    panels = Panels([*titles, "", "", ""], 3, 215)
    for panel, tercile in enumerate(TERCILES):
        own, colour = curves[curves["tercile"] == tercile], TERCILE_COLOURS[tercile]
        line = {"x": own["cost_loss"], "mode": "lines", "line": {"color": colour, "width": 2}}
        hover = "Cost ÷ loss %{x}: %{y:.2f}<extra></extra>"
        panels.add(
            panel,
            band(own["cost_loss"], own["q025"], own["q975"], tint(colour, 0.18)),
            {**line, "y": own["q50"], "line": {"color": colour, "width": 1, "dash": "dot"}}
            | {"hovertemplate": hover},
            {**line, "y": own["value"], "hovertemplate": hover},
        )
        chance = {"y": own["p_positive"], "hovertemplate": hover.replace(".2f", ".0%")}
        panels.add(panel + 3, line | chance)
        panels.add_rule(panel, 0)
        panels.add_rule(panel + 3, 0.5)
        if own["p_positive"].isna().all():
            reason = "came" if own["value"].isna().all() else "called"
            words = {"mode": "text", "text": [f"Never {reason}, or always"], "hoverinfo": "skip"}
            panels.add(panel + 3, {"x": [0.5], "y": [0.7], **words})
    if ratio is not None and ratio < 1:
        panels.shapes += [_upright(ratio, suffix) for suffix in ("", *"23456")]
    value = {"range": [-1, 1.03], "dtick": 0.5}
    chance = {"range": [0, 1.03], "dtick": 0.25, "tickformat": ".0%"}
    axes = [({**_RATIO, "title": None}, {**value, "title": t}) for t in ("Value", None, None)]
    axes += [(_RATIO, {**chance, "title": t}) for t in ("Chance that it pays", None, None)]
    return panels.separate(axes, gaps=(0.055, 46))


def record_figure(stock: Stock, calls: pd.DataFrame, height: int = 380) -> go.Figure:
    """Each past forecast against the terciles of its day, over the chances that it gave."""
    years = calls["year"]
    edges = [year + side for year in years for side in (-0.5, 0.5)]
    low, high = (calls[name].repeat(2) for name in ("low_below", "high_above"))
    reach = {"array": calls["q90"] - calls["q50"], "arrayminus": calls["q50"] - calls["q10"]}
    traces = [
        band(edges, low, high, tint(MUTED, 0.17), showlegend=True, name="Medium"),
        {
            "x": years,
            "y": calls["q50"],
            "error_y": {**reach, "width": 0, "thickness": 1.2},
            "mode": "markers",
            "marker": {"color": "#8574d6", "symbol": "line-ew-open", "size": 10},
            "name": "Median, 80%",
            "hovertemplate": "%{x}: median %{y:,.3~r}<extra></extra>",
        },
    ]
    right = calls["called"] == calls["outcome"]
    for name, rows, symbol in (("right", calls[right], "circle"), ("wrong", calls[~right], "x")):
        traces.append(
            {
                "x": rows["year"],
                "y": rows["observed"],
                "customdata": rows[["called", "outcome"]],
                "mode": "markers",
                "marker": {"color": "#009e73" if name == "right" else "#d6453d", "size": 8},
                "marker_symbol": symbol,
                "name": f"Called {name}",
                "hovertemplate": "%{x}: called %{customdata[0]}, was %{customdata[1]}"
                "<extra></extra>",
            }
        )
    for tercile, column in zip(TERCILES, PROBABILITIES, strict=True):
        bars = {"type": "bar", "x": years, "y": calls[column], "yaxis": "y2", "showlegend": False}
        hover = f"%{{x}}: {tercile} %{{y:.0%}}<extra></extra>"
        traces.append({**bars, "marker_color": TERCILE_COLOURS[tercile], "hovertemplate": hover})
    whole_years = {"dtick": 1} if len(years) < 10 else {}
    return blank(
        height,
        barmode="stack",
        legend={"traceorder": "normal"},
        xaxis={"title": year_title(stock), "anchor": "y2", "tickformat": "d", **whole_years},
        yaxis={**recruitment_axis(stock, log=True), "domain": [0.3, 1]},
        yaxis2={"title": "Chance", "domain": [0, 0.23], "tickformat": ".0%", "dtick": 0.5},
    ).add_traces(traces)


def peirce_figure(terciles: pd.DataFrame) -> go.Figure:
    """Kiaer et al.'s figure 4: each tercile's Peirce score with its interval."""
    traces = [
        {
            "x": [row.tercile.capitalize()],
            "y": [row.peirce],
            "error_y": {
                "array": [row.peirce_high - row.peirce],
                "arrayminus": [row.peirce - row.peirce_low],
                "width": 0,
            },
            "mode": "markers",
            "marker": {"color": TERCILE_COLOURS[row.tercile], "size": 10},
            "hovertemplate": "%{y:.2f}<extra></extra>",
        }
        for row in terciles.itertuples()
    ]
    axes = {
        "xaxis": {"type": "category", "range": [-0.5, 2.5]},
        "yaxis": {"title": "Peirce score", "range": [-1.05, 1.05], "dtick": 0.5},
    }
    return blank(250, showlegend=False, shapes=[rule(0)], **axes).add_traces(traces)


def outlook_figure(stock: Stock, outlook: pd.DataFrame) -> go.Figure:
    """The fan, with the bounds of medium recruitment across it."""
    since = max(stock.years[stock.usable][0], outlook["year"].iloc[0] - 30)
    figure = fan_figure(stock, outlook, log=True, since=since)
    bounds = [rule(outlook[name].iloc[0]) for name in ("low_below", "high_above")]
    return figure.update_layout(shapes=bounds, height=240, margin={"t": 8}).update_annotations(
        visible=False
    )
