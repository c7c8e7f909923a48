"""The one Plotly template, the colours, and the pieces that figures share.

Backgrounds are transparent and data colours are mid-tones, so one figure serves both themes;
assets/style.css recolours the text and grid in the dark one.
"""

import html
from collections.abc import Sequence
from itertools import cycle
from typing import Any

import plotly.graph_objects as go
from numpy.typing import ArrayLike
from plotly.colors import hex_to_rgb

from engine.assumption import GROUP
from engine.forecasters.registry import DEFAULT_METHODS, METHODS
from engine.stock import Stock

INK, MUTED, GRID = "#2b3947", "#66788a", "#e6ebf0"
# Okabe and Ito's colour-blind-safe set, then mid-tones from Paul Tol's.
PALETTE = ("#1479b8", "#d55e00", "#009e73", "#c46aa0", "#d99400", "#56a9dc", "#8574d6")
_MORE = ("#cc6677", "#44aa99", "#aa4499", "#a6761d", "#6699cc", "#ee7733", "#3c9a50")
# Every method's panel or row carries its name, so colour is never the only cue.
METHOD_COLOURS = {
    **dict(zip(METHODS, cycle(_MORE), strict=False)),
    **dict(zip((*DEFAULT_METHODS, "geomean10"), (*PALETTE, "#999933"), strict=True)),
    GROUP: "#7d6b5d",
}

_AXIS = {
    "gridcolor": GRID,
    "linecolor": "#b4c0cc",
    "tickcolor": "#b4c0cc",
    "zeroline": False,
    "automargin": True,
    "exponentformat": "B",
    "minorloglabels": "complete",
    "title": {"standoff": 8, "font": {"size": 12}},
}
TEMPLATE = go.layout.Template(
    layout={
        "font": {"family": "Segoe UI, Helvetica Neue, Arial, sans-serif", "color": INK},
        "colorway": PALETTE,
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "margin": {"l": 12, "r": 12, "t": 30, "b": 12},
        "xaxis": {**_AXIS, "showgrid": False, "showline": True, "ticks": "outside", "ticklen": 4},
        "yaxis": _AXIS,
        "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom"},
        "hoverlabel": {"namelength": -1},
    }
)


def blank(height: int, **layout: Any) -> go.Figure:
    """An empty figure in the house style."""
    return go.Figure(layout={"template": TEMPLATE, "height": height, **layout})


def plain(text: str) -> str:
    """A user's text, kept from being read as Plotly's markup."""
    return html.escape(text, quote=False)


def tint(colour: str, opacity: float) -> str:
    """A hex colour made translucent."""
    return f"rgba({','.join(map(str, hex_to_rgb(colour)))},{opacity})"


def titled(quantity: str, unit: str) -> str:
    """An axis title with its unit."""
    return plain(f"{quantity} ({unit[:40]})" if unit else quantity)


def recruitment_axis(stock: Stock, log: bool) -> dict[str, Any]:
    """The y axis of recruitment."""
    title = titled("Recruitment", stock.recruitment_unit)
    return {"title": title, "type": "log" if log else "linear", "rangemode": "tozero"}


def year_title(stock: Stock) -> str:
    """What the years on an axis are years of."""
    return "Year class" if stock.by_year_class else "Recruitment year" if stock.lag else "Year"


def band(x: ArrayLike, low: ArrayLike, high: ArrayLike, fill: str, **trace: Any) -> dict[str, Any]:
    """A trace that shades between two lines."""
    xs, lows, highs = (list(values) for values in (x, low, high))  # type: ignore[arg-type]
    return {
        "x": xs + xs[::-1],
        "y": highs + lows[::-1],
        "mode": "lines",
        "fill": "toself",
        "fillcolor": fill,
        "line": {"width": 0},
        "hoverinfo": "skip",
        "showlegend": False,
        **trace,
    }


def rule(y: float, panel: str = "") -> dict[str, Any]:
    """A dotted horizontal line across a panel."""
    across = {"xref": f"x{panel} domain", "x0": 0, "x1": 1, "yref": f"y{panel}", "y0": y, "y1": y}
    return {"type": "line", "line": {"color": MUTED, "width": 1, "dash": "dot"}, **across}


class Panels:
    """Small multiples, each with a title. A tenth of the cost of `make_subplots`."""

    def __init__(self, titles: Sequence[str], across: int = 3, row_height: int = 230) -> None:
        self.titles, self.across = titles, max(1, min(across, len(titles)))
        self.rows = -(-len(titles) // self.across)
        self.height = self.rows * row_height + 60
        self.traces: list[dict[str, Any]] = []
        self.shapes: list[dict[str, Any]] = []

    @staticmethod
    def _suffix(panel: int) -> str:
        return str(panel + 1) if panel else ""

    def add(self, panel: int, *traces: dict[str, Any]) -> None:
        """Put traces in a panel, counted from 0."""
        axes = {"xaxis": f"x{self._suffix(panel)}", "yaxis": f"y{self._suffix(panel)}"}
        self.traces += [{**trace, **axes} for trace in traces]

    def add_rule(self, panel: int, y: float) -> None:
        """Put a dotted line across a panel."""
        self.shapes.append(rule(y, self._suffix(panel)))

    def shared(self, x: dict[str, Any], y: dict[str, Any]) -> go.Figure:
        """The figure, with every panel on the same axes, which are labelled on the outside."""
        axes = []
        for panel in range(len(self.titles)):
            first, lowest = panel % self.across == 0, panel + self.across >= len(self.titles)
            own_x = {**x, "title": x["title"] if lowest else None}
            own_y = {**y, "title": y["title"] if first else None, "showticklabels": first}
            linked = [{"matches": "x"}, {"matches": "y"}] if panel else [{}, {}]
            axes.append((own_x | linked[0], own_y | linked[1]))
        return self.separate(axes, gaps=(0.025, 62))

    def separate(
        self,
        axes: Sequence[tuple[dict[str, Any], dict[str, Any]]],
        gaps: tuple[float, int] = (0.075, 92),
    ) -> go.Figure:
        """The figure, with an x and a y axis for each panel. `gaps` are a share and pixels."""
        gap_x, gap_y = gaps[0], gaps[1] / (self.height - 80)
        width, height = (1 + gap_x) / self.across, (1 + gap_y) / self.rows
        layout: dict[str, Any] = {"annotations": [], "shapes": self.shapes, "showlegend": False}
        for panel, (x, y) in enumerate(axes):
            suffix, (row, column) = self._suffix(panel), divmod(panel, self.across)
            left, top = column * width, 1 - row * height
            across, up = [left, min(1, left + width - gap_x)], [max(0, top - height + gap_y), top]
            layout[f"xaxis{suffix}"] = {**x, "domain": across, "anchor": f"y{suffix}"}
            layout[f"yaxis{suffix}"] = {**y, "domain": up, "anchor": f"x{suffix}"}
            place = {"xref": "paper", "yref": "paper", "x": left, "y": top, "xanchor": "left"}
            title = {"text": f"<b>{plain(self.titles[panel])}</b>", "yanchor": "bottom"}
            layout["annotations"].append({**place, **title, "showarrow": False})
        return blank(self.height, **layout).add_traces(self.traces)
