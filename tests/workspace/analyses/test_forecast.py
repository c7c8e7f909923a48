"""Every front door gives the forecast's own numbers."""

import pytest

import yearclass
from engine.forecast import ForecastSettings
from engine.numbers import amount
from tests.front_doors import Site, assert_same, command, saved
from tests.reports import analysed
from tests.stocks import simulated_stock
from workspace import library
from workspace.analyses import forecast

STOCK = simulated_stock(recruitment_age=1)
METHODS = ["window", "ar1"]
SETTINGS = {"years": 3, "draws": 50, "seed": 3}
POOL = {"pool_years": 6}


@pytest.fixture(scope="module")
def result():
    return forecast.run(STOCK, ForecastSettings(**SETTINGS, method_settings=POOL), METHODS)


def test_the_function_and_the_command(result, tmp_path):
    file, table = saved(STOCK, tmp_path), result.tables["forecast"]
    assert_same(yearclass.forecast(file, METHODS, **SETTINGS, **POOL), table)
    assert_same(command("forecast", file, methods=METHODS, **SETTINGS, **POOL), table)


def test_the_page_and_its_downloads(result):
    library.add([STOCK])
    site, query = Site(), {"methods": METHODS, **SETTINGS, **POOL}
    for name, table in result.tables.items():
        assert_same(site.download(f"/download/{name}.csv", **query), table)
    heading, body = site.page("/forecast", **query)
    assert heading == " ".join(result.findings)
    assert all(f'"{amount(each)}"' in body for each in result.tables["forecast"]["q50"])


def test_the_report(result):
    chosen = {"methods": "ar1", "use": "window", "compare": "ar1", "method_settings": POOL}
    report = analysed(STOCK, **chosen, **SETTINGS)
    for name in ("forecast", "fits"):
        assert_same(report.tables[name], result.tables[name])


def test_a_method_that_fails_is_a_caution_and_is_not_offered():
    stock = STOCK.replace(ssb=None)
    result = forecast.run(stock, ForecastSettings(**SETTINGS), ["beverton_holt", "mean"])
    (caution,) = result.cautions
    assert "beverton_holt failed: needs SSB" in caution
    assert result.findings[0].startswith("Long-term mean puts")
    assert "beverton_holt" not in forecast.default_methods(stock)
