from dataclasses import replace

import numpy as np
import pytest

from benchmarks.known_truth import Truth
from components.figures.projection import outlook_figure
from components.listings import Listing
from components.listings.projection import labelled, solved_finding
from components.report.document import Callout
from engine.covariates.covariate import Covariate
from engine.forecasters.contract import Model
from engine.forecasters.registry import METHODS
from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.projection.findings import ALL_FLAGGED
from engine.projection.plausibility import flag, flagged, highest_ssb
from engine.projection.settings import ProjectionSettings
from engine.projection.tables import history_table
from tests.age_structured import exact, example, projector, without_density_dependence
from tests.reports import composed
from workspace.analyses import projection

CURVES = ["beverton_holt", "beverton_holt_ar", "ricker_ar", "curve_bootstrap", "curve_arma"]


def flag_of(fitted):
    return flag(fitted.basis, fitted, fitted.planned)


def run(*methods):
    settings = ProjectionSettings(draws=100, years=25, harvest="f:0.02")
    return projection.run(without_density_dependence(), settings, methods)


def first_year(model, ssb):
    return np.median(model.start(100, np.random.default_rng(0))(np.full(100, ssb)))


@pytest.mark.parametrize("key", [*CURVES, "ricker_covariate"])
def test_a_curve_on_its_bound_is_flagged_and_stops_rising_at_the_highest_ssb(key):
    stock = without_density_dependence()
    values = np.random.default_rng(0).normal(size=len(stock.years))
    stock = stock.replace(covariates=(Covariate(name="Noise", years=stock.years, values=values),))
    model = METHODS[key].fitted(History.of(stock), MethodSettings())
    half, highest, beyond = (first_year(model, each * stock.ssb.max()) for each in (0.5, 1, 50))
    assert highest - half == pytest.approx(np.log(2))
    assert beyond == highest
    assert flag_of(projector(stock, key)).startswith("On a bound: no density dependence")


@pytest.mark.parametrize("key", CURVES)
def test_a_curve_within_its_bounds_is_neither_flagged_nor_capped(key):
    fitted = projector(example(), key)
    highest, beyond = (first_year(fitted.forecaster.model, n * example().ssb.max()) for n in (1, 3))
    assert flag_of(fitted) == ""
    assert beyond != highest


def test_ssb_that_feeds_on_itself_is_flagged():
    assert "Median SSB reaches" in flag_of(projector(method=exact(lambda ssb: 3 * ssb), years=25))


def test_a_mean_that_a_few_paths_carry_away_is_flagged():
    usual = np.log(example().recruitment.mean())
    model = Model(lambda draws, _rng: lambda _ssb: usual + 8 * (np.arange(draws) == 0))
    method = replace(METHODS["mean"], key="spiked", fit=lambda *_: model)
    assert flag_of(projector(method=method)).startswith("Mean SSB reaches")


def test_the_recovery_of_a_stock_that_was_always_overfished_is_not_flagged():
    stock, _ = Truth(0.4, first_f=1, last_f=1).stock(0)
    fitted = projector(stock, "mean", harvest="f:0", years=20)
    assert np.median(fitted.planned.paths["ssb"][-1]) > 4 * highest_ssb(fitted.basis)
    assert flag_of(fitted) == ""


def test_flagged_methods_keep_their_rows_but_set_no_headline_and_no_axis():
    alone, beside = run("mean", "geomean10"), run("mean", "geomean10", "beverton_holt", "ricker_ar")
    left_out = " That leaves out 2 flagged methods."
    assert beside.findings[0] == alone.findings[0] + left_out
    solved = [solved_finding(r.basis, r.tables["f_at_risk"], "it")[0] for r in (alone, beside)]
    assert solved[1] == solved[0] + left_out
    assert sum(" is flagged. " in each for each in beside.cautions) == 2
    for table in beside.tables.values():
        assert set(table.loc[flagged(table), "method"]) == {"beverton_holt", "ricker_ar"}
    assert "Beverton-Holt (flagged)" in set(labelled(beside.tables["risk"])["label"])
    without, with_flagged = (
        outlook_figure(each.basis, each.tables["projection"], history_table(each.basis), False)
        for each in (alone, beside)
    )
    assert with_flagged.layout.yaxis2.range == without.layout.yaxis2.range
    assert any(trace.name == "Beverton-Holt (flagged)" for trace in with_flagged.data)


def test_a_report_says_beside_its_numbers_that_the_method_it_carries_is_flagged():
    choices = {"use": "beverton_holt", "compare": "mean", "uncertainty": "none"}
    summary = composed(without_density_dependence(), **choices).sections[0]
    callouts = [str(block) for block in summary.blocks if isinstance(block, Callout)]
    assert ["projection is flagged. On a bound" in each for each in callouts] == [True, True]
    assert "With Beverton-Holt, which is flagged, it is" in str(summary.blocks)
    (compared,) = (block for block in summary.blocks if isinstance(block, Listing))
    assert compared.rows["flagged"].tolist() == ["Flagged", "", ""]


def test_when_every_method_is_flagged_the_headline_says_so():
    result = run("beverton_holt", "ricker_ar")
    assert result.findings[0] == ALL_FLAGGED
    assert solved_finding(result.basis, result.tables["f_at_risk"], "it")[0] == ALL_FLAGGED


def test_a_table_stored_without_flags_has_none():
    assert not flagged(run("beverton_holt").tables["risk"].drop(columns="flag")).any()
