import numpy as np
import pytest
from scipy import integrate, stats

from engine.experiments.autocorrelation import biology
from engine.experiments.autocorrelation.dynamics import catch_at_age, project
from engine.experiments.autocorrelation.simulation import OperatingModel, ar1_deviations, simulate

SELECTED = biology.selectivity(biology.FISHERY)


def fished(f, years=600, steepness=0.65):
    stock = project(0, steepness, np.zeros(years), SELECTED, np.full(years, f))
    return stock, catch_at_age(stock.numbers, f * SELECTED) @ biology.WEIGHT


def test_selectivity_at_age_averages_the_ogive_over_length():
    length = 132 - 112 * np.exp(-0.2 * 0.5)

    def taken(at):
        return stats.norm.pdf(at, length, 0.1 * length) / (1 + 19 ** ((38.2 - at) / 10.7))

    assert SELECTED[1] == pytest.approx(integrate.quad(taken, 0, 80)[0], rel=1e-6)


def test_an_unfished_stock_stays_at_equilibrium():
    stock, _ = fished(0)
    assert stock.ssb == pytest.approx(biology.UNFISHED_SSB_PER_RECRUIT)
    assert stock.numbers[:, 0] == pytest.approx(1)


@pytest.mark.parametrize("steepness", [0.3, 0.65, 0.99])
def test_fmsy_gives_the_greatest_yield_in_the_long_run(steepness):
    best = biology.f_msy(steepness)
    lower, at, higher = (fished(best * k, 3000, steepness)[1][-1] for k in (0.98, 1, 1.02))
    assert at > max(lower, higher)
    assert at == pytest.approx(biology.equilibrium_yield(best, steepness))


def test_a_catch_gives_back_the_f_that_took_it():
    _, catch = fished(0.4, 30)
    assert project(0, 0.65, np.zeros(30), SELECTED, catch, True).f == pytest.approx(0.4, rel=1e-9)


@pytest.mark.parametrize(("steepness", "scale"), [(0.65, 50), (-0.5, 1), (np.nan, 1)])
def test_an_impossible_stock_ends_as_nan_and_never_hangs(steepness, scale):
    _, catch = fished(0.4, 30)
    stock = project(-1, steepness, np.zeros(30), SELECTED, scale * catch, True)
    assert np.isnan(stock.ssb[-1])


@pytest.mark.parametrize("rho", [-0.25, 0.9])
def test_deviations_keep_their_marginal_sd(rho):
    e = ar1_deviations(np.random.default_rng(1).normal(0, 0.4, 200_000), rho)
    assert e.std() == pytest.approx(0.4, rel=0.02)
    assert np.corrcoef(e[1:], e[:-1])[0, 1] == pytest.approx(rho, abs=0.01)


def test_a_replicate_has_the_same_shocks_at_every_rho():
    shocks, deviations = (simulate(OperatingModel(rho=rho), 1, 3)[0].deviations for rho in (0, 0.6))
    assert deviations[1:] - 0.6 * deviations[:-1] == pytest.approx(0.8 * shocks[1:])


def test_a_short_series_is_the_end_of_the_long_one_with_all_its_catch():
    long, short = (simulate(OperatingModel(rho=0.5, first_data_year=y), 1, 1)[1] for y in (26, 56))
    assert np.flatnonzero(short.catch).tolist() == list(range(25, 80))
    assert short.survey_ages.sum(axis=1).tolist() == [0] * 30 + [100] * 25
    assert not short.index_precision[:30].any()
    assert (short.log_index[30:] == long.log_index[30:]).all()
    assert (short.fishery_ages[30:] == long.fishery_ages[30:]).all()
