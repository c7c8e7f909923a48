"""Figures of the ARMA model of a curve's residuals (Needle et al. 2000, figure 2.4.2)."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from components.figures.style import MUTED, PALETTE, Panels, band, blank, rule, tint
from engine.forecasters.arma_report import ArmaReport
from engine.models.whiteness import Z95
from engine.records import Floats

Trace = dict[str, Any]

_COLOUR, _SHADE = PALETTE[0], tint(MUTED, 0.14)
_GUIDE = {
    "mode": "lines",
    "line": {"color": MUTED, "width": 1, "dash": "dot"},
    "hoverinfo": "skip",
    "showlegend": False,
}
_OWN = {"hovertemplate": "%{x:.3~f}: %{y:.2f}<extra></extra>", "showlegend": False}
_YEARS = {"title": "Year", "tickformat": "d"}


def sample_paths_figure(report: ArmaReport) -> go.Figure:
    """The curve's residuals, carried on by a few simulated paths."""
    figure = blank(
        270,
        xaxis=_YEARS,
        yaxis={"title": "Log of recruitment over the curve", "hoverformat": ".2f"},
        shapes=[rule(0)],
    )
    figure.add_scatter(
        x=report.years,
        y=report.residuals,
        mode="lines+markers",
        line={"color": MUTED, "width": 1.5},
        marker={"size": 4},
        name="Observed",
    )
    for number, path in enumerate(report.paths):
        figure.add_scatter(
            x=report.path_years,
            y=path,
            mode="lines",
            line={"color": PALETTE[number], "width": 1.3},
            name=f"Simulated {number + 1}",
        )
    return figure


def diagnostics_figure(report: ArmaReport) -> go.Figure:
    """Six views of the innovations, each against what independent normal noise would give."""
    before, after = report.residual_memory, report.innovation_memory
    lag = {"title": "Lag (years)", "dtick": 1 + len(after.lags) // 9}
    correlation = {"title": "Correlation", "range": [-1, 1]}
    size = {"title": "Innovation (sds)"}
    frequency = {"title": "Cycles a year", "range": [0, report.periodogram["frequency"].max()]}
    views: dict[str, tuple[list[Trace], dict[str, Any], dict[str, Any]]] = {
        "Innovations": (_innovations(report), _YEARS, size),
        "ACF": (_correlogram(report, before.acf, after.acf, True), lag, correlation),
        "PACF": (_correlogram(report, before.pacf, after.pacf, False), lag, correlation),
        "Histogram": (_histogram(report), size, {"title": "Years"}),
        "Normal Q-Q": (_quantiles(report), {"title": "Normal quantile"}, size),
        "Cumulative periodogram": (
            _periodogram(report),
            frequency,
            {"title": "Share of variance", "range": [0, 1.02], "tickformat": ".0%"},
        ),
    }
    panels = Panels(list(views), row_height=250)
    for panel, (traces, _, _) in enumerate(views.values()):
        panels.add(panel, *traces)
    legend = {"yref": "container", "y": 0, "yanchor": "bottom"}
    figure = panels.separate([(x, y) for _, x, y in views.values()])
    return figure.update_layout(showlegend=True, legend=legend, barmode="group", bargap=0.25)


def _within(x: Floats, limit: float) -> Trace:
    """A band behind bars, which Plotly would otherwise draw beneath every filled trace."""
    return band([x[0] - 0.5, x[-1] + 0.5], [-limit] * 2, [limit] * 2, _SHADE, zorder=-1)


def _bars(x: Any, y: Any, colour: str, **trace: Any) -> Trace:
    marker = {"color": colour, "line": {"width": 0}}
    return {"type": "bar", "x": x, "y": y, "marker": marker, **_OWN, **trace}


def _innovations(report: ArmaReport) -> list[Trace]:
    years = report.years.astype(np.float64)
    return [_within(years, Z95), _bars(report.years, report.innovations, _COLOUR)]


def _correlogram(report: ArmaReport, before: Floats, after: Floats, legend: bool) -> list[Trace]:
    lags = report.innovation_memory.lags
    series = (("Curve residuals", before, tint(MUTED, 0.6)), ("Innovations", after, _COLOUR))
    return [
        _within(lags, report.innovation_memory.limit),
        *(
            _bars(lags, values, colour, name=name, legendgroup=name, showlegend=legend)
            for name, values, colour in series
        ),
    ]


def _histogram(report: ArmaReport) -> list[Trace]:
    bins = report.histogram
    middle, width = (bins["low"] + bins["high"]) / 2, 0.94 * (bins["high"] - bins["low"])
    style = {"width": width, "hovertemplate": "%{y}<extra></extra>"}
    counts = _bars(middle, bins["count"], tint(_COLOUR, 0.45), **style)
    return [counts, {"x": middle, "y": bins["expected"], **_GUIDE}]


def _quantiles(report: ArmaReport) -> list[Trace]:
    expected, observed = report.quantiles["expected"], report.quantiles["observed"]
    points = {"mode": "markers", "marker": {"color": _COLOUR, "size": 5}}
    return [
        {"x": expected, "y": expected, **_GUIDE},
        {"x": expected, "y": observed, **points, **_OWN},
    ]


def _periodogram(report: ArmaReport) -> list[Trace]:
    rows = report.periodogram
    line = {"mode": "lines", "line": {"color": _COLOUR, "width": 1.6}}
    return [
        band(rows["frequency"], rows["low"], rows["high"], _SHADE),
        {"x": rows["frequency"], "y": rows["expected"], **_GUIDE},
        {"x": rows["frequency"], "y": rows["share"], **line, **_OWN},
    ]
