import numpy as np
import pytest
from scipy import stats

from engine.comparison.metrics import depletion
from engine.errors import InputError
from engine.experiments.detection import (
    DetectionCase,
    median_recruitment,
    scaled_ranks,
    simulate_ssb,
    spearman_critical,
)
from tests.stocks import simulated_stock
from workspace.experiments.detection import EXPERIMENT


def run(**settings):
    return EXPERIMENT.run(EXPERIMENT.design("quick", settings), jobs=1)["summary"]


@pytest.mark.parametrize("curve", ["beverton_holt", "ricker"])
def test_steepness_is_recruitment_at_a_fifth_of_unfished_ssb(curve):
    assert median_recruitment(curve, 0.7, np.array([0.2, 1])) == pytest.approx([0.7, 1])


def test_the_fast_spearman_test_is_scipys():
    x, y = np.random.default_rng(0).normal(size=(2, 300, 25))
    ours = np.vecdot(scaled_ranks(x), scaled_ranks(x + 2 * y))
    rho, p = np.transpose([stats.spearmanr(a, a + 2 * b) for a, b in zip(x, y, strict=True)])
    assert ours == pytest.approx(rho)
    assert ((ours > spearman_critical(25)) == ((rho > 0) & (p < 0.05))).all()


def test_ssb_keeps_its_range_memory_and_contrast():
    uniform, ar1, stretched = (
        simulate_ssb(
            DetectionCase("ricker", kind, 0.5, 0.1), 0.7, (200, 200), np.random.default_rng(0)
        )
        for kind in ("uniform", "ar1", "stretched")
    )
    for ssb, rho in ((uniform, 0), (ar1, 0.7)):
        assert 0.1 <= ssb.min() < ssb.max() <= 1
        memory = np.corrcoef(ssb[:, 1:].ravel(), ssb[:, :-1].ravel())[0, 1]
        assert memory == pytest.approx(rho, abs=0.05)
    assert [depletion(row) for row in stretched] == pytest.approx([0.1] * 200, rel=0.01)


def test_with_no_relationship_both_tests_keep_their_level_unless_noise_is_autocorrelated():
    flat = {"curves": "beverton_holt", "steepness": 1, "depletion": 0.1, "sigma": 0.5}
    assert run(**flat, replicates=5000).detected.tolist() == pytest.approx([0.025] * 4, abs=0.01)
    assert run(**flat, ssb_series="ar1", rho=0.8).false_alarm[0] > 0.08


def test_the_papers_conclusions_hold():
    cells = run(curves="beverton_holt", replicates=400)
    for factor in ("steepness", "depletion", "sigma"):
        assert cells.groupby(factor).detected.mean().is_monotonic_decreasing
    spread = (cells.q75 - cells.q25).groupby(cells.statistic).mean()
    assert spread["dcca"] > spread["spearman"]


def test_a_cell_does_not_depend_on_the_others():
    alone = run(curves="ricker", ssb_series="ar1", steepness=0.5, depletion=0.5, sigma=0.3)
    among = run(steepness=(0.3, 0.5), depletion=0.5, sigma=(0.1, 0.3))
    assert len(alone.merge(among)) == 2


def test_a_stock_gives_its_own_length_contrast_and_noise():
    stock = simulated_stock(120)
    design = EXPERIMENT.design("quick", stock=stock)
    assert (design.years, design.ssb_series) == (120, ("stretched",))
    assert design.depletion[0] == pytest.approx(depletion(stock.ssb), abs=0.001)
    assert [design.sigma[0], design.rho] == pytest.approx([0.46, 0.5], abs=0.15)
    with pytest.raises(InputError, match="needs SSB"):
        EXPERIMENT.design("quick", stock=stock.replace(ssb=None))


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ({"steepness": "0.1"}, "Steepness"),
        ({"years": 12}, "DCCA window"),
        ({"sigma": np.linspace(0.1, 1, 20).tolist(), "replicates": 20_000}, "the limit is"),
    ],
)
def test_a_bad_design_is_refused_with_the_reason(settings, reason):
    with pytest.raises(InputError, match=reason):
        EXPERIMENT.design("quick", settings)
