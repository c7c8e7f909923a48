import diskcache
import pandas as pd
import pytest

from engine.assumption import Assumption
from engine.backtest.settings import BacktestSettings
from engine.errors import InputError
from engine.examples import example_stocks
from engine.forecasters.registry import METHODS
from engine.forecasters.settings import MethodSettings
from tests.returns import with_returns
from tests.stocks import simulated_stock
from tests.surveys import with_surveys
from workspace.analyses import backtest
from workspace.export import to_csv

SETTINGS = BacktestSettings(draws=50, min_train=25)
COD, LING = simulated_stock(30, name="cod"), simulated_stock(30, 1, "ling")


def run(stocks=(COD,), methods=("mean", "ar1"), settings=SETTINGS):
    """The forecasts, and how many units had to be computed."""
    seen = []
    forecasts = backtest.run(stocks, settings, methods, jobs=1, on_progress=seen.append).forecasts
    return forecasts, seen[-1].total - seen[-1].cached


def test_every_method_gives_the_same_with_one_worker_or_two():
    stocks, settings = example_stocks()[-2:], SETTINGS.replace(min_train=52)
    stocks = [
        with_returns(with_surveys(each)).replace(assumption=Assumption(method="resample"))
        for each in stocks
    ]
    one, two = (backtest.run(stocks, settings, ["all"], jobs, False).forecasts for jobs in (1, 2))
    assert set(one.method[one.status == "ok"]) == set(METHODS) - {"fixed"}
    pd.testing.assert_frame_equal(one, two, check_exact=True)


def test_adding_a_method_or_a_stock_computes_only_the_new_part():
    first, computed = run()
    assert (computed, run()[1]) == (2, 0)
    assert run(methods=["pelt", "mean", "ar1"])[1] == 1
    wider, computed = run(stocks=[LING, COD])
    assert computed == 2
    pd.testing.assert_frame_equal(wider[wider.stock == "cod"].reset_index(drop=True), first)


def test_a_change_of_data_seed_or_own_setting_is_never_served_from_the_cache():
    methods = ["mean", "window"]
    run(methods=methods)
    assert run([COD.replace(recruitment_age=2)], methods)[1] == 2
    assert run([COD], methods, SETTINGS.replace(seed=2))[1] == 2
    pool = SETTINGS.replace(method_settings=MethodSettings(pool_years=5))
    assert run([COD], methods, pool)[1] == 1


def test_a_corrupt_cache_entry_is_computed_again(home):
    first, _ = run()
    with diskcache.Cache(home / "cache" / "results") as cache:
        key = next(iter(cache))
        cache[key] = cache[key][:-300] + bytes(300)
    again, computed = run()
    assert computed == 1
    pd.testing.assert_frame_equal(again, first)


def test_a_ruined_cache_is_made_afresh(home):
    first, _ = run()
    (home / "cache" / "results" / "cache.db").write_bytes(b"not a database" * 500)
    pd.testing.assert_frame_equal(run()[0], first)
    assert run()[1] == 0


def test_one_bad_stock_never_stops_the_others():
    short = simulated_stock(12, name="short")
    outcome = backtest.run([short, COD], SETTINGS, ["mean"])
    assert set(outcome.forecasts.stock) == {"cod"}
    assert outcome.left_out[0].startswith("short: too few years to backtest: 12 (1980-1991)")
    with pytest.raises(InputError, match="short: too few years"):
        backtest.run([short], SETTINGS, ["mean"])


def test_a_name_that_looks_like_a_formula_is_text_in_a_spreadsheet():
    table = pd.DataFrame({"stock": ["=1+1", "cod"], "bias": [-0.5, 1]})
    assert to_csv(table) == b"stock,bias\n'=1+1,-0.5\ncod,1.0\n"
