"""Every front door gives the detectors' own numbers."""

import pytest

import yearclass
from components.report.document import Text
from components.report.stock import regimes as regimes_section
from engine.regimes.settings import RegimeSettings
from pages import regimes as page
from tests.reports import analysed
from tests.stocks import simulated_stock
from tests.workspace.analyses import front_doors as doors
from workspace import library
from workspace.analyses import regimes

STOCK = simulated_stock(30, seed=1)
SETTINGS = {"pelt": "mean_and_variance", "simulations": 9, "seed": 3}


@pytest.fixture
def result():
    return regimes.run(STOCK, RegimeSettings(**SETTINGS), use_cache=False)


def test_the_function_and_the_command(result, tmp_path):
    file = doors.saved(STOCK, tmp_path)
    flags = [f"--{name}={value}" for name, value in SETTINGS.items()]
    doors.run("regimes", file, *flags, "--out", tmp_path)
    for tables in (yearclass.regimes(file, **SETTINGS).tables(), doors.written(tmp_path)):
        for name, table in result.tables.items():
            doors.assert_same(tables[name], table)


def test_the_page(result):
    (added,) = library.add([STOCK])
    content, downloads = doors.drawn(page.PAGE, stock=added.id, **SETTINGS)
    assert (content.finding, content.detail) == result.findings[:2]
    doors.assert_offered(downloads, result.tables["years"])
    verdict, detectors = page.show_null({"stock": added.id, "settings": SETTINGS})
    assert all(each in str(verdict) for each in result.findings[2:])
    doors.assert_offered(doors.downloads_in(detectors), result.tables["detectors"])


def test_the_report(result):
    report = analysed(STOCK, **SETTINGS)
    for name in ("detectors", "shifts"):
        doors.assert_same(report.tables[name], result.tables[name])
    said = " ".join(each.text for each in regimes_section(report).blocks if isinstance(each, Text))
    assert said == " ".join(result.findings)
