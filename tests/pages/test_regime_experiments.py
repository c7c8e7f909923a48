import pytest

from components.query import Query
from pages.experiments import detection, regimes
from pages.experiments.contract import FinishedExperiment
from pages.page import View
from tests.stocks import simulated_stock


def finding(presentation, settings, stock=None, **shown):
    experiment = presentation.experiment
    design = experiment.design("quick", settings, stock)
    outcome = FinishedExperiment(
        design, experiment.run(design, jobs=1), "Run", stock.name if stock else ""
    )
    content = presentation.content(View(Query(shown)), outcome)
    return f"{content.finding} {content.detail}", outcome.tables["summary"]


def test_the_detection_finding_gives_the_easiest_and_hardest_cells_on_show():
    settings = {"steepness": "0.3,0.9", "depletion": 0.1, "sigma": "0.1,0.9", "replicates": 50}
    text, summary = finding(detection.PRESENTATION, settings, show_curve="ricker")
    cells = summary.query("curve == 'ricker' & ssb_series == 'uniform' & statistic == 'spearman'")
    assert "Ricker relationship in 100% of series at steepness 0.3, sigma 0.1" in text
    assert f"in {cells.detected.min():.0%} at steepness 0.9, sigma 0.9" in text


@pytest.mark.parametrize(
    ("presentation", "settings"),
    [
        (detection.PRESENTATION, {"replicates": 20, "steepness": 0.5}),
        (regimes.PRESENTATION, {"replicates": 10, "sizes": 0.1}),
    ],
)
def test_a_design_of_one_cell_from_a_stock_names_the_stock(presentation, settings):
    text, _ = finding(presentation, settings, simulated_stock())
    assert "set from Simulated test stock" in text


def test_no_detector_is_recommended_for_a_shift_that_none_can_find():
    text, _ = finding(regimes.PRESENTATION, {"replicates": 20, "sizes": 0.1, "rho": 0.5})
    assert "no detector can be trusted" in text
