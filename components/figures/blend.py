"""What the blend's forecast rests on, year by year."""

import plotly.graph_objects as go

from components.figures.style import MUTED, PALETTE, blank
from engine.forecasters.blend import Explanation
from engine.numbers import percent

# With more years than this, the bars are too narrow for their figures.
MAX_LABELLED_YEARS = 15


def regime_name(explanation: Explanation) -> str:
    """What the extra weight of recent years stands for."""
    if explanation.cycle:
        return f"Regime and {explanation.cycle[0]}-year cycle"
    return "Current regime"


def shares_figure(explanation: Explanation) -> go.Figure:
    """A bar a forecast year, split into the four shares. SSB is left out where there is none."""
    parts = [
        ("Long-term level", explanation.long_term, MUTED),
        (regime_name(explanation), explanation.regime, PALETTE[0]),
        ("Last year", explanation.last_year, PALETTE[1]),
    ]
    if explanation.has_ssb:
        parts.append(("SSB", explanation.ssb, PALETTE[2]))
    if explanation.surveys is not None:
        parts.append(("Surveys", explanation.surveys, PALETTE[6]))
    labelled = len(explanation.years) <= MAX_LABELLED_YEARS
    figure = blank(
        320,
        barmode="stack",
        bargap=0.18,
        hovermode="x unified",
        legend={"traceorder": "normal", "itemclick": False, "itemdoubleclick": False},
        xaxis={"title": "Forecast year", "tickformat": "d", "dtick": 1 if labelled else 5},
        yaxis={"title": "Share of the forecast", "tickformat": ".0%", "range": [0, 1]},
    )
    for name, shares, colour in parts:
        figure.add_bar(
            x=explanation.years,
            y=shares,
            name=name,
            marker={"color": colour, "line": {"width": 0}},
            text=[percent(share) if labelled and share >= 0.075 else "" for share in shares],
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            textfont={"color": "white", "size": 12},
            hovertemplate="%{y:.0%}",
        )
    return figure
