"""The advice under each recruitment assumption, and how much of it is assumed."""

from typing import Any

import plotly.graph_objects as go

from components.figures.projection import label_of
from components.figures.style import METHOD_COLOURS, MUTED, Panels, tint, titled
from engine.forecast import OK
from engine.projection.plausibility import flagged, for_axes
from workspace.analyses.advice_sheet import METHODS, AdviceSheet

CAPTION = "Grey is from assessed year classes, and colour from those that are assumed."


def methods_figure(sheet: AdviceSheet) -> go.Figure:
    """The first option's catch, and the SSB that it leaves, as a bar for each method."""
    terms, table = sheet.terms, sheet.tables[METHODS]
    rows, year, stock = table[table["status"] == OK], terms.advice_year, terms.stock
    names = list(map(label_of, rows["method"], flagged(rows)))
    centre = "Median" if terms.settings.centre == "median" else "Deterministic"
    panels = Panels([f"Catch in {year}", f"SSB in {year + 1}"], 2, 50 + 30 * len(rows))
    axes: list[tuple[dict[str, Any], dict[str, Any]]] = []
    quantities = {"catch": ("catch", stock.unit_of_catch), "ssb_next": ("SSB", stock.ssb_unit)}
    for panel, (column, (name, unit)) in enumerate(quantities.items()):
        assumed = rows[column] * rows[f"{column}_assumed"].fillna(0)
        parts = {
            "Assessed": (rows[column] - assumed, tint(MUTED, 0.45)),
            "Assumed": (assumed, [METHOD_COLOURS[key] for key in rows["method"]]),
        }
        for part, (values, colour) in parts.items():
            bar = {
                "type": "bar",
                "orientation": "h",
                "y": names,
                "x": values.tolist(),
                "name": part,
            }
            panels.add(panel, bar | {"marker": {"color": colour}, "hovertemplate": "%{x:,.4~r}"})
        reach = 1.05 * (for_axes(rows)[column].max() or 1)
        across = {"title": titled(f"{centre} {name}", unit), "range": [0, reach], "showgrid": True}
        down = {"autorange": "reversed", "showticklabels": not panel, "ticklabelstandoff": 8}
        axes.append((across, down | {"showgrid": False}))
    return panels.separate(axes, gaps=(0.04, 92)).update_layout(barmode="stack", bargap=0.35)
