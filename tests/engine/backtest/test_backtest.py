import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from engine.backtest import scores
from engine.backtest.settings import BacktestSettings
from engine.backtest.summary import summarise, with_periods
from engine.backtest.unit import backtest_unit
from engine.errors import InputError
from engine.forecast import QUANTILES, summarise_draws
from engine.forecasters.registry import METHODS
from tests.stocks import simulated_stock


@pytest.mark.parametrize("key", ["mean", "ar1", "beverton_holt", "pelt"])
def test_one_year_coverage_is_close_to_the_published_mean(data, groundfish, key):
    published = pd.read_csv(data / "groundfish" / "published_coverage.csv")
    published = published[(published.method == key) & (published.horizon == 1)]
    settings = BacktestSettings(horizons=(1,), min_train=19)
    units = [backtest_unit(groundfish[name], METHODS[key], settings) for name in published.stock]
    ours = summarise(pd.concat(units))
    assert ours.coverage95.mean() == pytest.approx(published.coverage95.mean(), abs=0.015)


def test_crps_and_pit_match_their_closed_forms_for_a_normal():
    z = np.array([-2.0, 0.0, 0.7])
    draws = np.tile(norm.ppf((np.arange(5000) + 0.5) / 5000), (3, 1))
    exact = z * (2 * norm.cdf(z) - 1) + 2 * norm.pdf(z) - 1 / np.sqrt(np.pi)
    assert scores.crps(z, draws) == pytest.approx(exact, abs=1e-4)
    assert scores.pit(z, draws) == pytest.approx(norm.cdf(z), abs=1e-3)


def test_mase_averages_over_draws_and_its_scale_skips_gaps():
    scale = scores.naive_error(np.array([1, 3, np.nan, 50, 54]))
    assert scale == 3
    assert scores.mase(np.array([10.0]), np.array([[4.0, 16.0]]), scale) == [2]


def test_quantiles_are_numpys():
    draws = np.random.default_rng(0).lognormal(size=(3, 37))
    expected = np.quantile(draws, list(QUANTILES.values()), axis=1).T
    assert summarise_draws(draws)[:, 1:] == pytest.approx(expected)


def test_the_first_origin_ends_the_first_window_and_only_estimates_are_scored():
    stock = simulated_stock(26, assumed_years=[2005], excluded_years=[2002])
    table = backtest_unit(stock, METHODS["mean"], BacktestSettings(horizons=(1, 3)))
    assert list(zip(table.origin, table.year, strict=True)) == [
        (1999, 2000),
        (2000, 2001),
        (2000, 2003),
        (2001, 2004),
        (2003, 2004),
    ]
    assert table.observed[0] == stock.recruitment[20]


def test_a_failed_fit_is_a_row_with_its_reason_and_later_origins_go_on():
    stock = simulated_stock(30)
    stock = stock.replace(ssb=np.where(stock.years < 1996, np.nan, stock.ssb))
    table = backtest_unit(stock, METHODS["beverton_holt"], BacktestSettings(horizons=(1,)))
    assert table.status[0] == "needs 7 stock-recruit pairs and has 4; SSB is missing for 1980-1995"
    assert summarise(table)[["n", "failed"]].to_numpy().tolist() == [[7, 3]]
    assert table.crps_log.isna().sum() == 3


def test_a_stock_too_short_for_the_design_is_named():
    with pytest.raises(InputError, match=r"Short: too few years to backtest: 20 \(1980-1999\)"):
        backtest_unit(simulated_stock(20, name="Short"), METHODS["mean"], BacktestSettings())


def test_periods_are_the_first_ten_forecasts_the_next_ten_and_the_rest():
    table = backtest_unit(simulated_stock(55), METHODS["mean"], BacktestSettings(horizons=(1,)))
    assert with_periods(table).period.tolist() == ["early"] * 10 + ["middle"] * 10 + ["late"] * 15
