"""Survey indices against the recruitment of their year classes."""

from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from components.figures.style import MUTED, PALETTE, Panels, blank, plain, recruitment_axis, tint
from engine.stock import Stock

# The most indices that share the figure of year classes, and that have a panel.
MAX_LINES, MAX_PANELS = 4, 18


def year_class_figure(
    stock: Stock, indices: pd.DataFrame, record: pd.DataFrame, year_classes: pd.DataFrame, log: bool
) -> go.Figure:
    """Assessed recruitment, the best indices on its scale, and the surveyed year classes."""
    figure = blank(
        380,
        hovermode="x unified",
        xaxis={"title": "Year class", "tickformat": "d"},
        yaxis=recruitment_axis(stock, log) | ({"dtick": "D2"} if log else {}),
    )
    hover = {"hovertemplate": "%{y:,.3r}"}
    best = record.dropna(subset="slope").sort_values(
        ["weight", "log_error"], ascending=[False, True]
    )
    for series, colour in zip(best["series"].head(MAX_LINES), cycle(PALETTE[1:])):
        rows = indices[(indices["series"] == series) & indices["known"]].set_index("year_class")
        logs = _logs(stock, series, rows["index"])
        scaled = np.exp(logs + (np.log(rows["recruitment"]) - logs).mean())
        scaled = scaled.reindex(range(rows.index.min(), rows.index.max() + 1))
        style = {
            "line": {"color": tint(colour, 0.45), "width": 1},
            "marker": {"color": colour, "size": 5},
        }
        figure.add_scatter(
            x=scaled.index, y=scaled, name=plain(series), mode="lines+markers", **style, **hover
        )
    assessed = np.where(stock.usable, stock.recruitment, np.nan)
    shown = stock.years - stock.lag >= indices["year_class"].min() - 5
    line = {"color": MUTED, "width": 3}
    x = stock.years[shown] - stock.lag
    figure.add_scatter(x=x, y=assessed[shown], name="Assessed", mode="lines", line=line, **hover)
    if len(year_classes):
        median = year_classes["q50"]
        spread = {
            "array": year_classes["q975"] - median,
            "arrayminus": median - year_classes["q025"],
        }
        figure.add_scatter(
            x=year_classes["year_class"],
            y=median,
            name="Blend",
            mode="markers",
            marker={"color": PALETTE[0], "size": 10, "symbol": "diamond"},
            error_y={**spread, "color": PALETTE[0], "thickness": 2, "width": 0},
            **hover,
        )
    return figure


def calibration_figure(stock: Stock, indices: pd.DataFrame) -> go.Figure:
    """A panel an index, on log axes. A dotted line marks each year class still to be assessed."""
    groups = list(indices.groupby("series", sort=False))[:MAX_PANELS]
    panels, axes = Panels([str(series)[:48] for series, _ in groups], row_height=250), []
    newest = stock.years[stock.usable][-1] - stock.lag
    for panel, (series, rows) in enumerate(groups):
        logged = _is_logged(stock, str(series))
        positive = rows["index"][rows["index"] > 0]
        zero = (rows["index"] == 0) & (not logged)
        rows = rows.assign(x=rows["index"].mask(zero, positive.min() / 3), zero=zero)
        pairs = rows.dropna(subset="recruitment")
        points: dict[str, Any] = {
            "x": pairs["x"],
            "y": pairs["recruitment"],
            "customdata": pairs[["year_class", "index"]],
            "mode": "markers",
            "marker": {
                "color": tint(PALETTE[0], 0.7),
                "symbol": np.where(pairs["zero"], "triangle-left-open", "circle"),
            },
            "hovertemplate": "%{customdata[0]}: index %{customdata[1]:,.3r}, recruitment "
            "%{y:,.3r}<extra></extra>",
        }
        panels.add(panel, points)
        span = [pairs["recruitment"].min(), pairs["recruitment"].max()]
        for row in rows[(rows["year_class"] > newest) & rows["known"]].itertuples():
            line = {"color": PALETTE[1], "dash": "dot", "width": 2}
            named = f"{row.year_class} year class<extra></extra>"
            panels.add(
                panel,
                {
                    "x": [row.x] * 2,
                    "y": span,
                    "mode": "lines",
                    "line": line,
                    "hovertemplate": named,
                },
            )
        x = {"title": "Log index" if logged else "Index", "type": "linear" if logged else "log"}
        y = recruitment_axis(stock, log=True) | ({"title": None} if panel % panels.across else {})
        axes.append((x | {"nticks": 5}, y | {"nticks": 5}))
    return panels.separate(axes)


def _is_logged(stock: Stock, series: str) -> bool:
    indices = stock.surveys.indices if stock.surveys else ()
    return any(each.logged for each in indices if each.label == series)


def _logs(stock: Stock, series: str, values: pd.Series) -> pd.Series:
    return values if _is_logged(stock, series) else np.log(values.where(values > 0))
