"""Every front door gives the backtest's own numbers."""

import pandas as pd
import pytest

import yearclass
from engine.backtest.settings import BacktestSettings
from engine.numbers import fixed
from tests.front_doors import Site, assert_same, command, saved
from tests.reports import analysed
from tests.runs import computed
from tests.stocks import simulated_stock
from workspace import library
from workspace.analyses import backtest
from workspace.runs import backtest as backtest_run

STOCK = simulated_stock(recruitment_age=1)
METHODS = ["mean", "ar1"]
SETTINGS = {"horizons": (1, 2), "min_train": 25, "window": "sliding", "draws": 50, "seed": 3}


@pytest.fixture
def result():
    return backtest.run([STOCK], BacktestSettings(**SETTINGS), METHODS)


def test_the_function_and_the_command(result, tmp_path):
    file = saved(STOCK, tmp_path)
    called = yearclass.backtest(file, METHODS, **SETTINGS, cache=False)
    assert called.recommendations == result.findings
    command("backtest", file, methods=METHODS, **SETTINGS, out=tmp_path)
    assert list(called.tables()) == list(result.tables)
    for name, table in result.tables.items():
        assert_same(called.tables()[name], table)
        assert_same(pd.read_csv(tmp_path / f"{name}.csv"), table)


def test_a_stored_run_its_page_and_its_downloads(result):
    ids = [each.id for each in library.add([STOCK, simulated_stock(12, name="Simulated short")])]
    run, site = computed(backtest_run.submit(ids, METHODS, result.settings)), Site()
    assert run.title == "2 stocks, 2 methods"
    (caution,) = backtest_run.result_of(run).cautions
    assert caution.startswith("Simulated short: too few years")
    for name, table in result.tables.items():
        assert_same(site.download(f"/runs/{run.id}/{name}.csv"), table)
    heading, body = site.page("/backtest", run=run.id, horizon=2)
    assert heading == result.findings[1]
    scores = result.tables["leaderboard"].query("horizon == 2")["crps_log"]
    assert all(f'"{fixed(each, 3)}"' in body for each in scores)


def test_the_report(result):
    report = analysed(STOCK, methods=METHODS, **SETTINGS)
    assert_same(report.tables["backtest"], result.forecasts)
    assert_same(report.tables["leaderboard"], result.tables["leaderboard"])
    assert tuple(report.tables["recommendation"]["finding"]) == result.findings


def test_the_reference_is_tested_too():
    result = backtest.run([STOCK], BacktestSettings(**SETTINGS), ["mean"], reference="geomean10")
    board = result.tables["leaderboard"].set_index("method")
    assert board.loc["geomean10", "skill"].tolist() == [0, 0]
