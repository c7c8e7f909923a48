"""Successive assessments of one stock, drawn over each other."""

import plotly.graph_objects as go
from plotly.colors import sample_colorscale

from components.figures.style import MUTED, blank, recruitment_axis, year_title
from engine.backtest.retrospective import Retrospective
from engine.forecast import OK
from engine.stock import Stock


def retrospective_figure(stock: Stock, revisions: Retrospective, log: bool) -> go.Figure:
    """A line an assessment, on the latest one's scale, with a dot on its last estimate."""
    estimated = revisions.series[~revisions.series["assumed"]].dropna(subset="recruitment")
    assessments = estimated.groupby("assessment_year", dropna=False, sort=False)
    colours = sample_colorscale("Viridis", len(assessments) + 1, low=0.25, high=0.9)
    figure = blank(
        380,
        xaxis={"title": year_title(stock), "tickformat": "d"},
        yaxis=recruitment_axis(stock, log),
    )
    for colour, (year, rows) in zip(colours, assessments, strict=False):
        latest, usable = rows["latest"].iloc[0], rows["status"].iloc[0] == OK
        rows = rows.set_index("year").reindex(range(rows["year"].min(), rows["year"].max() + 1))
        figure.add_scatter(
            x=rows.index,
            y=rows["recruitment"],
            mode="lines+markers",
            marker={"size": [0] * (len(rows) - 1) + [8], "opacity": 1, "line": {"width": 0}},
            line={
                "color": MUTED if latest else colour,
                "width": 3 if latest else 1.3,
                "dash": "solid" if usable else "dot",
            },
            name=f"{year}{'' if usable else ' (left out)'}",
        )
    return figure
