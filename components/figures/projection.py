"""Figures of a projection. Each overlays the methods, in their own colours."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from components.figures.style import METHOD_COLOURS, MUTED, Panels, band, tint, titled
from engine.forecasters.registry import METHODS
from engine.projection.basis import Basis
from engine.projection.constant_f import threshold_of
from engine.projection.findings import f_name
from engine.projection.plausibility import flagged, for_axes
from engine.projection.references import Point

Trace = dict[str, Any]
YEARS_OF_HISTORY = 20
# Beyond this many methods, overlapping bands hide each other and only the first is drawn.
MAX_BANDS = 4
TITLES = {"recruitment": "Recruitment", "ssb": "SSB", "catch": "Catch", "f": "Fishing mortality"}
_YEARS = {"tickformat": "d", "minallowed": 0}
_RISK = {"tickformat": ".0%", "rangemode": "tozero"}
# Lines differ in more than colour.
_DASHES = ("solid", "8px,3px", "2px,2px", "8px,3px,2px,3px")


def label_of(key: str, is_flagged: bool) -> str:
    """A method's name, as it stands beside its numbers."""
    return f"{METHODS[key].label} (flagged)" if is_flagged else METHODS[key].label


def _by_method(table: pd.DataFrame) -> Iterator[tuple[int, str, pd.DataFrame]]:
    for index, (key, rows) in enumerate(table.groupby("method", sort=False)):
        yield index, str(key), rows


def _line(index: int, key: str, x: Any, y: Any, legend: bool, spelled: str = ",.3~r") -> Trace:
    return {
        "x": np.asarray(x),
        "y": np.asarray(y),
        "mode": "lines" if len(x) > 1 else "markers",
        "name": METHODS[key].label,
        "legendgroup": key,
        "showlegend": legend,
        "line": {"color": METHOD_COLOURS[key], "width": 2, "dash": _DASHES[index % len(_DASHES)]},
        "hovertemplate": f"%{{x:.4~g}}: %{{y:{spelled}}}",
    }


def _bands(table: pd.DataFrame, x: str, prefix: str = "") -> list[Trace]:
    count = table["method"].nunique()
    intervals = [("q05", "q95"), ("q25", "q75")][: 2 if count == 1 else 1]
    return [
        band(
            rows[x],
            rows[prefix + low],
            rows[prefix + high],
            tint(METHOD_COLOURS[key], 0.13),
            legendgroup=key,
        )
        for index, key, rows in _by_method(table)
        if index == 0 or count <= MAX_BANDS
        for low, high in intervals
    ]


