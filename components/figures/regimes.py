"""Every detector on one time axis, after Sellinger's figure 1.5."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from components.figures.stock import YEAR_HOVER, observed_trace, unused_trace
from components.figures.style import MUTED, PALETTE, Panels, band, tint, year_title
from components.figures.style import recruitment_axis as recruitment
from engine.regimes.contract import Detection
from engine.regimes.registry import BARRY_HARTIGAN, DETECTORS, GAUSSIAN_HMM, HMM, LOCAL_LEVEL, PELT
from engine.regimes.settings import RegimeSettings
from engine.regimes.survey import Survey
from engine.stock import Stock
from engine.years import on_years

DETECTOR_COLOURS = dict(zip(DETECTORS, PALETTE, strict=False))
_EVIDENCE = {
    BARRY_HARTIGAN.key: ("probability of a change", "Probability"),
    LOCAL_LEVEL.key: ("standardised step in the level", "Residual"),
    HMM.key: ("probability of the more productive state", "Probability"),
    GAUSSIAN_HMM.key: ("probability of the higher level", "Probability"),
}
_TWO_STATES = (HMM.key, GAUSSIAN_HMM.key)


def detectors_figure(stock: Stock, found: Survey, settings: RegimeSettings, log: bool) -> go.Figure:
    """Recruitment with PELT's regimes, above the evidence of each other detector that ran."""
    lower = {key: each for key, each in found.ran.items() if key != PELT.key}
    shifting = settings.pelt.replace("_", " ")
    titles = [
        f"{PELT.label}: regimes in the {shifting}" if PELT.key in found.ran else "Recruitment"
    ]
    panels = Panels(titles + [f"{DETECTORS[key].label}: {_EVIDENCE[key][0]}" for key in lower], 1)
    if PELT.key in found.ran:
        panels.add(0, *_boxes(found))
    panels.add(0, observed_trace(stock, marker={"size": 5}, name="Recruitment"))
    panels.add(0, unused_trace(stock))
    limits = {
        BARRY_HARTIGAN.key: [settings.threshold],
        LOCAL_LEVEL.key: [-settings.residual_limit, settings.residual_limit],
        HMM.key: [0.5],
        GAUSSIAN_HMM.key: [0.5],
    }
    y_axes = [recruitment(stock, log)]
    if log and 1.5 < np.ptp(found.history.observed) < 7:
        y_axes[0]["dtick"] = "D2"
    for panel, (key, each) in enumerate(lower.items(), 1):
        panels.add(0, _fitted(found, key))
        panels.add(panel, *_evidence(found, key))
        for limit in limits[key]:
            panels.add_rule(panel, limit)
        reach = 1.3 * max(settings.residual_limit, each.strength)
        scale = {"range": [-0.04, 1.25], "tickvals": [0, 0.5, 1]}
        scale = {"range": [-reach, reach]} if key == LOCAL_LEVEL.key else scale
        y_axes.append({"title": _EVIDENCE[key][1], **scale})
    for group in found.agreed:
        span = {"x0": min(group.dates.values()) - 0.5, "x1": max(group.dates.values()) + 0.5}
        style = {"fillcolor": tint(MUTED, 0.16), "line": {"width": 0}, "layer": "below"}
        panels.shapes.append({"type": "rect", "yref": "paper", "y0": 0, "y1": 1, **span, **style})
    return _stacked(panels, stock, y_axes)


def _stacked(panels: Panels, stock: Stock, y_axes: list[dict[str, Any]]) -> go.Figure:
    """The panels on one axis of years, with the first twice as tall as each of the others."""
    panels.height, last = 210 + 125 * len(y_axes), len(y_axes) - 1
    years = {"tickformat": "d", "range": [stock.years[0] - 1, stock.years[-1] + 1]}
    inner = {"showticklabels": False, "ticks": ""}
    x_axes = [
        years
        | ({"matches": "x"} if panel else {})
        | ({"title": year_title(stock)} if panel == last else inner)
        for panel in range(len(y_axes))
    ]
    figure = panels.separate(list(zip(x_axes, y_axes, strict=True)))
    unit, gap = 1 / (last + 2), 32 / panels.height
    for panel, title in enumerate(figure.layout.annotations):
        title.y = 1 - (panel + 1) * unit - gap if panel else 1
        figure.layout[f"yaxis{panel + 1}"].domain = [max(0, 1 - (panel + 2) * unit), title.y]
    return figure.update_layout(showlegend=True, legend={"x": 1, "xanchor": "right", "y": 1})


def _boxes(found: Survey) -> list[dict[str, Any]]:
    """Each regime's geometric mean, with one sd of log recruitment either side."""
    history, colour = found.history, DETECTOR_COLOURS[PELT.key]
    starts = np.searchsorted(history.observed_years, found.detections[PELT.key].shifts)
    parts = (np.split(each, starts) for each in (history.observed_years, history.observed))
    traces = []
    for number, (years, x) in enumerate(zip(*parts, strict=True)):
        span = [years[0] - 0.5, years[-1] + 0.5]
        low, middle, high = ([np.exp(x.mean() + k * x.std(ddof=1))] * 2 for k in (-1, 0, 1))
        line = {"mode": "lines", "line": {"color": colour, "width": 2}, "hoverinfo": "skip"}
        legend = {"name": PELT.label, "legendgroup": PELT.key, "showlegend": number == 0}
        traces += [
            band(span, low, high, tint(colour, 0.14), legendgroup=PELT.key),
            {"x": span, "y": middle, **line, **legend},
        ]
    return traces


def _on_calendar(found: Survey, values: Any) -> dict[str, Any]:
    years = found.history.years
    return {"x": years, "y": on_years(found.history.observed_years, values, years)}


def _fitted(found: Survey, key: str) -> dict[str, Any]:
    """A detector's median recruitment, which a click on the legend shows."""
    return {
        **_on_calendar(found, np.exp(found.detections[key].level)),
        "mode": "lines",
        "line": {"color": DETECTOR_COLOURS[key], "width": 1.8},
        "name": DETECTORS[key].label,
        "hovertemplate": YEAR_HOVER,
        "visible": "legendonly",
    }


def _evidence(found: Survey, key: str) -> list[dict[str, Any]]:
    each: Detection = found.detections[key]
    colour, points = DETECTOR_COLOURS[key], _on_calendar(found, each.evidence)
    shifted = np.isin(points["x"], each.shifts)
    plain = {"hovertemplate": "%{x}: %{y:.2f}<extra></extra>", "showlegend": False}
    style: dict[str, Any] = {
        "type": "bar",
        "marker": {"color": np.where(shifted, colour, tint(colour, 0.45))},
    }
    if key in _TWO_STATES:
        style = {"mode": "lines", "line": {"color": colour, "width": 2, "shape": "hvh"}}
    marks = {
        "x": points["x"][shifted],
        "y": [0.5] * len(each.shifts) if key in _TWO_STATES else points["y"][shifted],
        "text": [f"{year} " for year in each.shifts],
        "mode": "markers+text",
        "textposition": "middle left" if key == LOCAL_LEVEL.key else "top left",
        "textfont": {"color": colour, "weight": 600},
        "marker": {"color": colour, "size": 8, "symbol": "diamond"},
    }
    return [points | style | plain, marks | {"hoverinfo": "skip", "showlegend": False}]
