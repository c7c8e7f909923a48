"""Every front door gives the covariates' own numbers."""

import pytest

import yearclass
from engine.forecast import ForecastSettings
from engine.forecasters.settings import MethodSettings
from pages.covariates.page import PAGE
from tests.driven import driven_stock
from tests.workspace.analyses import front_doors as doors
from workspace import library
from workspace.analyses import covariates

STOCK = driven_stock(years=28, noise=0)


@pytest.fixture(scope="module")
def result():
    return covariates.run(STOCK, MethodSettings(cohort_smooth=False))


def test_the_function_and_the_command(result, tmp_path):
    file, wanted = doors.saved(STOCK, tmp_path), {**result.tables, **result.ensemble().tables}
    doors.run("covariates", file, "--no-cohort-smooth", "--out", tmp_path)
    for tables in (
        yearclass.covariates(file, cohort_smooth=False).tables(),
        doors.written(tmp_path),
    ):
        assert set(tables) == set(wanted)
        for name, table in wanted.items():
            doors.assert_same(tables[name], table)


def test_the_page(result):
    query = {"stock": library.add([STOCK])[0].id, "cohort_smooth": "false"}
    content, downloads = doors.drawn(PAGE, **query)
    assert content.finding == result.findings[0]
    for name in ("coverage", "values"):
        doors.assert_offered(downloads, result.tables[name])
    content, downloads = doors.drawn(PAGE, tab="ensemble", **query)
    ensemble = result.ensemble()
    assert (content.finding, content.detail) == ensemble.findings
    for table in ensemble.tables.values():
        doors.assert_offered(downloads, table)


def test_a_what_if_is_the_forecast_of_its_method_and_warns_beyond_the_range_seen(tmp_path):
    held = {"future": "hold", "future_value": 30}
    settings = ForecastSettings(method_settings=MethodSettings(**held))
    result = covariates.what_if(STOCK, settings, covariates.ricker(STOCK))
    assert "leaves the range seen" in result.cautions[0]
    made = yearclass.forecast(doors.saved(STOCK, tmp_path), "ricker_covariate", **held)
    doors.assert_same(result.tables["forecast"], made)
    content, downloads = doors.drawn(PAGE, stock=library.add([STOCK])[0].id, tab="what-if", **held)
    assert (content.finding, content.detail) == result.findings
    doors.assert_offered(downloads, made)
