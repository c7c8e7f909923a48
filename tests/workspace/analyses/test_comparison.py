"""Every front door gives the comparison's own numbers."""

import pytest

import yearclass
from engine.backtest.settings import BacktestSettings
from engine.regimes.settings import RegimeSettings
from pages.compare.page import PAGE
from tests.runs import computed
from tests.stocks import simulated_stock
from tests.workspace.analyses import front_doors as doors
from workspace import library
from workspace.analyses import comparison
from workspace.runs import backtest, compare
from workspace.runs.tables import stored

SETTINGS = RegimeSettings(simulations=9, min_years=5)
STOCKS = [simulated_stock(26 + n, n, f"s{n}") for n in range(10)]
SHORT = simulated_stock(5, name="short")


@pytest.fixture
def result():
    return comparison.run([*STOCKS, SHORT], SETTINGS, jobs=1)


def test_the_function_and_the_command(result, tmp_path, caplog):
    files = [doors.saved(stock, tmp_path) for stock in (*STOCKS, SHORT)]
    returned = yearclass.compare(files, simulations=9, min_years=5, jobs=1).tables()
    assert result.cautions[0] in caplog.text
    doors.run("compare", *files, "--simulations=9", "--min-years=5", "--out", tmp_path)
    for tables in (returned, doors.written(tmp_path)):
        assert set(tables) == set(comparison.TABLES)
        for name, table in result.tables.items():
            doors.assert_same(tables[name], table)


def test_the_run_and_its_page(result):
    ids = [each.id for each in library.add([*STOCKS, SHORT])]
    kept = compare.result_of(computed(compare.submit(ids, SETTINGS)))
    assert kept.cautions == result.cautions
    for name, table in result.tables.items():
        doors.assert_same(kept.tables[name], table)
    content, _ = doors.drawn(PAGE, part="drivers")
    assert (content.finding, content.detail) == result.findings

    tested = computed(
        backtest.submit(ids, ["mean", "ar1"], BacktestSettings(draws=20, horizons=[1]))
    )
    skill = result.skill_tables(stored(tested, "forecasts"))
    downloads = doors.drawn(PAGE, part="skill")[1]
    doors.assert_same(downloads[0], skill["coverage"])
    doors.assert_offered(downloads, skill["scores"])
    doors.assert_offered(doors.drawn(PAGE, part="errors")[1], skill["regressions"])
