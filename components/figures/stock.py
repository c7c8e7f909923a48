"""The panels of Sellinger's figure 1.3, and the residuals of a curve."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
from scipy.special import ndtri

from components.figures.style import (
    MUTED,
    PALETTE,
    Panels,
    band,
    blank,
    recruitment_axis,
    rule,
    tint,
    titled,
    year_title,
)
from engine.curves.appraisal import Appraisal
from engine.curves.fit import Curve
from engine.driver import Classification
from engine.records import Floats
from engine.regimes.boxes import Regime
from engine.stock import Stock

_DASHES = ("dash", "dot", "dashdot", "longdash", "longdashdot")
_SYMBOLS = ("circle", "square", "diamond", "triangle-up")
YEAR_HOVER = "%{x}: %{y:,.4~r}<extra></extra>"


def observed_trace(stock: Stock, **style: Any) -> dict[str, Any]:
    """The fitted recruitment, with its gaps left open."""
    return {
        "x": stock.years,
        "y": np.where(stock.usable, stock.recruitment, np.nan),
        "mode": "lines+markers",
        "line": {"color": MUTED, "width": 1},
        "marker": {"size": 4},
        "hovertemplate": YEAR_HOVER,
        "showlegend": False,
        **style,
    }


def unused_trace(stock: Stock) -> dict[str, Any]:
    """Assumed and left-out recruitment, as open circles."""
    unused = (stock.recruitment > 0) & ~stock.usable
    return {
        "x": stock.years[unused],
        "y": stock.recruitment[unused],
        "mode": "markers",
        "marker": {"symbol": "circle-open", "color": MUTED, "size": 7},
        "name": "Not fitted",
        "hovertemplate": "%{x}: %{y:,.4~r} (not fitted)<extra></extra>",
    }


def series_figure(stock: Stock, regimes: Sequence[Regime], log: bool) -> go.Figure:
    """Recruitment with a box of mean ± sd (of its log) for each regime, above SSB."""
    traces: list[dict[str, Any]] = []
    for number, regime in enumerate(regimes):
        colour, span = _regime_colour(number), [regime.first_year - 0.5, regime.last_year + 0.5]
        low, middle, high = ([np.exp(regime.mean + k * regime.sd)] * 2 for k in (-1, 0, 1))
        line: dict[str, Any] = {
            "mode": "lines",
            "line": {"color": colour, "width": 2},
            "hoverinfo": "skip",
        }
        traces += [
            band(span, low, high, tint(colour, 0.16)),
            {"x": span, "y": middle, "name": _regime_name(regime), **line},
        ]
    traces += [observed_trace(stock, marker={"size": 6}), unused_trace(stock)]
    x_axis = {"title": year_title(stock) if stock.ssb is None else "Year", "tickformat": "d"}
    figure = blank(340, xaxis=x_axis, yaxis=recruitment_axis(stock, log), showlegend=True)
    if stock.ssb is not None:
        ssb = {
            "y": np.where(stock.ssb > 0, stock.ssb, np.nan),
            "yaxis": "y2",
            "marker": {"size": 3},
        }
        traces.append(observed_trace(stock, **ssb, line={"color": MUTED, "width": 2}))
        figure.update_layout(
            height=430,
            xaxis_anchor="y2",
            yaxis_domain=[0.37, 1],
            yaxis2={
                "domain": [0, 0.3],
                "title": titled("SSB", stock.ssb_unit),
                "rangemode": "tozero",
            },
        )
    return figure.add_traces(traces)


def scatter_figure(
    stock: Stock,
    regimes: Sequence[Regime],
    curves: Sequence[Appraisal],
    chosen: Appraisal,
    log: bool,
) -> go.Figure:
    """The pairs coloured by regime, with every curve's median and the chosen one's band."""
    traces = [band(chosen.ssb, chosen.low, chosen.high, tint(MUTED, 0.16))]
    for each, dash in zip(curves, _DASHES, strict=True):
        style = {"width": 3} if each is chosen else {"width": 1.2, "dash": dash}
        line = {"color": MUTED, **style}
        name = each.curve.form.label
        traces.append(
            {"x": each.ssb, "y": each.median, "mode": "lines", "line": line, "name": name}
        )
    pairs = chosen.curve.pairs
    recruitment = np.exp(pairs.log_recruitment)
    for number, regime in enumerate(regimes):
        inside = (pairs.years >= regime.first_year) & (pairs.years <= regime.last_year)
        marker = {"color": _regime_colour(number), "symbol": _SYMBOLS[number % len(_SYMBOLS)]}
        traces.append(
            {
                "x": pairs.ssb[inside],
                "y": recruitment[inside],
                "text": pairs.years[inside].astype(str),
                "mode": "markers",
                "marker": {**marker, "size": 8, "opacity": 0.85},
                "name": _regime_name(regime),
                "hovertemplate": "%{text}: %{y:,.4~r} from SSB %{x:,.4~r}<extra></extra>",
            }
        )
    # The data set the range: a curve may run off to infinity outside them.
    extent = np.log10([recruitment.min() / 2, recruitment.max() * 1.5])
    return blank(
        420,
        xaxis={"title": titled("Parent SSB", stock.ssb_unit), "range": [0, chosen.ssb[-1]]},
        yaxis=recruitment_axis(stock, log)
        | {"range": extent if log else [0, recruitment.max() * 1.08]},
    ).add_traces(traces)


def cross_correlation_figure(found: Classification) -> go.Figure:
    """Rank correlation by lag, with the bounds within which independent series usually stay."""
    bound = found.chance_limit
    bars = go.Bar(
        x=found.lags,
        y=found.cross_correlation,
        marker_color=np.where(found.lags == 0, PALETTE[1], tint(PALETTE[0], 0.7)),
        hovertemplate="Lag %{x}: %{y:.2f}<extra></extra>",
    )
    return blank(
        420,
        xaxis={"title": "← recruitment leads   Lag (years)   SSB leads →"},
        yaxis={"title": "Correlation of ranks", "range": [-1, 1]},
        shapes=[rule(bound), rule(-bound)],
    ).add_trace(bars)


def dots(x: Any, y: Any, **style: Any) -> dict[str, Any]:
    """A plain scatter."""
    hover = "%{x:.4~r}: %{y:.2f}<extra></extra>"
    marker = {"color": PALETTE[0], "size": 6, "opacity": 0.8}
    return {"x": x, "y": y, "mode": "markers", "marker": marker, "hovertemplate": hover, **style}


def quantile_traces(residuals: Floats) -> list[dict[str, Any]]:
    """Sorted residuals against normal quantiles, with the line that normal ones would follow."""
    z = ndtri((np.arange(len(residuals)) + 0.5) / len(residuals))
    line = {"mode": "lines", "line": {"color": MUTED, "width": 1, "dash": "dot"}}
    expected = residuals.mean() + z[[0, -1]] * residuals.std()
    return [{"x": z[[0, -1]], "y": expected, **line}, dots(z, np.sort(residuals))]


def residual_figure(stock: Stock, curve: Curve) -> go.Figure:
    """Log residuals against time, against SSB and against the normal distribution."""
    panels = Panels(["Over time", "Against SSB", "Normal Q-Q"], row_height=220)
    for panel, x in enumerate((curve.pairs.years, curve.pairs.ssb)):
        panels.add(panel, dots(x, curve.residuals))
        panels.add_rule(panel, 0)
    panels.add(2, *quantile_traces(curve.residuals))
    titles = (year_title(stock), titled("Parent SSB", stock.ssb_unit), "Normal quantile")
    ys = ({"title": "log(observed / fitted)"}, {"matches": "y"}, {"matches": "y"})
    return panels.separate([({"title": x}, y) for x, y in zip(titles, ys, strict=True)], (0.055, 0))


def _regime_colour(number: int) -> str:
    return PALETTE[number % len(PALETTE)]


def _regime_name(regime: Regime) -> str:
    return f"{regime.first_year}–{regime.last_year}"
