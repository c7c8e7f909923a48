"""Figures of reference points: the pairs behind Blim, and the long run against F."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from components.figures.style import MUTED, PALETTE, Panels, band, blank, plain, tint, titled
from engine.curves.forms import FORMS
from engine.numbers import percent
from engine.reference_points import tables
from engine.reference_points.ices import RISK
from engine.reference_points.settings import CURVES
from workspace.analyses.reference_points import ReferencePointResult

Trace = dict[str, Any]
_DASHES = ("solid", "8px,3px", "2px,2px")
_HARVESTS = {"constant_f": "Constant F", "advice_rule": "With the trigger"}


def _rows(result: ReferencePointResult, name: str, assumption: str) -> pd.DataFrame:
    table = result.tables[name]
    return table[table["assumption"] == assumption]


def _uprights(marks: Mapping[str, float], end: float, panel: str = "") -> list[Trace]:
    """Dotted lines on an axis up to `end`. Each name is a line lower, so that none collide."""
    known = sorted((value, name) for name, value in marks.items() if value > 0)
    return [
        {
            "type": "line",
            "line": {"color": MUTED, "width": 1, "dash": "dot"},
            "xref": f"x{panel}",
            "x0": x,
            "x1": x,
            "yref": f"y{panel} domain",
            "y0": 0,
            "y1": 1,
            "label": {
                "text": f"{'<br>' * place} {name} ",
                "textposition": "end",
                "textangle": 0,
                "xanchor": "right" if x > 0.7 * end else "left",
                "yanchor": "top",
                "font": {"size": 11, "color": MUTED},
            },
        }
        for place, (x, name) in enumerate(known)
    ]


def pairs_figure(result: ReferencePointResult, assumption: str) -> go.Figure:
    """The pairs by year, each curve with its share of the replicates, and Blim and Bpa."""
    stock, points = result.stock, result.points(assumption)
    used = _rows(result, tables.PAIRS, assumption)
    others = result.tables[tables.PAIRS].drop_duplicates("year")
    traces = [
        _dots(others[~others["year"].isin(used["year"])], "Years left out", "circle-open"),
        _dots(used, "Years used", "circle") | {"mode": "markers+text"},
    ]
    for key, rows in _rows(result, tables.CURVES, assumption).groupby("curve", sort=False):
        place = CURVES.index(str(key))
        traces.append(
            {
                "x": rows["ssb"].to_numpy(),
                "y": rows["recruitment"].to_numpy(),
                "mode": "lines",
                "name": f"{FORMS[str(key)].label} ({percent(rows['share'].iloc[0])})",
                "line": {"color": PALETTE[place], "width": 2, "dash": _DASHES[place]},
                "hoverinfo": "name",
            }
        )
    return blank(
        400,
        xaxis={"title": titled("Parent SSB", stock.ssb_unit), "rangemode": "nonnegative"},
        yaxis={"title": titled("Recruitment", stock.recruitment_unit), "rangemode": "tozero"},
        shapes=_uprights(
            {"Blim": points["blim"], "Bpa": points["bpa"]}, others["parent_ssb"].max()
        ),
    ).add_traces([trace for trace in traces if len(trace["x"])])


def _dots(pairs: pd.DataFrame, name: str, symbol: str) -> Trace:
    years = pairs["year"].to_numpy()
    return {
        "x": pairs["parent_ssb"].to_numpy(),
        "y": pairs["recruitment"].to_numpy(),
        "mode": "markers",
        "name": name,
        "marker": {"color": MUTED, "size": 6, "symbol": symbol},
        "text": [f"{year % 100:02d}" for year in years],
        "textposition": "top center",
        "textfont": {"size": 9, "color": MUTED},
        "customdata": years,
        "hovertemplate": "%{customdata}: %{y:,.3~r} from %{x:,.3~r}<extra></extra>",
    }


def long_run_figure(result: ReferencePointResult, assumption: str) -> go.Figure:
    """Median yield and SSB with 90% bands, and the risk, without and with the trigger."""
    points, scans = result.points(assumption), _rows(result, tables.SCANS, assumption)
    counted = str(result.tables[tables.ASSUMPTIONS]["yield"].iloc[0]).capitalize()
    panels = Panels([counted, "SSB", "Risk of SSB below Blim"], row_height=290)
    constant = scans[scans["harvest"] == "constant_f"]
    for panel, name in enumerate(("yield", "ssb")):
        low, high = constant[f"{name}_q05"], constant[f"{name}_q95"]
        panels.add(panel, band(constant["f"], low, high, tint(PALETTE[0], 0.15)))
    for place, (harvest, label) in enumerate(_HARVESTS.items()):
        if harvest == "advice_rule" and not points["btrigger"]:
            continue
        rows = scans[scans["harvest"] == harvest]
        for panel, column in enumerate(("yield_q50", "ssb_q50", "p_below_blim")):
            line = {
                "x": rows["f"].to_numpy(),
                "y": rows[column].to_numpy(),
                "mode": "lines",
                "name": label,
                "legendgroup": harvest,
                "showlegend": panel == 0,
                "line": {"color": PALETTE[place], "width": 2, "dash": _DASHES[place]},
                "hovertemplate": f"F %{{x:.3f}}: %{{y:{'.1%' if panel == 2 else ',.3~r'}}}",
            }
            panels.add(panel, line)
    panels.add_rule(1, points["blim"])
    panels.add_rule(2, RISK)
    panels.shapes += _uprights({"FMSY": points["fmsy"]}, scans["f"].max())
    panels.shapes += _uprights(
        {"Fp05": points["fp05"], "Flim": points["flim"]}, scans["f"].max(), "3"
    )
    first, last = result.fbar_ages
    f = {"title": f"F (age {first})" if first == last else f"F (ages {first}-{last})"}
    unit = plain(result.stock.ssb_unit[:40].capitalize())
    # A few replicates can grow without limit, and their band must not flatten the median.
    tops = [
        1.08 * np.minimum(constant[f"{name}_q95"].max(), 3 * constant[f"{name}_q50"].max())
        for name in ("yield", "ssb")
    ]
    axes = [(f, {"title": unit, "range": [0, top]}) for top in tops]
    figure = panels.separate([*axes, (f, {"tickformat": ".0%", "rangemode": "tozero"})])
    legend = {"yref": "container", "y": 1, "yanchor": "top"}
    return figure.update_layout(showlegend=True, legend=legend, margin_t=58)
