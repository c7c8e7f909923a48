"""Every front door gives the diagnosis's own numbers."""

import pytest

import yearclass
from engine.regimes.settings import DiagnosisSettings
from pages.stock.page import PAGE
from tests.reports import analysed
from tests.stocks import simulated_stock
from tests.workspace.analyses.front_doors import assert_offered, assert_same, drawn, printed, saved
from workspace import library
from workspace.analyses import diagnosis

STOCK, CHANGE = simulated_stock(30, seed=1), "mean_and_variance"


@pytest.fixture(scope="module")
def result():
    return diagnosis.run(STOCK, DiagnosisSettings(regimes=CHANGE))


def test_the_setting_matters_for_this_stock(result):
    assert diagnosis.run(STOCK, DiagnosisSettings()).findings != result.findings


def test_the_function_and_the_command(result, tmp_path):
    file = saved(STOCK, tmp_path)
    assert_same(yearclass.diagnose(file, regimes=CHANGE), result.tables["diagnosis"])
    assert_same(printed("diagnose", file, "--regimes", CHANGE), result.tables["diagnosis"])


def test_the_page(result):
    content, downloads = drawn(PAGE, stock=library.add([STOCK])[0].id, regimes=CHANGE)
    assert f"{content.finding} {content.detail}".startswith(" ".join(result.findings))
    assert_offered(downloads, result.tables["curves"])


def test_the_report(result):
    report = analysed(STOCK, pelt=CHANGE)
    for name in ("diagnosis", "regimes", "curves"):
        assert_same(report.tables[name], result.tables[name])


def test_a_stock_with_no_ssb_has_regimes_and_a_caution_but_no_curves():
    result = diagnosis.run(STOCK.replace(ssb=None), DiagnosisSettings())
    assert list(result.tables) == ["diagnosis", "regimes"]
    assert result.cautions == ("no shape or driver: needs SSB.",)
