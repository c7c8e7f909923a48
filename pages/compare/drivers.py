"""Compare: what drives the stocks, and how many have shifted (Sellinger's chapter 1)."""

from typing import Any

import pandas as pd

from components.blocks import figure_card
from components.figures.comparison import areas_figure, contrast_figure, correlations_figure
from components.tables import Column, csv_link, table_card
from engine.comparison.tallies import area_table
from engine.comparison.terms import GROUPINGS
from engine.numbers import counted, fixed, percent
from engine.regimes.registry import DETECTORS
from pages.compare.position import LINKED
from pages.page import Content, View
from workspace.runs import compare, store

_DRIVER_COLUMNS = [
    Column("label", "Driver"),
    Column("dome", "Dome-shaped", str),
    Column("monotonic", "Monotonic", str),
    Column("stocks", "Stocks", str),
    Column("share", "Share", percent),
    Column("with_shift", "With a PELT shift", str),
    Column("median_depletion", "Median depletion", fixed),
    Column("median_sigma", "Median σ", fixed),
]
_DETECTOR_COLUMNS = [
    Column("label", "Detector"),
    Column("stocks", "Stocks tested", str),
    Column("with_shift", "With a shift", str),
    Column("share", "Share", percent),
    Column("mean_shifts", "Shifts a stock", fixed),
]


def content(view: View, run: store.Run, stocks: pd.DataFrame) -> Content:
    result = compare.result_of(run)
    drivers, detectors = result.tables["drivers"], result.tables["detectors"]
    labels = [
        DETECTORS[k].label if k in DETECTORS else "Two or more agree" for k in detectors.detector
    ]
    shifts = table_card(
        "Shifts by detector",
        detectors.assign(label=labels),
        _DETECTOR_COLUMNS,
        "The hidden Markov model needs SSB, and a Gaussian one stands in where there is none. "
        "Autocorrelation alone makes every detector report some shifts; the Regimes page tests a "
        "stock's against that.",
        run.title,
    )
    body = [_areas(view, run, stocks), shifts]
    if drivers["stocks"].any():
        body = [*_classified(view, run, stocks, drivers), *body]
    return Content(run.title, *result.findings, body)


def grouping(view: View, stocks: pd.DataFrame) -> tuple[str, list[Any]]:
    """Region or FAO area, with a control if the stocks have both."""
    stated = {key: title for key, title in GROUPINGS.items() if (stocks[key] != "").any()}
    usual = next(iter(stated), "region")
    control = [view.controls.segments("by", "Group by", stated, usual)] if len(stated) > 1 else []
    return view.query.choice("by", stated, usual), control


def _classified(
    view: View, run: store.Run, stocks: pd.DataFrame, drivers: pd.DataFrame
) -> list[Any]:
    untested = len(stocks) - drivers["stocks"].sum()
    caption = "In an edge case recruitment may be driving SSB. A dome is never an edge case."
    if untested:
        caption += f" {counted(untested, 'stock')} could not be tested, for want of varying SSB."
    labelled = drivers.assign(label=drivers["driver"].str.capitalize())
    return [
        figure_card(
            "Contrast and noise by driver",
            contrast_figure(stocks, view.stock_id),
            "A relationship is easier to detect with a low depletion ratio and a low σ. Boxes "
            f"show the median and quartiles, and the diamond is the chosen stock. {LINKED}",
            run.title,
        ),
        table_card("Drivers by shape", labelled, _DRIVER_COLUMNS, caption, run.title),
        figure_card(
            "DCCA against Spearman",
            correlations_figure(stocks, view.stock_id),
            f"The two agree on the dotted line. DCCA needs 16 consecutive years. {LINKED}",
            run.title,
            help_text="DCCA is the correlation of log recruitment and log SSB once local trends "
            "are removed. Spearman's leaves out the far side of a dome, and DCCA does not.",
        ),
    ]


def _areas(view: View, run: store.Run, stocks: pd.DataFrame) -> Any:
    by, control = grouping(view, stocks)
    areas = area_table(stocks, by)
    return figure_card(
        "Stocks by area",
        areas_figure(areas, by),
        "A stock's region and FAO area are as they stand in the library.",
        run.title,
        actions=[*control, csv_link(areas, run.title, by)],
    )
