"""Covariates: their coverage, their effects, and their weight over time."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from components.figures.style import (
    MUTED,
    PALETTE,
    Panels,
    band,
    blank,
    plain,
    tint,
    titled,
    year_title,
)
from engine.covariates.ricker import CovariateRicker
from engine.numbers import percent
from engine.stock import Stock

_ANOMALY = [[0, "#1479b8"], [0.5, "#cfd6dd"], [1, "#d55e00"]]
_TITLE_LENGTH = 34
MAX_PANELS = 12


def _short(name: str) -> str:
    return name if len(name) <= _TITLE_LENGTH else f"{name[: _TITLE_LENGTH - 1]}…"


def coverage_figure(stock: Stock) -> go.Figure:
    """A strip for each series along the recruitment that it acts on, with a cross for a gap."""
    fitted = stock.years[stock.usable]
    years = np.arange(fitted[0], fitted[-1] + 2)
    recruitment = np.full(len(years), np.nan)
    recruitment[fitted - years[0]] = np.log(stock.recruitment[stock.usable])
    rows = [("log Recruitment", recruitment)]
    if stock.ssb is not None:
        ssb = stock.parent_ssb(years)
        rows.append(("log SSB", np.log(np.where(years - stock.lag <= fitted[-1], ssb, np.nan))))
    for each in stock.covariates:
        values = each.known_in(int(fitted[-1])).acting_on(years, stock.lag)
        rows.append((_short(each.label) + (" (not used)" if not each.used else ""), values))
    table = pd.DataFrame([values for _, values in rows])
    anomalies = table.sub(table.mean(axis=1), axis=0).div(table.std(axis=1), axis=0)
    strips = {
        "type": "heatmap",
        "x": years,
        "z": anomalies.fillna(0).where(table.notna()).to_numpy(),
        "customdata": table.to_numpy(),
        "colorscale": _ANOMALY,
        "zmin": -2.5,
        "zmax": 2.5,
        "xgap": 1,
        "ygap": 5,
        "hoverongaps": False,
        "colorbar": {"title": "sd", "thickness": 10, "outlinewidth": 0, "tickvals": [-2, 0, 2]},
        "hovertemplate": "Acts on %{x}: %{customdata:.4~g}<extra></extra>",
    }
    row, column = np.nonzero(table.isna().to_numpy() & np.isin(years, fitted))
    gaps = {
        "x": years[column],
        "y": row,
        "mode": "markers",
        "marker": {"symbol": "x-thin", "size": 6, "line": {"color": MUTED, "width": 1.2}},
        "hovertemplate": "Missing for %{x}<extra></extra>",
    }
    names = {"tickvals": list(range(len(rows))), "ticktext": [plain(name) for name, _ in rows]}
    figure = blank(
        max(170, 90 + 28 * len(rows)),
        showlegend=False,
        xaxis={"title": year_title(stock), "range": [years[0] - 0.5, years[-1] + 0.5]},
        yaxis={**names, "showgrid": False, "range": [len(rows) - 0.5, -0.5]},
    )
    issue = {"x0": fitted[-1] + 0.5, "x1": fitted[-1] + 0.5, "yref": "paper", "y0": 0, "y1": 1}
    figure.add_shape(type="line", line={"color": MUTED, "width": 1.5, "dash": "dot"}, **issue)
    label = {"x": fitted[-1] + 0.5, "yref": "paper", "y": 1, "yanchor": "bottom"}
    return figure.add_traces([strips, gaps]).add_annotation(
        text="Issue date", showarrow=False, **label
    )


def _years_as_dots(x: Any, y: Any, years: Any) -> dict[str, Any]:
    dots = {"mode": "markers", "marker": {"color": tint(MUTED, 0.7), "size": 5}}
    return {"x": x, "y": y, "text": years, "hovertemplate": "%{text}<extra></extra>", **dots}


def _line(x: Any, y: Any, colour: str, hover: str) -> dict[str, Any]:
    line = {"mode": "lines", "line": {"color": colour, "width": 2}}
    return {"x": x, "y": y, "hovertemplate": f"{hover}<extra></extra>", **line}


def _across(count: int) -> int:
    return 4 if count in (4, 7, 8) or count > 9 else 3


def effects_figure(
    variables: pd.DataFrame, effects: pd.DataFrame, residuals: pd.DataFrame
) -> go.Figure:
    """A panel a variable: its effect on log recruitment, over the partial residuals."""
    names = variables["variable"].tolist()
    titles = [f"Weight {percent(weight)}" for weight in variables["weight"]]
    panels, axes = Panels(titles, _across(len(names)), 250), []
    reach = [1.1 * residuals["residual"].min(), 1.1 * residuals["residual"].max()]
    for panel, name in enumerate(names):
        own, dots = (table[table["variable"] == name] for table in (effects, residuals))
        panels.add(
            panel,
            band(own["value"], own["low"], own["high"], tint(PALETTE[0], 0.18)),
            _years_as_dots(dots["value"], dots["residual"], dots["year"]),
            _line(own["value"], own["effect"], PALETTE[0], "%{x:.4~g}: %{y:.2f}"),
        )
        panels.add_rule(panel, 0)
        title = None if panel % panels.across else "Effect on log R"
        axes.append(({"title": plain(_short(name))}, {"title": title, "range": reach}))
    return panels.separate(axes, gaps=(0.045, 92))


def weights_figure(variables: pd.DataFrame, weights: pd.DataFrame) -> go.Figure:
    """A panel a variable: its weight at each origin, against its share of today's models."""
    # A series that has stopped since is not in today's ensemble, but had its day.
    priors = dict(zip(variables["variable"], variables["prior_weight"], strict=True))
    names = list(dict.fromkeys([*priors, *weights["variable"]]))[:MAX_PANELS]
    panels = Panels([_short(name) for name in names], _across(len(names)), 170)
    origins = np.arange(weights["origin"].min(), weights["origin"].max() + 1)
    for panel, name in enumerate(names):
        own = weights[weights["variable"] == name].set_index("origin")["weight"]
        trace = _line(origins, own.reindex(origins), PALETTE[0], "%{x}: %{y:.0%}")
        panels.add(panel, trace | {"mode": "lines+markers", "marker": {"size": 3}})
        if name in priors:
            panels.add_rule(panel, priors[name])
    y_axis = {"title": "Weight", "range": [-0.03, 1.05], "tickformat": ".0%", "dtick": 0.5}
    return panels.shared({"title": "Last training year", "tickformat": "d"}, y_axis)


