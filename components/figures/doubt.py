"""Figures of a projection's doubt: where it comes from, and how often stated risks came true."""

import pandas as pd
import plotly.graph_objects as go

from components.figures.style import MUTED, PALETTE, Panels, blank, titled
from engine.doubt.reliability import Check
from engine.numbers import percent
from engine.projection.basis import Basis
from engine.projection.spread import SOURCES

# With more years than this, the bars are too narrow for their figures.
MAX_LABELLED_YEARS = 15
_SOURCE_COLOURS = {"start": PALETTE[0], "recruitment": PALETTE[1], "rest": MUTED}
_CHECK_LINES = {
    Check.PROJECTIONS: (PALETTE[0], "solid"),
    Check.NO_DOUBT: (PALETTE[1], "solid"),
    Check.ICES: (PALETTE[2], "8px,3px"),
    Check.NOAA: (PALETTE[3], "2px,2px"),
}
# The enlarged panel shows risks up to this, where advice is decided.
LOW_RISKS = 0.25


def spread_figure(basis: Basis, spread: pd.DataFrame) -> go.Figure:
    """A bar a year, as tall as one method's 90% interval of SSB is wide, and split by source."""
    labelled = len(basis.years) <= MAX_LABELLED_YEARS
    figure = blank(
        290,
        barmode="stack",
        bargap=0.25,
        uniformtext={"minsize": 11, "mode": "hide"},
        hovermode="x unified",
        legend={"traceorder": "normal"},
        xaxis={"tickformat": "d", "dtick": 1 if labelled else None},
        yaxis={"title": titled("Width of the 90% interval", basis.stock.ssb_unit)},
    )
    for source, rows in spread.groupby("source", sort=False):
        shares = list(map(percent, rows["share"]))
        figure.add_bar(
            x=rows["year"],
            y=rows["width"],
            name=SOURCES[str(source)],
            marker={"color": _SOURCE_COLOURS[str(source)], "line": {"width": 0}},
            text=shares if labelled else None,
            textposition="inside",
            insidetextanchor="middle",
            textfont={"color": "white"},
            customdata=shares,
            hovertemplate="%{customdata}",
        )
    return figure


def reliability_figure(table: pd.DataFrame) -> go.Figure:
    """Stated risk against how often it came true. A true risk lies on the diagonal."""
    panels = Panels(["All risks", "Low risks, enlarged"], 2, 330)
    for panel in range(2):
        diagonal = {
            "x": [0, 1],
            "y": [0, 1],
            "mode": "lines",
            "hoverinfo": "skip",
            "showlegend": False,
        }
        panels.add(panel, diagonal | {"line": {"color": MUTED, "width": 1}})
        for check, (colour, dash) in _CHECK_LINES.items():
            rows = table[table["check"] == check]
            trace = {
                "x": rows["stated"].to_numpy(),
                "y": rows["came_true"].to_numpy(),
                "name": check.value,
                "mode": "lines+markers",
                "legendgroup": check.value,
                "showlegend": panel == 0,
                "line": {"color": colour, "width": 2, "dash": dash},
                "hovertemplate": "Stated %{x:.1%}, came true %{y:.1%}",
            }
            panels.add(panel, trace)
    axes = [
        (_share_axis("Stated risk", across), _share_axis("Came true", up))
        for across, up in ((1, 1), (LOW_RISKS, 1.6 * LOW_RISKS))
    ]
    figure = panels.separate(axes, gaps=(0.1, 76))
    legend = {"yref": "container", "y": 1, "yanchor": "top"}
    return figure.update_layout(showlegend=True, legend=legend, margin_t=64)


def _share_axis(title: str, top: float) -> dict[str, object]:
    return {"title": title, "tickformat": ".0%", "range": [-0.02 * top, 1.02 * top]}
