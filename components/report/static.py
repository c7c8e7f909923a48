"""Draw the pages' Plotly figures with matplotlib, since Plotly needs a browser to make an image.

Only what those figures use is understood. Pyplot and its global state are never touched.
"""

import html
import io
import re
import warnings
from typing import Any

import numpy as np
import plotly.graph_objects as go
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure

from components.figures.style import GRID, INK, MUTED, PALETTE
from components.report.document import writable

WIDTH_INCHES, MAX_HEIGHT_INCHES, DPI = 6.6, 5.0, 200
# A page's pixel in inches of height and in points of stroke, which suits a figure to a sheet.
_INCH, _POINT = 1 / 135, 0.62
_TEXT: dict[str, Any] = {"fontsize": 7.5, "color": INK, "parse_math": False}
_MARKERS = {"square": "s", "diamond": "D", "triangle-up": "^", "triangle-down": "v"}
_DASHES = {
    "dot": "2px,3px",
    "dash": "6px,4px",
    "dashdot": "6px,3px,2px,3px",
    "longdash": "12px,4px",
    "longdashdot": "12px,4px,2px,4px",
}


def image(figure: go.Figure, kind: str, stamp: str = "") -> bytes:
    """The figure as "svg" or "png". An SVG's text is outlines, so it needs no font."""
    content = io.BytesIO()
    with warnings.catch_warnings():
        # A unit in a script that the font lacks is drawn as boxes, and stands whole in the text.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        drawn(figure, stamp).savefig(content, format=kind, dpi=DPI)
    return content.getvalue()


def drawn(figure: go.Figure, stamp: str = "") -> Figure:
    """The same panels, traces, shapes, axes and legend, with `stamp` in a corner."""
    layout, height = figure.layout, min(figure.layout.height * _INCH, MAX_HEIGHT_INCHES)
    page = Figure((WIDTH_INCHES, height), layout="constrained")
    panels = _panels(page, figure)
    legend = {}
    for trace in figure.data:
        if trace.visible != "legendonly" and len(trace.x):
            draw = {"scatter": _scatter, "bar": _bars}[trace.type]
            handle = draw(panels[trace.yaxis or "y"][0], trace)
            if trace.name and trace.showlegend is not False:
                legend[_plain(trace.name)] = handle
    for shape in layout.shapes:
        for key, (axes, x_key) in panels.items():
            if shape.yref == key or (shape.yref == "paper" and x_key == (shape.xref or x_key)):
                _shape(axes, shape)
            elif shape.yref == f"{key} domain":
                _upright(axes, shape)
    _scales(figure, panels)
    for title, (axes, _) in zip(layout.annotations, panels.values(), strict=False):
        axes.set_title(_plain(title.text), loc="left", fontweight="bold", pad=4, **_TEXT)
    if legend and layout.showlegend is not False:
        style = {"frameon": False, "fontsize": 7, "labelcolor": INK, "columnspacing": 1.4}
        across = 3 if max(map(len, legend)) > 22 else 5
        page.legend(legend.values(), legend, loc="outside upper center", ncols=across, **style)
    if stamp:
        page.supxlabel(stamp, x=0.995, ha="right", fontsize=6.5, color=MUTED, style="italic")
    return page


Panels = dict[str, tuple[Axes, str]]


def _axis(figure: go.Figure, key: str) -> Any:
    return figure.layout[f"{key[0]}axis{key[1:]}"]


def _panels(page: Figure, figure: go.Figure) -> Panels:
    """By y axis, each panel and its x axis. The domains give a grid, whose gaps suit the labels."""
    pairs = {trace.yaxis or "y": trace.xaxis or "x" for trace in figure.data}
    pairs = dict(sorted(pairs.items(), key=lambda pair: int(pair[0][1:] or 1)))
    spans = {key: _axis(figure, key).domain or (0, 1) for key in (*pairs, *pairs.values())}
    rows = sorted({spans[key] for key in pairs}, reverse=True)
    columns = sorted({spans[key] for key in pairs.values()})
    grid = page.add_gridspec(len(rows), len(columns), height_ratios=np.diff(rows).ravel())
    return {
        y: (page.add_subplot(grid[rows.index(spans[y]), columns.index(spans[x])]), x)
        for y, x in pairs.items()
    }


