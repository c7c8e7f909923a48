"""The blend on simulated stocks whose truth is known, and on real ones."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from benchmarks.depletion import compared
from benchmarks.known_truth import UNFISHED_SSB, Truth
from benchmarks.tails import mean_ratios, seed_spread
from engine.backtest.settings import BacktestSettings
from engine.backtest.summary import summarise
from engine.backtest.unit import backtest_unit
from engine.forecast import Simulation, simulate
from engine.forecasters.blend import BLEND, explain
from engine.forecasters.blend.learned import LEARNED
from engine.forecasters.blend.provisional import reassessment_variance, revision_variance
from engine.forecasters.blend.steepness import steepness
from engine.forecasters.registry import METHODS
from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.stock import Stock
from tests.age_structured import assessed_stocks
from tests.stocks import simulated_stock, stocks_in

SEEDS = range(12)


def history_of(log_recruitment, ssb=None, provisional=False, **details):
    years = 1960 + np.arange(len(log_recruitment))
    stock = Stock.from_rows("Simulated", years, np.exp(log_recruitment), ssb, **details)
    return History.of(stock, provisional=provisional)


def noise(seed, years=40, sd=0.5, rho=0.0):
    shocks = np.random.default_rng(seed).normal(0, sd * np.sqrt(1 - rho**2), years + 50)
    return lfilter([1], [1, -rho], shocks)[50:]


def swinging_ssb(seed):
    return 1000 * np.exp(noise(1000 + seed, sd=0.8, rho=0.8))


def paths(history, years=10):
    return simulate(BLEND, history, years, Simulation())[1]


def first_year(history, ssb):
    step = BLEND.fitted(history, MethodSettings()).start(1000, np.random.default_rng(0))
    return step(np.full(1000, float(ssb)))


def mean_share(name, histories, year=0):
    return np.mean([getattr(explain(history, 10), name)[year] for history in histories])


def test_white_noise_is_forecast_by_its_mean_and_sd_with_room_for_a_later_change():
    drawn = np.array([paths(history_of(3 + noise(seed))) for seed in SEEDS])
    assert drawn.mean(axis=(0, 2)) == pytest.approx(np.full(10, 3), abs=0.15)
    sd = drawn.std(axis=2).mean(axis=0)
    assert sd[0] == pytest.approx(0.5, rel=0.2)
    assert sd[0] < sd[9] < 1.2 * sd[0]


def test_autocorrelation_carries_the_last_year_forward_and_then_fades():
    series = [noise(seed, 60, rho=0.7) for seed in range(60)]
    centres = np.array([paths(history_of(x)).mean(axis=1) for x in series])
    slopes = np.polyfit([x[-1] for x in series], centres, 1)[0]
    assert slopes[0] == pytest.approx(0.7, abs=0.12)
    assert slopes[9] < slopes[0] / 2


def test_a_new_regime_is_followed():
    shifted = [history_of(noise(seed, sd=0.3) - 1.5 * (np.arange(40) >= 30)) for seed in SEEDS]
    assert np.mean([paths(each)[0].mean() for each in shifted]) == pytest.approx(-1.5, abs=0.25)
    steady = [history_of(noise(seed, sd=0.3)) for seed in SEEDS]
    assert mean_share("long_term", shifted) < mean_share("long_term", steady) / 2


def test_a_change_in_variance_is_followed():
    calm_then_wild = noise(0) * np.where(np.arange(40) < 20, 0.3, 2)
    wild, calm = (paths(history_of(x))[0].std() for x in (calm_then_wild, calm_then_wild[::-1]))
    assert wild > 1.5 * calm


@pytest.mark.parametrize("years", [10, 40])
@pytest.mark.parametrize("rho", [0.3, 0.7])
def test_intervals_cover_simulated_outcomes(years, rho):
    inside = []
    for seed in range(150):
        x = noise(seed, years + 5, sd=0.6, rho=rho)
        below = (paths(history_of(x[:years]), 5) < x[years:, None]).mean(axis=1)
        inside.append([np.abs(below - 0.5) < level / 2 for level in (0.8, 0.95)])
    coverage80, coverage95 = np.mean(inside, axis=(0, 2))
    assert 0.74 < coverage80 < 0.88
    assert 0.92 < coverage95 < 0.99


@pytest.mark.parametrize(("elasticity", "low", "high"), [(0, 0, 0.12), (1, 0.75, 1)])
def test_the_response_to_ssb_is_as_strong_as_the_data_show(elasticity, low, high):
    responses, shares = [], []
    for seed in SEEDS:
        ssb = swinging_ssb(seed)
        history = history_of(elasticity * np.log(ssb) + noise(seed, sd=0.3), ssb)
        more = first_year(history, ssb[-1]) - first_year(history, ssb[-1] / 1.01)
        responses.append(more.mean() / np.log(1.01))
        shares.append(explain(history, 1).ssb[0])
    assert low < np.mean(responses) < high
    assert shares == pytest.approx(responses, abs=0.01)


@pytest.mark.parametrize("has_ssb", [True, False])
def test_no_spawners_give_no_recruits(has_ssb):
    history = history_of(noise(0), swinging_ssb(0) if has_ssb else None)
    assert (np.exp(first_year(history, 0)) == 0).all()


def test_recruitment_falls_in_proportion_far_below_the_known_ssb_and_levels_off_far_above():
    ssb = swinging_ssb(0)
    history = history_of(noise(0), ssb)
    levels = [*(ssb.min() * np.array([1e-4, 1e-3, 0.1, 1])), *(ssb.max() * np.array([1, 1e6]))]
    drawn = np.array([first_year(history, level) for level in levels])
    assert (np.diff(drawn, axis=0) >= 0).all()
    steps = np.diff(np.median(drawn, axis=1))
    assert steps[0] == pytest.approx(np.log(10), abs=0.02)
    assert steps[2] > 1
    assert steps[4] == 0


def test_each_path_answers_to_its_own_parents_alone():
    history = History.of(simulated_stock())
    step = BLEND.fitted(history, MethodSettings()).start(1000, np.random.default_rng(0))
    mixed = step(np.tile([5.0, 900.0], 500))
    assert np.array_equal(mixed[::2], first_year(history, 5)[::2])
    assert np.array_equal(mixed[1::2], first_year(history, 900)[1::2])


def test_a_provisional_last_estimate_moves_the_forecast_less_and_widens_it():
    x = noise(0, rho=0.7)
    raised = x + (np.arange(40) == 39)
    moved = [
        (paths(history_of(raised, None, flag)) - paths(history_of(x, None, flag)))[0].mean()
        for flag in (False, True)
    ]
    assert 0 < moved[1] < 0.8 * moved[0]
    settled, provisional = history_of(x), history_of(x, provisional=True)
    assert paths(provisional)[0].std() > 1.1 * paths(settled)[0].std()
    assert explain(provisional, 1).last_year < 0.8 * explain(settled, 1).last_year


@pytest.mark.parametrize(
    "ssb", [None, np.full(12, 7.0), np.r_[np.full(11, np.nan), 7], np.r_[7, np.full(11, np.nan)]]
)
def test_ten_years_with_gaps_are_enough_whatever_is_known_of_ssb(ssb):
    x = noise(0, 12) + np.where(np.isin(np.arange(12), [3, 10]), np.nan, 2)
    history = history_of(x, ssb, provisional=True, recruitment_age=2)
    assert np.median(paths(history, 30), axis=1) == pytest.approx(np.full(30, 2), abs=0.5)
    shares = explain(history, 30)
    stacked = np.array([shares.long_term, shares.regime, shares.last_year, shares.ssb])
    assert (stacked >= 0).all()
    assert stacked.sum(axis=0) == pytest.approx(np.ones(30))
    assert (shares.has_ssb, shares.ssb.any()) == (ssb is not None,) * 2
    assert shares.years[0] == 1972


def test_the_last_years_share_is_large_only_with_memory_and_fades():
    white, red = ([history_of(noise(seed, rho=rho)) for seed in SEEDS] for rho in (0, 0.8))
    assert mean_share("last_year", white) < 0.25 < 0.55 < mean_share("last_year", red)
    assert mean_share("last_year", red, year=9) < mean_share("last_year", red) / 2
    assert mean_share("long_term", red, year=9) > 2 * mean_share("long_term", red)


def test_the_arithmetic_mean_of_a_very_variable_stock_is_stable():
    history = history_of(noise(0, sd=1.2))
    runs = (simulate(BLEND, history, 3, Simulation(draws=50_000, seed=seed)) for seed in range(4))
    means = [np.exp(drawn[-1]).mean() for _, drawn in runs]
    assert max(means) < 1.25 * min(means)


def test_the_error_of_later_assessments_is_in_a_forecast_but_is_not_fish():
    x = noise(0, rho=0.7)
    model = BLEND.fitted(history_of(x, provisional=True), MethodSettings())
    fish, estimates = (
        start(4000, np.random.default_rng(0))(np.ones(4000))
        for start in (model.start, model.start_estimates)
    )
    added = reassessment_variance(history_of(x, provisional=True), LEARNED)
    assert estimates.var() - fish.var() == pytest.approx(added, rel=0.2)
    assert estimates.std() > 1.1 * fish.std()
    assert np.median(estimates) == pytest.approx(np.median(fish), abs=0.02)


@pytest.mark.parametrize(("sigma", "limit"), [(0.8, 1.25), (1.2, 1.5)])
@pytest.mark.parametrize("rho", [0, 0.5])
def test_projected_mean_ssb_is_near_that_of_the_true_process(sigma, rho, limit):
    assert 1 / limit < mean_ratios(Truth(sigma, rho, steepness=0.85), 10).mean() < limit


@pytest.mark.parametrize("name", ["had.27.46a20", "her.27.irls"])
def test_projected_mean_ssb_of_a_spasmodic_or_collapsed_stock_hardly_depends_on_the_seed(
    data, name
):
    assert seed_spread(assessed_stocks(data)[name], 20) < 1.25


def test_no_projected_year_class_is_far_beyond_the_record():
    x = noise(0, 12, sd=2)
    assert np.log(2) < first_year(history_of(x), 1).max() - x.max() < np.log(2) + 1


@pytest.mark.parametrize("period", [2, 4, 5])
def test_a_cycle_is_found_and_carried_on(period):
    wave = np.cos(2 * np.pi * np.arange(50) / period)
    history = history_of(wave[:40] + noise(0, sd=0.4))
    assert np.corrcoef(np.median(paths(history), axis=1), wave[40:])[0, 1] > 0.9
    assert explain(history, 3).cycle[0] == period
    assert f"A cycle of {period} years" in BLEND.fitted(history, MethodSettings()).summary


def test_no_cycle_is_named_where_there_is_none():
    histories = [history_of(noise(seed, rho=rho)) for seed in SEEDS for rho in (0, 0.6)]
    assert not any(explain(each, 1).cycle for each in histories)


def test_spawners_that_swing_count_where_they_are_known_and_are_not_held():
    ssb = 1000 * np.exp(noise(1, 42, sd=1))
    ssb[-2:] = 8000, 150
    history = history_of(np.r_[np.log(ssb[:40]) + noise(0, sd=0.2), np.nan, np.nan], ssb)
    first, second, *later = np.exp(np.median(paths(history), axis=1))
    assert first > 3000 > 300 > second
    assert later == pytest.approx(np.full(8, 1000), rel=0.5)
    assert (explain(history, 4).ssb > 0).tolist() == [True, True, False, False]


def test_a_fall_in_recruitment_under_rising_f_is_read_as_depletion():
    found = compared(steepness=0.6, rho=0, last_f=0.6, histories=12)
    assert found["risk"] == pytest.approx(found["true risk"], abs=0.15)
    assert found["median ratio"] == pytest.approx(1, abs=0.2)


def test_a_stock_that_recruits_as_well_when_fished_down_is_not_taken_to_be_failing():
    assert compared(steepness=1, rho=0, last_f=0.7, histories=12)["median ratio"] > 0.88


def test_steepness_is_that_of_the_curve_which_made_the_data():
    stock, _ = Truth(1e-6, steepness=0.6, last_f=0.6).stock(0)
    history, half_saturation = History.of(stock), np.array([0.2 * UNFISHED_SSB])
    series = history.parent_ssb[1:], history.log_recruitment[1:]
    assert steepness(half_saturation, *series, history.ssb_per_recruit()) == pytest.approx([0.6])


def last_years_share(x, **uncertainty):
    return explain(history_of(x, provisional=True, uncertainty=uncertainty), 1).last_year[0]


def test_a_last_estimate_with_a_wide_stated_interval_counts_less():
    x, even = noise(0, rho=0.8), np.full(40, 0.1)
    assert last_years_share(x, recruitment_cv=even) == pytest.approx(last_years_share(x))
    assert last_years_share(x, recruitment_cv=np.r_[even[1:], 1]) < last_years_share(x) / 2


def test_last_years_that_look_filled_in_count_less():
    x = noise(0, rho=0.5)
    filled = np.r_[x[:36], np.zeros(4)]
    plain, calm = (revision_variance(history_of(y, provisional=True), LEARNED) for y in (x, filled))
    assert (calm[-4:] > plain[-4:] + 0.1).all()
    assert calm[:30] == pytest.approx(plain[:30], abs=0.01)


def test_it_beats_the_usual_methods_on_salmon(data):
    settings = BacktestSettings(horizons=(1, 3), draws=200)
    tables = [
        backtest_unit(stock, method, settings)
        for stock in list(stocks_in(data / "ram" / "salmon.csv").values())[::3]
        for method in (BLEND, METHODS["mean"], METHODS["geomean10"])
    ]
    crps = summarise(pd.concat(tables)).groupby(["horizon", "method"])["crps_log"].mean().unstack()
    assert (crps["blend"] < 0.95 * crps[["mean", "geomean10"]].min(axis=1)).all()


def test_it_beats_the_usual_methods_on_real_stocks_and_is_calibrated(data):
    settings = BacktestSettings(horizons=(1, 5), draws=400)
    stocks = list(stocks_in(data / "ram" / "series.csv").values())
    tables = [
        backtest_unit(stock, method, settings)
        for stock in stocks[::6]
        if stock.usable.sum() > 25
        for method in (BLEND, METHODS["mean"], METHODS["ar1"], METHODS["geomean10"])
    ]
    scores = summarise(pd.concat(tables)).groupby(["method", "horizon"]).mean(numeric_only=True)
    crps = scores["crps_log"].unstack("method")
    assert (crps.idxmin(axis=1) == "blend").all()
    assert (crps["blend"] / crps["mean"] < [0.85, 0.95]).all()
    assert scores.loc["blend", "coverage95"].between(0.91, 0.98).all()
    assert scores.loc["blend", "coverage80"].between(0.75, 0.85).all()
