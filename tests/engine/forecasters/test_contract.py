"""What must hold for every method in the registry."""

import numpy as np
import pandas as pd
import pytest

from engine.assumption import Assumption
from engine.backtest.settings import BacktestSettings
from engine.backtest.unit import backtest_unit
from engine.covariates.covariate import Covariate
from engine.errors import InputError
from engine.forecast import OK, SUMMARY_COLUMNS, ForecastSettings, forecast
from engine.forecasters.contract import Need
from engine.forecasters.registry import METHODS, methods_for
from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.value.terciles import VALUE_COLUMNS
from tests import stocks
from tests.returns import returns_altered_after, with_returns
from tests.surveys import altered_after, with_surveys

SETTINGS = BacktestSettings(horizons=(1, 3), min_train=24, draws=200)
SCORES = ["crps_log", "pit", "mase", "mase_median", "p_low", "p_medium", "p_high"]
# Typed values are fitted to nothing. test_rules.py has their tests.
FITTED = {key: method for key, method in METHODS.items() if key != "fixed"}
every_method = pytest.mark.parametrize("method", FITTED.values(), ids=FITTED)


def simulated_stock(*arguments, **details):
    """With a covariate, an assumption, surveys and returns, so that every method applies."""
    stock = stocks.simulated_stock(*arguments, **details)
    sst = Covariate(name="sst", years=stock.years, values=np.sin(stock.years))
    rule = Assumption(method="geomean", recruitment_years="last 12", drop_last=2)
    return with_returns(with_surveys(stock.replace(covariates=[sst], assumption=rule)))


@every_method
@pytest.mark.parametrize(("age", "delay"), [(0, 0), (2, 2)])
def test_changing_all_data_unknown_at_the_origin_changes_no_forecast(method, age, delay):
    stock = simulated_stock(30, recruitment_age=age)
    sst = stock.covariates[0].replace(delay=delay)
    factor = np.where(stock.years > 2004, np.linspace(3, 50, 30), 1)
    altered = stock.replace(
        recruitment=stock.recruitment * factor,
        ssb=stock.ssb / factor,
        surveys=altered_after(stock.surveys, 2005),
        # The brood of 2004 is complete when its fish of age 5 have returned.
        returns=returns_altered_after(stock.returns, 2004 + 5),
        covariates=[sst.replace(values=sst.values + 5 * (stock.years + delay > 2004))],
    )
    before = backtest_unit(stock.replace(covariates=[sst]), method, SETTINGS)
    after = backtest_unit(altered, method, SETTINGS)
    early, columns = before.origin <= 2004, [*SUMMARY_COLUMNS, *VALUE_COLUMNS]
    assert (before.status == OK).all()
    pd.testing.assert_frame_equal(before[early][columns], after[early][columns], check_exact=True)
    assert not before[~early][columns].equals(after[~early][columns])


@every_method
@pytest.mark.parametrize("series", ["recruitment", "ssb"])
def test_rescaling_by_a_thousand_changes_no_score(method, series):
    stock = simulated_stock(30, seed=1)
    rescaled = stock.replace(**{series: getattr(stock, series) * 1000})
    # Unless it is told to rescale, RCT3 adds 1 to recruitment in whatever unit.
    settings = SETTINGS.replace(method_settings=MethodSettings(rct3_rescale="all"))
    before, after = (backtest_unit(each, method, settings)[SCORES] for each in (stock, rescaled))
    assert before.notna().all(axis=None)
    pd.testing.assert_frame_equal(before, after, rtol=1e-5)


@every_method
def test_a_forecast_depends_on_its_seed_but_not_on_the_other_horizons(method):
    stock = simulated_stock(28)
    both = backtest_unit(stock, method, SETTINGS)
    alone = backtest_unit(stock, method, SETTINGS.replace(horizons=(1,)))
    pd.testing.assert_frame_equal(both[both.horizon == 1].reset_index(drop=True), alone)
    seeded = (forecast(stock, method, ForecastSettings(seed=seed)).draws for seed in (1, 2))
    assert not np.array_equal(*seeded)


@every_method
@pytest.mark.parametrize("scale", [1e-7, 1e8])
def test_gaps_and_zeros_are_forecast_around(method, scale):
    stock = simulated_stock(recruitment_age=1)
    recruitment, ssb = stock.recruitment * scale, stock.ssb * scale
    recruitment[[4, 17, 33]], ssb[[9, 39]] = [0, np.nan, -1], np.nan
    result = forecast(stock.replace(recruitment=recruitment, ssb=ssb), method, ForecastSettings())
    assert result.status == OK
    assert 0.1 < np.median(result.draws[0]) / np.nanmedian(recruitment) < 10


@every_method
def test_each_path_may_have_its_own_parents_down_to_none(method):
    model = method.fitted(History.of(simulated_stock()), MethodSettings())
    step = model.start(100, np.random.default_rng(0))
    for _ in range(40):
        recruitment = np.exp(step(np.linspace(0, 20_000, 100)))
        assert recruitment.shape == (100,)
        assert np.isfinite(recruitment).all()


@every_method
def test_parents_far_outside_those_seen_give_a_number_or_no_recruits(method):
    model = method.fitted(History.of(simulated_stock()), MethodSettings())
    step = model.start(100, np.random.default_rng(0))
    for _ in range(3):
        assert (step(np.geomspace(1e-200, 1e15, 100)) < 100).all()


@every_method
@pytest.mark.parametrize("seed", range(3))
def test_ten_years_are_enough(method, seed):
    result = forecast(simulated_stock(10, seed), method, ForecastSettings(years=30, draws=100))
    assert result.status == OK


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("pool_years", 4),
        ("recruitment_years", "last 6"),
        ("drop_last", 8),
        ("bias_correction", True),
        ("decline_at_low_ssb", True),
        ("cohort_smooth", False),
        ("future", "hold"),
        ("future_from", 1985),
        *(("curve", key) for key in ("beverton_holt", "shepherd", "saila_lorda", "hockey_stick")),
    ],
)
def test_a_setting_changes_the_methods_that_declare_it_alike_in_any_units(name, value):
    stock = simulated_stock(30, recruitment_age=1)
    stock = stock.replace(ssb=[*stock.ssb[:-1], stock.ssb.min() / 2])
    rescaled = stock.replace(recruitment=stock.recruitment * 1000, ssb=stock.ssb / 1000)
    usual = ForecastSettings(years=5, draws=100)
    changed = usual.replace(method_settings=MethodSettings(**{name: value}))
    readers = [method for method in METHODS.values() if name in method.settings]
    assert readers
    for method in readers:
        draws = forecast(stock, method, changed).draws
        assert not np.allclose(draws, forecast(stock, method, usual).draws)
        assert forecast(rescaled, method, changed).draws == pytest.approx(draws * 1000, rel=1e-4)


@every_method
def test_without_ssb_a_method_works_or_says_that_it_needs_it(method):
    stock = simulated_stock().replace(ssb=None)
    result = forecast(stock, method, ForecastSettings())
    needs_ssb = Need.SSB in method.needs
    assert result.status.startswith("needs SSB" if needs_ssb else OK)
    assert np.isnan(result.draws).all() == needs_ssb
    assert (method in methods_for(stock, ["all"])) != needs_ssb


@every_method
def test_a_method_declares_only_settings_that_exist(method):
    assert set(method.settings) <= set(MethodSettings.model_fields)


def test_an_unknown_method_is_named_with_a_suggestion():
    with pytest.raises(InputError, match=r"no method 'simplx'. Did you mean simplex\?"):
        methods_for(simulated_stock(), ["mean", "simplx"])
