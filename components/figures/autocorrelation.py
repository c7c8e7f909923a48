"""Figures of the autocorrelation experiment, after figures 2 to 7 of Johnson et al. (2016)."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from components.figures.style import MUTED, PALETTE, Panels, band, tint
from engine.experiments.autocorrelation.biology import ASSESSED, YEARS
from engine.numbers import fixed, percent

COLOURS = {
    "true": PALETTE[6],
    "zero": PALETTE[1],
    "internal": PALETTE[4],
    "external": PALETTE[0],
    "marginal": PALETTE[2],
}
_SYMBOLS = dict(zip(COLOURS, ("circle", "square", "diamond", "triangle-up", "x"), strict=True))
_BINS = np.linspace(-1, 1, 31)
_DASHED = {"color": MUTED, "width": 1, "dash": "dash"}
Axis = dict[str, Any]


def rho_label(rho: float) -> str:
    """A true autocorrelation as a heading."""
    return f"ρ = {rho:g}".replace("-", "−")


class _Grid(Panels):
    """Panels with a heading over each column and a label beside each row."""

    def __init__(self, columns: Sequence[str], rows: Sequence[str], row_height: int = 118) -> None:
        titles = [*columns, *[""] * len(columns) * (len(rows) - 1)]
        super().__init__(titles, len(columns), row_height if len(rows) > 2 else 180)
        self.labels, self.notes = rows, list[dict[str, Any]]()

    def mark(self, panel: int, x: float) -> None:
        """Put a dashed upright line in a panel."""
        suffix = self._suffix(panel)
        upright = {"xref": f"x{suffix}", "x0": x, "x1": x, "yref": f"y{suffix} domain"}
        self.shapes.append({"type": "line", "line": _DASHED, "y0": 0, "y1": 1, **upright})

    def write(self, panel: int, text: str, right: bool = False, top: bool = True) -> None:
        """Put small print in a corner of a panel."""
        axes = {f"{axis}ref": f"{axis}{self._suffix(panel)} domain" for axis in "xy"}
        across = {"x": int(right), "xanchor": "right" if right else "left"}
        up = {"y": int(top), "yanchor": "top" if top else "bottom"}
        look = {"showarrow": False, "font": {"size": 10}, "align": across["xanchor"]}
        self.notes.append({"text": text, **axes, **across, **up, **look})

    def figure(self, *axes: tuple[Axis, Axis]) -> go.Figure:
        """With one pair of axes for all the columns, or a pair for each."""
        pairs, own = [], len(axes) > 1
        for panel in range(len(self.titles)):
            row, column = divmod(panel, self.across)
            (x, y), lowest = axes[column % len(axes)], row == self.rows - 1
            small, labelled = {"tickfont": {"size": 10}}, own or column == 0
            title = f"<b>{self.labels[row]}</b><br>{y['title']}" if column == 0 else y["title"]
            x = {**x, **small, "title": x["title"] if lowest else None, "showticklabels": lowest}
            y = {**y, **small, "title": title if labelled else None, "showticklabels": labelled}
            pairs.append((x | {"tickangle": 0}, y))
        figure = self.separate(pairs, (0.085 if own else 0.016, 16))
        figure.layout.annotations = [*figure.layout.annotations[: self.across], *self.notes]
        return figure


def _by_estimator_and_rho(table: pd.DataFrame) -> tuple[_Grid, list[pd.DataFrame]]:
    estimators, rhos = table["estimator"].unique(), table["rho"].unique()
    cells = dict(list(table.groupby(["estimator", "rho"])))
    grid = _Grid([rho_label(rho) for rho in rhos], [each.capitalize() for each in estimators])
    return grid, [cells[estimator, rho] for estimator in estimators for rho in rhos]


def _line(rows: pd.DataFrame, column: str, colour: str, shown: str = ".0%") -> dict[str, Any]:
    return {
        "x": rows["year"],
        "y": rows[column],
        "mode": "lines",
        "line": {"color": colour, "width": 1.4},
        "hovertemplate": f"Year %{{x}}: %{{y:{shown}}}<extra></extra>",
    }


def _years(first: int) -> Axis:
    return {"title": "Year", "range": [first, YEARS], "tickvals": [20, 40, 60, ASSESSED]}


def cost_figure(summary: pd.DataFrame) -> go.Figure:
    """Coverage and error of the forecast against the true rho, a line an estimator."""
    panels = Panels(["Coverage of the 50% interval", "Error of the forecast"], row_height=290)
    for estimator, rows in summary.groupby("estimator", sort=False):
        name, colour = str(estimator).capitalize(), COLOURS[str(estimator)]
        for panel, column in enumerate(("coverage50", "aare_forecast")):
            error = {"array": rows[f"{column}_se"], "color": tint(colour, 0.45), "width": 0}
            trace = {
                "x": rows["rho"],
                "y": rows[column],
                "error_y": error,
                "name": name,
                "legendgroup": name,
                "showlegend": panel == 0,
                "mode": "lines+markers",
                "line": {"color": colour, "width": 2.6 if estimator == "zero" else 1.5},
                "marker": {"symbol": _SYMBOLS[str(estimator)], "size": 8},
                "hovertemplate": f"{name} at ρ = %{{x}}: %{{y:.1%}}<extra></extra>",
            }
            panels.add(panel, trace)
    panels.add_rule(0, 0.5)
    x = {"title": "True autocorrelation", "tickvals": summary["rho"].unique()}
    share = {"tickformat": ".0%", "rangemode": "tozero"}
    titles = ("Forecast years inside", "Mean absolute error of SSB")
    figure = panels.separate([(x, {"title": title, **share}) for title in titles], (0.09, 0))
    return figure.update_layout(showlegend=True, legend={"y": 1.1})


def estimates_figure(replicates: pd.DataFrame, by: str) -> go.Figure:
    """Histograms of the estimates of rho, with a row for each `estimator` or `first_data_year`."""
    levels, rhos = replicates[by].unique(), replicates["rho"].unique()
    labels = [level.capitalize() if by == "estimator" else f"From year {level}" for level in levels]
    grid, tallest = _Grid([rho_label(rho) for rho in rhos], labels, 135), 1
    cells = dict(list(replicates.groupby([by, "rho"])))
    for panel, (level, rho) in enumerate((level, rho) for level in levels for rho in rhos):
        rows = cells[level, rho]
        estimates = rows["rho_estimate"].dropna()
        counts = np.histogram(estimates, _BINS)[0]
        tallest = max(tallest, counts.max())
        bars = {
            "type": "bar",
            "x": (_BINS[1:] + _BINS[:-1]) / 2,
            "y": counts,
            "width": _BINS[1] - _BINS[0],
            "marker": {"color": COLOURS[rows["estimator"].iloc[0]], "line": {"width": 0}},
            "hovertemplate": "%{y} near %{x:.2f}<extra></extra>",
        }
        grid.add(panel, bars)
        grid.mark(panel, rho)
        grid.write(
            panel, f"n = {len(estimates)}<br>mean {fixed(estimates.mean())}", right=rho < -0.4
        )
    x = {"title": "Estimate of ρ", "range": [-1, 1], "tickvals": [-0.5, 0, 0.5]}
    return grid.figure((x, {"title": "Replicates", "range": [0, 1.3 * tallest]}))


def example_figure(example: pd.DataFrame) -> go.Figure:
    """One replicate's true SSB, and the 95% interval of each fit to it."""
    grid, cells = _by_estimator_and_rho(example)
    for panel, rows in enumerate(cells):
        shade = tint(COLOURS[rows["estimator"].iloc[0]], 0.45)
        grid.add(panel, band(rows["year"], rows["q025"], rows["q975"], shade))
        grid.add(panel, _line(rows, "true_ssb", MUTED, ".3s"))
        grid.mark(panel, ASSESSED)
        if rows["ssb"].isna().all():
            grid.write(panel, "Did not converge")
    top = 1.04 * example[["q975", "true_ssb"]].max(axis=None)
    return grid.figure((_years(1), {"title": "SSB (t)", "range": [0, top]}))


