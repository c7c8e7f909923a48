import numpy as np
import pandas as pd
import pytest

from engine.backtest.settings import BacktestSettings
from engine.backtest.unit import backtest_unit
from engine.covariates.attaching import on_offer
from engine.covariates.cautions import cautions
from engine.forecast import OK, SUMMARY_COLUMNS, ForecastSettings, forecast
from engine.forecasters.environment import GAM_ENSEMBLE, RICKER_COVARIATE
from engine.forecasters.registry import methods_for
from engine.forecasters.settings import MethodSettings
from engine.value.settings import ValueSettings
from engine.value.skill import skill_table, with_calls
from tests.age_structured import example, projector
from tests.driven import changed, driven_stock

SETTINGS = BacktestSettings(horizons=(1,), min_train=25, draws=200)
both = pytest.mark.parametrize("method", [GAM_ENSEMBLE, RICKER_COVARIATE], ids=lambda m: m.key)


def skill(stocks, method):
    forecasts = pd.concat([backtest_unit(stock, method, SETTINGS) for stock in stocks])
    return skill_table(with_calls(forecasts, ValueSettings()), ValueSettings())


def what_if(**settings):
    own = MethodSettings(**settings)
    return forecast(driven_stock(), RICKER_COVARIATE, ForecastSettings(method_settings=own))


@both
def test_a_real_driver_gives_skill(method):
    table = skill([driven_stock(seed=seed, name=str(seed)) for seed in range(5)], method)
    assert (table.msess > 0.4).all()
    assert (table.rpss > 0.2).all()


def test_pure_noise_covariates_give_no_skill_on_average():
    stocks = []
    for seed in range(20):
        recruitment = np.random.default_rng([seed, 1]).lognormal(7, 0.5, 45)
        stocks.append(
            driven_stock(seed=seed, noise=5, name=str(seed)).replace(recruitment=recruitment)
        )
    table = skill(stocks, GAM_ENSEMBLE)
    assert -0.25 < table.msess.mean() < 0
    assert table.rpss.mean() < 0
    assert table.hit_rate.mean() == pytest.approx(1 / 3, abs=0.06)


@both
def test_a_driver_that_comes_too_late_gives_no_skill(method):
    stocks = [changed(driven_stock(seed=n, name=str(n)), "sst", delay=1) for n in range(8)]
    assert skill(stocks, method).msess.mean() < 0.05


@both
@pytest.mark.parametrize(("lag", "delay"), [(0, 0), (0, -1), (1, 0), (1, 2), (3, 1)])
def test_a_forecast_reads_every_value_available_at_its_issue_date_and_no_other(method, lag, delay):
    stock = changed(driven_stock(years=32), "sst", lag=lag, delay=delay)
    settings = SETTINGS.replace(horizons=(1, 4))

    def issued_in_1996(altered_from):
        values = stock.covariates[0].values + 3 * (stock.years >= altered_from)
        rows = backtest_unit(changed(stock, "sst", values=values), method, settings)
        assert (rows.status == OK).all()
        return rows[rows.origin == 1996][list(SUMMARY_COLUMNS)]

    untouched, last_known = issued_in_1996(9999), 1996 - delay
    assert issued_in_1996(last_known + 1).equals(untouched)
    assert not issued_in_1996(last_known).equals(untouched)


@both
def test_the_covariates_unit_changes_no_forecast(method):
    stock = driven_stock()
    kelvin = changed(stock, "sst", values=(stock.covariates[0].values + 273) * 1e-6)
    before, after = (forecast(each, method, ForecastSettings()).draws for each in (stock, kelvin))
    assert after == pytest.approx(before, rel=1e-4)


def test_a_degree_more_in_the_scenario_scales_recruitment_by_the_effect():
    cool, warm = (what_if(future="hold", future_value=value).draws for value in (10, 11))
    assert (warm[0] == cool[0]).all()
    assert np.log(warm[1:] / cool[1:]) == pytest.approx(-0.8, abs=0.1)


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ({"future": "series"}, "no future series is given"),
        ({"future": "trend"}, "no change a year is given"),
        ({"future_from": 2050}, "no value from 2050"),
        ({"ricker_covariate": "salt"}, "no covariate 'salt' is in use; choose from sst"),
    ],
)
def test_a_scenario_that_cannot_be_run_says_why(settings, reason):
    assert reason in what_if(**settings).status


def test_with_no_covariate_the_ensemble_applies_and_the_ricker_does_not():
    stock = driven_stock(covariates=[])
    assert GAM_ENSEMBLE in methods_for(stock, ["all"])
    assert RICKER_COVARIATE not in methods_for(stock, ["all"])
    assert forecast(stock, GAM_ENSEMBLE, ForecastSettings()).summary.startswith("4 models on 44")
    assert forecast(stock, RICKER_COVARIATE, ForecastSettings()).status.startswith("needs a cov")


def test_a_covariate_that_is_the_recruitment_itself_is_pointed_out():
    stock = driven_stock()
    echo = changed(stock, "noise0", values=stock.recruitment, lag=0, delay=-1)
    assert cautions(stock, MethodSettings()) == []
    assert "noise0 is all but the recruitment" in cautions(echo, MethodSettings())[0]


@both
def test_a_projection_can_use_it_with_demographic_covariates(method):
    stock = example(5)
    stock = stock.replace(covariates=[each.replace(used=True) for each in on_offer(stock)])
    result = projector(stock, method.key).project()
    assert result.status == OK
    assert np.isfinite(result.paths["ssb"]).all()


def test_a_warmer_future_leaves_less_ssb_in_a_projection():
    def final_ssb(temperature):
        own = MethodSettings(future="hold", future_value=temperature)
        paths = projector(example(5), "ricker_covariate", method_settings=own).project().paths
        return np.median(paths["ssb"][-1])

    assert final_ssb(11) < 0.6 * final_ssb(10)