def _plain(text: str | None) -> str:
    return writable(html.unescape(re.sub(r"</?b>", "", text or "")))


def _colour(colour: Any) -> Any:
    if not isinstance(colour, str):
        return [_colour(each) for each in colour]
    if not colour.startswith("rgb"):
        return colour
    red, green, blue, *alpha = map(float, re.findall(r"[\d.]+", colour))
    return red / 255, green / 255, blue / 255, *alpha


def _stroke(line: Any) -> dict[str, Any]:
    width = 2 if line.width is None else line.width
    lengths = re.findall(r"\d+", _DASHES.get(line.dash, line.dash or ""))
    dashes = (0, [int(each) / width for each in lengths]) if lengths else "-"
    return {"color": _colour(line.color or PALETTE[0]), "lw": width * _POINT, "ls": dashes}


def _scatter(axes: Axes, trace: Any) -> Any:
    x, y, handles = np.asarray(trace.x), np.asarray(trace.y), []
    if trace.fill == "toself":
        return axes.fill(x, y, color=_colour(trace.fillcolor), lw=0)[0]
    if trace.error_x.array is not None:
        reach = np.array([trace.error_x.arrayminus, trace.error_x.array])
        axes.hlines(y, x - reach[0], x + reach[1], _colour(trace.error_x.color), lw=0.8)
    if "lines" in trace.mode:
        steps = "steps-mid" if trace.line.shape == "hvh" else "default"
        handles += axes.plot(x, y, drawstyle=steps, **_stroke(trace.line))
    if "markers" in trace.mode:
        handles.append(_markers(axes, x, y, trace))
    if "text" in trace.mode:
        for place in zip(x, y, trace.text, strict=True):
            style: Any = _TEXT | {
                "color": trace.textfont.color,
                "fontweight": "bold",
                "fontsize": 6.5,
            }
            side = "bottom" if "top" in trace.textposition else "center"
            axes.text(*place[:2], f"{place[2]} ", ha="right", va=side, **style)
    return handles[0]


def _markers(axes: Axes, x: Any, y: Any, trace: Any) -> Any:
    marker = trace.marker
    given = (marker.symbol, marker.size, marker.color)
    usual = ("circle", 6, trace.line.color or PALETTE[0])
    symbols, sizes, colours = (
        np.broadcast_to(default if each is None else each, len(x))
        for each, default in zip(given, usual, strict=True)
    )
    edges = np.array([to_rgba(each, marker.opacity) for each in _colour(colours.tolist())])
    if y.dtype.kind in "OU":
        # Rows keep the order of the data, whichever symbol is drawn first.
        axes.yaxis.update_units(y)
    for symbol in dict.fromkeys(symbols):
        own, hollow = symbols == symbol, symbol.endswith("-open")
        handle = axes.scatter(
            x[own],
            y[own],
            (sizes[own] * _POINT) ** 2,
            marker=_MARKERS.get(symbol.removesuffix("-open"), "o"),
            facecolors="white" if hollow else edges[own],
            edgecolors=edges[own],
            linewidths=0.9 * hollow,
            zorder=3,
        )
    return handle


def _bars(axes: Axes, trace: Any) -> Any:
    return axes.bar(trace.x, trace.y, trace.width or 0.8, color=_colour(trace.marker.color), lw=0)