def _draw_error(grid: _Grid, panel: int, years: pd.DataFrame, cell: Any) -> None:
    rows, colour = years[years["year"] >= years["first_data_year"]], COLOURS[cell.estimator]
    for low, high, opacity in (("low", "high", 0.18), ("q25", "q75", 0.42)):
        edges = rows[f"error_{low}"], rows[f"error_{high}"]
        grid.add(panel, band(rows["year"], *edges, tint(colour, opacity)))
    grid.add(panel, _line(rows, "error_q50", colour, "+.1%"))
    grid.add_rule(panel, 0)
    grid.mark(panel, ASSESSED)
    grid.write(panel, f"n = {cell.converged}")
    grid.write(panel, fixed(cell.aare_data), top=False)
    grid.write(panel, fixed(cell.aare_forecast), right=True, top=False)


def _error_axes(years: pd.DataFrame) -> tuple[Axis, Axis]:
    first = years["first_data_year"].min()
    shown = years.loc[years["year"] >= first, ["error_low", "error_high"]]
    low, high = shown.abs().fillna(0.1).max().clip(0.05, 1)
    # The room below is for the small print.
    reach = [-low - 0.15 * (low + high), high]
    return _years(first), {"title": "Error", "tickformat": ".0%", "range": reach}


def _draw_coverage(grid: _Grid, panel: int, years: pd.DataFrame) -> None:
    rows, colour = years[years["year"] > ASSESSED], COLOURS[years["estimator"].iloc[0]]
    for level, symbol in ((50, "circle"), (75, "circle-open")):
        dots = {"mode": "markers", "marker": {"color": colour, "size": 5, "symbol": symbol}}
        grid.add(panel, _line(rows, f"coverage{level}", colour) | dots)
        grid.add_rule(panel, level / 100)
    grid.write(panel, f"n = {rows['converged'].iloc[0]}", top=False)


