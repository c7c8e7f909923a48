"""Fan charts: forecasts of the future, and past forecasts over what happened."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from components.figures.stock import observed_trace, unused_trace
from components.figures.style import (
    METHOD_COLOURS,
    Panels,
    band,
    recruitment_axis,
    tint,
    year_title,
)
from engine.forecast import INTERVALS
from engine.forecasters.registry import METHODS
from engine.stock import Stock

# No method's 95% band may squash the data to less than this share of a linear axis.
_DATA_SHARE = 0.4
_HOVER = "%{x}: median %{y:,.3~r}<br>95%: %{customdata[0]:,.3~r} to %{customdata[1]:,.3~r}"


def fan_figure(stock: Stock, table: pd.DataFrame, log: bool, since: int | None = None) -> go.Figure:
    """A panel a method on shared axes: recruitment, with the median and 50, 80 and 95% bands.

    `table` has a row per method and year with the quantiles. `since` is the first year shown.
    """
    methods = table["method"].unique().tolist()
    across = 2 if len(methods) == 4 else 3
    panels = Panels(
        [METHODS[key].label for key in methods], across, 340 if len(methods) < 3 else 250
    )
    for panel, key in enumerate(methods):
        rows = table[table["method"] == key].dropna(subset="q50").sort_values("year")
        panels.add(
            panel, *_fan(rows, METHOD_COLOURS[key]), observed_trace(stock), unused_trace(stock)
        )

    first = stock.years[stock.usable][0] if since is None else since
    last = max(table["year"].max(), stock.years[stock.usable][-1])
    y_axis = recruitment_axis(stock, log)
    if not log:
        seen = max(
            stock.recruitment[stock.usable & (stock.years >= first)].max(), table["q75"].max()
        )
        y_axis["range"] = [0, 1.05 * np.clip(table["q975"].max(), seen, seen / _DATA_SHARE)]
    x_axis = {"title": year_title(stock), "range": [first - 1, last + 1], "tickformat": "d"}
    return panels.shared(x_axis, y_axis)


def _fan(rows: pd.DataFrame, colour: str) -> list[dict[str, Any]]:
    traces = []
    # A band is never drawn across a year that has no forecast.
    for _, run in rows.groupby((rows["year"].diff() > 1).cumsum()):
        # A lone year is given some width, or its band would be invisible.
        wide = run if len(run) > 1 else pd.concat([run, run]).assign(year=_around(run["year"]))
        traces += [
            band(wide["year"], wide[low], wide[high], tint(colour, 0.17))
            for low, high in INTERVALS.values()
        ]
        median = {"x": run["year"], "y": run["q50"], "customdata": run[["q025", "q975"]]}
        style = {
            "mode": "lines" if len(run) > 1 else "markers",
            "line": {"color": colour, "width": 2},
        }
        traces.append({**median, **style, "hovertemplate": f"{_HOVER}<extra></extra>"})
    return traces


def _around(year: pd.Series) -> list[float]:
    return [year.iloc[0] - 0.45, year.iloc[0] + 0.45]