def ricker_effect_figure(fit: CovariateRicker) -> go.Figure:
    """What is left of log recruitment after the Ricker curve, against the covariate."""
    values = np.linspace(fit.values.min(), fit.values.max(), 41)
    ends = np.outer(fit.interval, values - fit.centre)
    left = fit.residuals + fit.effect * (fit.values - fit.centre)
    unit = "" if fit.covariate.log else fit.covariate.unit
    return blank(
        400,
        showlegend=False,
        xaxis={"title": titled(_short(fit.covariate.label), unit)},
        yaxis={"title": "Effect on log recruitment"},
    ).add_traces(
        [
            band(values, ends.min(axis=0), ends.max(axis=0), tint(PALETTE[0], 0.18)),
            _years_as_dots(fit.values, left, fit.years),
            _line(values, fit.effect * (values - fit.centre), PALETTE[0], "%{x:.4~g}: %{y:.2f}"),
        ]
    )


def future_figure(fit: CovariateRicker, known: pd.DataFrame, future: pd.DataFrame) -> go.Figure:
    """The covariate as it was known, and the median and range of its what-if future."""
    hover = "%{x}: %{y:.4~g}"
    return blank(
        400,
        showlegend=False,
        xaxis={"title": "Year of the value", "tickformat": "d"},
        yaxis={"title": titled(_short(fit.covariate.name), fit.covariate.unit)},
    ).add_traces(
        [
            band(future["year"], future["q025"], future["q975"], tint(PALETTE[1], 0.2)),
            _line(known["year"], known["value"], MUTED, hover) | {"line_width": 1.2},
            _line(future["year"], future["q50"], PALETTE[1], hover)
            | {"mode": "lines+markers", "marker": {"size": 4}},
        ]
    )