def _shape(axes: Axes, shape: Any) -> None:
    if shape.type == "rect":
        axes.axvspan(shape.x0, shape.x1, color=_colour(shape.fillcolor), lw=0, zorder=0)
    elif shape.yref == "paper":
        axes.axvline(shape.x0, **_stroke(shape.line))
    else:
        axes.axhline(shape.y0, **_stroke(shape.line))
    if shape.label.text:
        place: Any = {"transform": axes.get_yaxis_transform(), "va": shape.label.yanchor}
        style: Any = _TEXT | {"color": MUTED, "fontsize": 6.5, "clip_on": True}
        axes.text(0.01, shape.y0, _plain(shape.label.text), **place, **style)


def _upright(axes: Axes, shape: Any) -> None:
    axes.axvline(shape.x0, **_stroke(shape.line))
    place: Any = {"transform": axes.get_xaxis_transform(), "ha": shape.label.xanchor, "va": "top"}
    style: Any = _TEXT | {"color": MUTED, "fontsize": 6.5, "clip_on": True}
    text = "\n".join(map(_plain, (shape.label.text or "").split("<br>")))
    axes.text(shape.x0, 0.99, text, **place, **style)


def _scales(figure: go.Figure, panels: Panels) -> None:
    first_with: dict[str, Axes] = {}
    for y_key, (axes, x_key) in panels.items():
        x, y = _axis(figure, x_key), _axis(figure, y_key)
        if (shared := first_with.setdefault(x.matches or x_key, axes)) is not axes:
            axes.sharex(shared)
        if (shared := first_with.setdefault(y.matches or y_key, axes)) is not axes:
            axes.sharey(shared)
        axes.spines[["top", "right", "left"]].set_visible(False)
        axes.spines["bottom"].set(color=MUTED, linewidth=0.6)
        axes.grid(axis="y", color=GRID, lw=0.6)
        axes.set_axisbelow(True)
        axes.tick_params(which="both", labelsize=7, labelcolor=INK, color=MUTED, left=False)
        # Panels that have one x axis between them show it under the one that it is anchored to.
        below = (x.anchor or y_key) == y_key and x.showticklabels is not False
        axes.tick_params(width=0.6, labelbottom=below, labelleft=y.showticklabels is not False)
        axes.set_xlabel(_plain(x.title.text) if below else "", **_TEXT)
        axes.set_ylabel(_folded(_plain(y.title.text)), **_TEXT)
        _scale(axes, axes.xaxis, x)
        _scale(axes, axes.yaxis, y)


def _folded(title: str) -> str:
    return title.replace(" (", "\n(", 1) if len(title) > 20 else title


def _scale(axes: Axes, axis: Axis, given: Any) -> None:
    name, log = axis.axis_name, given.type == "log"  # type: ignore[attr-defined]
    if log:
        axes.set(**{f"{name}scale": "log"})
    if given.range is not None:
        axes.set(**{f"{name}lim": np.power(10.0, given.range) if log else given.range})
    elif given.rangemode == "tozero" and not log:
        axes.set(**{f"{name}lim": (0, None)})
    if given.type == "category":
        return
    low, high = sorted(axis.get_view_interval())
    years = given.tickformat == "d" or "year" in (given.title.text or "").lower()
    if given.tickvals is not None:
        axis.set_major_locator(ticker.FixedLocator(given.tickvals))
    elif log:
        axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if high < 300 * low else (1,)))
    else:
        axis.set_major_locator(ticker.MaxNLocator("auto", steps=[1, 2, 5, 10], integer=years))
    spell = "{:z.0f}".format if years else _share if given.tickformat == ".0%" else _short
    axis.set_major_formatter(ticker.FuncFormatter(lambda at, _: spell(at).replace("-", "−")))
    axis.set_minor_locator(ticker.NullLocator())


def _share(value: float) -> str:
    return f"{100 * value:zg}%"


def _short(value: float) -> str:
    for size, letter in ((1e12, "T"), (1e9, "B"), (1e6, "M"), (1e3, "k")):
        if size <= abs(value) < 1e15:
            return f"{value / size:g}{letter}"
    return f"{value:zg}"
