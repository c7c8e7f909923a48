import pytest

from components.query import Query
from engine.errors import FitError
from engine.experiments.autocorrelation.estimators import Estimators
from pages.experiments.autocorrelation import EXPERIMENT, content
from pages.experiments.contract import FinishedExperiment
from pages.page import View

TITLES = {
    "estimates": "Estimates of ρ",
    "coverage": "Coverage of the forecast by year",
    "error": "Relative error of SSB by year",
    "example": "SSB in one replicate",
    "shorter_series": "External estimates of ρ from shorter series",
    "less_informative": "With less information",
}


def outcome(**settings):
    design = EXPERIMENT.design("quick", {"rhos": "0,0.75", "later_starts": 56, **settings})
    return FinishedExperiment(design, EXPERIMENT.run(design, jobs=1, use_cache=False), "Run")


def test_the_finding_compares_ignoring_rho_with_estimating_it_where_it_is_strongest():
    result = outcome(replicates=2, estimators="external,zero", less_informative=False)
    zero, external = result.tables["summary"].query("rho == 0.75")["coverage50"]
    assert content(View(Query({})), result).finding == (
        f"At ρ = 0.75, a 50% forecast interval holds the true SSB {zero:.0%} of the time if ρ is "
        f"ignored, against {external:.0%} with the external estimator."
    )


@pytest.mark.parametrize("converging", [True, False])
def test_every_figure_is_drawn_and_failures_are_counted(monkeypatch, converging):
    def fail(*_arguments):
        raise FitError("the Hessian is not positive definite")

    if not converging:
        monkeypatch.setattr(Estimators, "by", fail)
    result = outcome(replicates=1, estimators="external")
    for key, title in TITLES.items():
        page = content(View(Query({"show_figure": key})), result)
        assert f"Save {title}" in str(page.body)
    assert f"{5 * converging} of 5 assessments converged" in page.detail
    failure = "External, ρ = 0.75, data from year 56: 1 of 1, because the Hessian"
    assert (failure in str(page.body)) is not converging