def _finished(
    panels: Panels, axes: Sequence[tuple[Trace, Trace]], table: pd.DataFrame, others: int = 0
) -> go.Figure:
    """The figure, with a legend of the table's methods and `others` above the panels' titles."""
    room = 22 * -(-(table["method"].nunique() + others) // 5)
    panels.height += room
    legend = {"yref": "container", "y": 1, "yanchor": "top"}
    figure = panels.separate(axes, gaps=(0.085, 76))
    for key in table.loc[flagged(table), "method"].unique():
        figure.update_traces(name=label_of(key, True), selector={"name": label_of(key, False)})
    return figure.update_layout(showlegend=True, legend=legend, margin_t=36 + room)


def _mark(panels: Panels, panel: int, points: Sequence[Point]) -> None:
    """Dotted lines, named below the first and above the second so that close ones stay legible."""
    for point, side in zip(points, ("top", "bottom"), strict=False):
        panels.add_rule(panel, point.value)
        label = {"text": point.name, "textposition": "start", "font": {"size": 11, "color": MUTED}}
        panels.shapes[-1]["label"] = label | {"yanchor": side}


def _unit(basis: Basis, quantity: str) -> str:
    units = {
        "recruitment": basis.stock.recruitment_unit,
        "catch": basis.stock.unit_of_catch,
        "f": f_name(basis),
    }
    return titled(
        "F" if quantity == "f" else TITLES[quantity], units.get(quantity, basis.stock.ssb_unit)
    )


def _from_zero(basis: Basis, quantity: str, highest: float) -> Trace:
    return {"title": _unit(basis, quantity), "range": [0, 1.06 * (highest or 1)]}


def outlook_figure(
    basis: Basis, table: pd.DataFrame, history: pd.DataFrame, log: bool
) -> go.Figure:
    """Recruitment, SSB, catch and F: the assessment, then each method's median and 90% band."""
    panels, axes = Panels(list(TITLES.values()), 2, 235), []
    recent = history[history["year"] >= basis.first_year - YEARS_OF_HISTORY]
    for panel, quantity in enumerate(TITLES):
        rows, past = (each[each["quantity"] == quantity] for each in (table, recent))
        assessed = {
            "x": past["year"],
            "y": past["value"],
            "name": "Assessment",
            "showlegend": panel == 0,
        }
        style = {
            "mode": "lines+markers",
            "line": {"color": MUTED, "width": 1.5},
            "marker": {"size": 4},
        }
        panels.add(
            panel, *_bands(rows, "year"), assessed | style | {"hovertemplate": "%{x}: %{y:,.3~r}"}
        )
        for index, key, own in _by_method(rows):
            panels.add(panel, _line(index, key, own["year"], own["q50"], panel == 0))
        asked = rows.dropna(subset="asked").drop_duplicates("year")
        if len(asked):
            marker = {"symbol": "circle-open", "color": MUTED, "size": 8}
            panels.add(
                panel,
                {
                    "x": asked["year"],
                    "y": asked["asked"],
                    "name": "Catch asked",
                    "mode": "markers",
                    "marker": marker,
                },
            )
        y_axis: Trace = {"title": _unit(basis, quantity), "rangemode": "tozero"}
        rows = for_axes(rows)
        if log and quantity != "f":
            # A collapsed path would otherwise stretch the axis over dozens of decades.
            top = np.nanmax([1e-9, *past["value"], *rows["q95"]])
            low = np.nanmin([top, *past["value"], *rows["q05"]])
            y_axis |= {"type": "log", "range": np.log10([0.7 * max(low, top / 1e4), 1.2 * top])}
        else:
            # One method's long tail may not flatten everything else.
            floor = basis.references.bpa.value if quantity == "ssb" else 0
            seen = np.nanmax([floor, *past["value"], *rows["q50"], *asked["asked"]])
            y_axis["range"] = [0, 1.06 * (np.clip(rows["q95"].max(), seen, 2 * seen) or 1)]
        axes.append((_YEARS, y_axis))
    _mark(panels, 1, basis.references.limits)
    return _finished(panels, axes, table, others=1)


def risk_figure(basis: Basis, risks: pd.DataFrame) -> go.Figure:
    """The probability of SSB below Blim and below Bpa, year by year."""
    limits = basis.references.limits
    panels = Panels([f"Below {point.name}" for point in limits], 2, 190)
    for panel, point in enumerate(limits):
        for index, key, rows in _by_method(risks[risks["threshold"] == point.name.lower()]):
            panels.add(
                panel, _line(index, key, rows["year"], rows["probability"], panel == 0, ".1%")
            )
    panels.add_rule(0, basis.settings.risk)
    top = 1.05 * max(risks["probability"].max(), 2 * basis.settings.risk)
    y_axis = {**_RISK, "title": "Probability", "range": [-0.02 * top, top]}
    x_axis = {**_YEARS, "dtick": max(1, len(basis.years) // 8)}
    return _finished(panels, [(x_axis, y_axis)] * 2, risks)


def profile_figure(basis: Basis, profile: pd.DataFrame) -> go.Figure:
    """Risk and SSB in the target year, against a constant F."""
    threshold = threshold_of(basis)
    year, column = basis.target_year, f"p_below_{threshold.name.lower()}"
    panels = Panels([f"Risk of SSB below {threshold.name} in {year}", f"SSB in {year}"], 2, 290)
    panels.add(1, *_bands(profile, "f", "ssb_"))
    for index, key, rows in _by_method(profile):
        panels.add(0, _line(index, key, rows["f"], rows[column], True, ".1%"))
        panels.add(1, _line(index, key, rows["f"], rows["ssb_q50"], False))
    panels.add_rule(0, basis.settings.risk)
    _mark(panels, 1, basis.references.limits)
    x_axis = {"title": _unit(basis, "f")}
    low = min(threshold.value / 4, for_axes(profile)["ssb_q50"].max())
    span = np.log10([low, max(1.2 * for_axes(profile)["ssb_q95"].max(), 2 * threshold.value)])
    axes: list[tuple[Trace, Trace]] = [
        (x_axis, {**_RISK, "title": "Probability", "range": [-0.02, 1.02]}),
        (x_axis, {"title": _unit(basis, "ssb"), "type": "log", "range": span}),
    ]
    return _finished(panels, axes, profile)


def deterministic_figure(basis: Basis, table: pd.DataFrame) -> go.Figure:
    """The median of the paths as a line, and the path with no noise as dots."""
    quantities = ("recruitment", "ssb")
    panels = Panels([TITLES[each] for each in quantities], 2, 290)
    for panel, quantity in enumerate(quantities):
        for _, key, rows in _by_method(table[table["quantity"] == quantity]):
            dots = _line(0, key, rows["year"], rows["deterministic"], False)
            dots |= {"mode": "markers", "marker": {"symbol": "circle-open", "size": 7}}
            panels.add(panel, _line(0, key, rows["year"], rows["median"], panel == 0), dots)
    highest = for_axes(table).groupby("quantity")[["median", "deterministic"]].max().max(axis=1)
    axes = [(_YEARS, _from_zero(basis, each, highest[each])) for each in quantities]
    return _finished(panels, axes, table)
