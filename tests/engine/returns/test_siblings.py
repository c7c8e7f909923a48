import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

import yearclass
from engine.errors import InputError
from engine.forecast import ForecastSettings, forecast
from engine.forecasters.registry import METHODS
from engine.history import History
from engine.returns.regression import predict
from engine.returns.run import forecast_run, record_table
from tests.returns import returns_altered_after, with_returns
from tests.stocks import simulated_stock

SETTINGS = ForecastSettings(years=3, draws=400)


def test_the_regression_and_its_error_are_those_of_least_squares():
    younger, later = with_returns(simulated_stock()).returns.numbers[:, :2].T
    found = predict(later, younger, 900)
    x, shift = sm.add_constant(np.log(younger + 0.05 * np.median(younger))), np.median(younger) / 20
    fit = sm.OLS(np.log(later + found.offset), x).fit()
    expected = fit.get_prediction([1, np.log(900 + shift)])
    assert (found.mean, found.sd) == pytest.approx((expected.predicted_mean[0], expected.se_obs[0]))
    assert found.explained == pytest.approx(fit.rsquared)


def test_fixed_shares_give_away_the_broods_that_have_begun_to_return():
    whole = simulated_stock()
    stock = with_returns(whole, noise=1e-6, counted_until=2021)
    stock = stock.replace(assumed_years=(2017, 2018, 2019))
    draws = forecast(stock, METHODS["sibling"], SETTINGS).draws
    assert np.median(draws[:2], axis=1) == pytest.approx(whole.recruitment[-3:-1], rel=1e-3)
    assert np.log(draws[2]).std() > 0.3
    run = forecast_run(stock.returns, SETTINGS)
    assert run.year == 2022
    expected = [0.6 * whole.recruitment[-2], 0.3 * whole.recruitment[-3]]
    assert np.median(run.draws[1:], axis=1) == pytest.approx(expected, rel=1e-3)


def test_an_origin_sees_returns_only_until_its_own_brood_is_complete():
    stock = with_returns(simulated_stock())
    assert History.of(stock, 2000).returns.last_year == 2005
    assert History.of(stock.trimmed(1980, 2000)).returns.last_year == 2005


def test_no_past_run_is_forecast_from_its_own_or_later_returns():
    returns = with_returns(simulated_stock(30)).returns
    before, after = (
        record_table("", each, SETTINGS).set_index("year").drop(columns="observed")
        for each in (returns, returns_altered_after(returns, 2005))
    )
    pd.testing.assert_frame_equal(before.loc[:2006], after.loc[:2006])
    assert after.loc[2007, "q50"] > 2 * before.loc[2007, "q50"]


def test_the_intervals_of_the_run_hold_about_as_often_as_they_say():
    record = record_table("", with_returns(simulated_stock(120)).returns, SETTINGS)
    assert 0.7 < record.observed.between(record.q10, record.q90).mean() < 0.9


def test_the_function_gives_the_run_or_says_what_it_needs():
    returns = with_returns(simulated_stock(20), counted_until=2002).returns
    table = pd.DataFrame(returns.numbers, columns=["3", "4", "5"]).assign(brood=returns.broods)
    run = yearclass.forecast(table, table="run")
    assert (run.year[0], run.age.tolist()) == (2003, ["all", "3", "4", "5"])
    assert run["mean"][0] == pytest.approx(run["mean"][1:].sum())
    with pytest.raises(InputError, match="needs returns by age"):
        yearclass.forecast(table[["brood", "4"]].rename(columns={"4": "rec"}), table="run")