_COVERAGE_AXES: tuple[Axis, Axis] = (
    {"title": "Year", "range": [ASSESSED, YEARS + 1], "tickvals": [85, 90, 95]},
    {"title": "Inside", "tickformat": ".0%", "range": [-0.04, 1.04], "tickvals": [0.25, 0.5, 0.75]},
)


def error_figure(years: pd.DataFrame, summary: pd.DataFrame) -> go.Figure:
    """The relative error of SSB by year: its median, quartiles and whiskers."""
    grid, cells = _by_estimator_and_rho(years)
    scores = {(cell.estimator, cell.rho): cell for cell in summary.itertuples()}
    for panel, rows in enumerate(cells):
        _draw_error(grid, panel, rows, scores[rows["estimator"].iloc[0], rows["rho"].iloc[0]])
    return grid.figure(_error_axes(years))


def coverage_figure(years: pd.DataFrame) -> go.Figure:
    """The share of 50% and of 75% intervals that hold the true SSB, in each forecast year."""
    grid, cells = _by_estimator_and_rho(years)
    for panel, rows in enumerate(cells):
        _draw_coverage(grid, panel, rows)
    return grid.figure(_COVERAGE_AXES)


def less_informative_figure(years: pd.DataFrame, summary: pd.DataFrame) -> go.Figure:
    """Error beside coverage, a row an estimator, with the mean error of steepness."""
    labels = [estimator.capitalize() for estimator in summary["estimator"]]
    grid = _Grid(["Relative error of SSB", "Coverage of the forecast"], labels)
    for row, cell in enumerate(summary.itertuples()):
        own = years[years["estimator"] == cell.estimator]
        _draw_error(grid, 2 * row, own, cell)
        error = percent(summary["steepness_error"].iloc[row], signed=True)
        grid.write(2 * row, f"steepness {error}", right=True)
        _draw_coverage(grid, 2 * row + 1, own)
    return grid.figure(_error_axes(years), _COVERAGE_AXES)
