from dataclasses import replace

import numpy as np
import pytest
from plotly.io.json import to_json_plotly

from components.arma_details import arma_details
from components.figures.arma import diagnostics_figure, sample_paths_figure
from engine.forecast import Simulation
from engine.forecasters.arma_report import arma_report
from engine.models.whiteness import Correlogram
from tests.stocks import simulated_stock


@pytest.fixture(scope="module")
def report():
    return arma_report(simulated_stock(60), Simulation())


def text_of(report):
    return to_json_plotly(arma_details(report))


def test_the_grid_has_ar_orders_down_and_ma_orders_across_with_the_choice_starred(report):
    grid = arma_details(report)[0].children[0].children[1].children.data
    assert grid["head"] == ["Order", "MA 0", "MA 1", "MA 2", "MA 3"]
    for fit in report.table.itertuples():
        star = "★ " if fit.Index == 0 else ""
        expected = f"{star}{fit.aicc:.1f}" if fit.status == "ok" else "–"
        assert grid["body"][fit.p][1 + fit.q] == expected


def test_the_caption_says_whether_memory_is_left(report):
    assert "finds no autocorrelation" in text_of(report)
    wandering = Correlogram.of(np.cumsum(report.innovations))
    assert "finds autocorrelation" in text_of(replace(report, innovation_memory=wandering))
    one_lag = replace(report.innovation_memory, acf=report.innovation_memory.acf[:1])
    assert "too short to test" in text_of(replace(report, innovation_memory=one_lag))


def test_each_panel_draws_its_own_diagnostic(report):
    figure = diagnostics_figure(report)
    on_top = {trace.yaxis: trace.y for trace in figure.data if trace.hoverinfo != "skip"}
    expected = [
        report.innovations,
        report.innovation_memory.acf,
        report.innovation_memory.pacf,
        report.histogram["count"],
        report.quantiles["observed"],
        report.periodogram["share"],
    ]
    for drawn, values in zip(on_top.values(), expected, strict=True):
        assert np.array_equal(drawn, values)


def test_sample_paths_start_where_the_residuals_end_and_are_labelled_simulated(report):
    observed, *paths = sample_paths_figure(report).data
    assert [(path.name[:9], path.x[0]) for path in paths] == [("Simulated", observed.x[-1] + 1)] * 3
