"""The group's assumption from its flags to every page and the report."""

import pandas as pd
import pytest
from scipy.stats import gmean

import yearclass
from components.assumption_form import assumption_in
from components.report.html import write_html
from engine.assumption import Assumption
from engine.backtest.settings import BacktestSettings
from engine.hindcast.settings import HindcastSettings
from engine.numbers import brief
from tests.age_structured import example
from tests.front_doors import Site, command, saved
from tests.reports import Page, analysed, composed
from tests.runs import computed
from workspace import library
from workspace.runs import backtest, hindcast

RULE = {"recruitment_years": "from 2000", "drop_last": 2, "replace_last": 1}
ASSUMPTION = Assumption(method="geomean", **RULE)
STOCK = example().replace(assumption=ASSUMPTION)
GEOMEAN = gmean(STOCK.recruitment[(STOCK.years >= 2000) & (STOCK.years <= 2023)])
TABLE = pd.DataFrame({"year": range(1990, 2020), "recruitment": [3, 5, 4, 9, 2, 6] * 5})


def test_the_flags_set_the_rule(tmp_path):
    file = saved(example(), tmp_path)
    table = command("forecast", file, methods="geomean,resample", years=1, **RULE)
    assert table["year"].tolist() == [2025, 2026] * 2
    assert table["q50"][0] == pytest.approx(GEOMEAN, rel=1e-5)
    table = command("project", file, methods="fixed", recruitment_values="7000,8000", years=3)
    assert table.query("quantity == 'recruitment'")["q50"].tolist() == pytest.approx(
        [7e3, 8e3, 8e3]
    )


def test_import_saves_it_and_the_next_assessment_keeps_it(tmp_path):
    file = saved(example(), tmp_path)
    (stock_id,) = command("import", file, assumption="geomean", **RULE)["id"]
    assert library.get(stock_id).stock == STOCK
    assert yearclass.import_stocks(file)["outcome"].tolist() == ["unchanged"]
    library.add([example().replace(description="Revised")], replace=True)
    assert library.get(stock_id).stock == STOCK.replace(description="Revised")


def test_all_has_fixed_only_where_values_are_typed_and_the_future_is_forecast():
    quick = {"methods": "all", "draws": 10}
    plain = set(yearclass.forecast(TABLE, **quick)["method"])
    typed = set(yearclass.forecast(TABLE, recruitment_values=4, **quick)["method"])
    past = yearclass.backtest(TABLE, recruitment_values=4, min_train=29, **quick).forecasts
    assert {"geomean", "resample"} < plain == set(past["method"])
    assert typed - plain == {"fixed"}


@pytest.mark.parametrize(
    ("function", "options", "message"),
    [
        ("forecast", {"methods": "fixed"}, "fixed needs recruitment values"),
        (
            "forecast",
            {"methods": "fixed", "recruitment_values": "5,-1"},
            "values: should be greater",
        ),
        (
            "forecast",
            {"methods": "mean", "drop_last": 2},
            "--drop-last is for geomean and resample",
        ),
        ("forecast", {"recruitment_values": 5}, "--recruitment-values is for fixed, but"),
        ("forecast", {"recruitment_years": "2020-2000"}, "2020-2000 ends before it begins"),
        ("forecast", {"recruitment_years": "2000"}, "write 2000-2024, from 1996"),
        ("forecast", {"recruitment_years": "last 3", "drop_last": 2}, "last 3 with the last 2"),
        ("forecast", {"methods": "geomean", "recruitment_years": "1950-1960"}, "are of 1990-2019"),
        ("forecast", {"methods": "resample", "drop_last": 30}, "all with the last 30 dropped"),
        ("forecast", {"methods": "geomean", "replace_last": 30}, "replace the last 30 of 30"),
        (
            "backtest",
            {"methods": "fixed,mean", "recruitment_values": 5},
            "Leave out the method fixed",
        ),
        ("backtest", {"methods": "geomean", "recruitment_years": "from 2030"}, "from 2030"),
        ("import_stocks", {"drop_last": 2}, "--drop-last needs --assumption"),
        ("import_stocks", {"assumption": "blend"}, "Assumption: should be 'fixed'"),
        ("import_stocks", {"assumption": "fixed"}, "fixed needs at least one"),
        ("import_stocks", {"assumption": "geomean", "recruitment_values": 5}, "are for fixed"),
        ("import_stocks", {"assumption": "geomean", "recruitment_years": "to 1980"}, "to 1980"),
    ],
)
def test_a_contradictory_or_impossible_setting_is_named(function, options, message):
    with pytest.raises(yearclass.InputError, match=message):
        getattr(yearclass, function)(TABLE, **options)


def test_the_form_reads_only_the_parts_on_show():
    answers = {"span": "between", "first": 2000, "last": "", "latest": 10, "drop_last": 2}
    answers |= {"value0": 5, "value1": "", "value2": None, "replace_last": 1}
    assert assumption_in({**answers, "method": "geomean"}) == ASSUMPTION
    typed = Assumption(method="fixed", recruitment_values=5, replace_last=1)
    assert assumption_in({**answers, "method": "fixed"}) == typed
    with pytest.raises(yearclass.InputError, match="skip no year"):
        assumption_in({**answers, "method": "fixed", "value2": 7})


def test_every_page_shows_it_first():
    ids, site = [each.id for each in library.add([STOCK])], Site()
    computed(backtest.submit(ids, ["ar1"], BacktestSettings(horizons=(1,), draws=20)))
    computed(hindcast.submit(ids, ["ar1"], HindcastSettings(draws=20)))
    for path in ("/forecast", "/backtest", "/value", "/hindcast", "/projection"):
        heading, body = site.page(path, methods="ar1", draws=20)
        assert brief(GEOMEAN, 6) in body
        assert path == "/projection" or "group's assumption" in heading
        assert body.count("The group's assumption") > 1
    for address in ("/download/forecast.csv", "/projection/projection.csv"):
        table = site.download(address, methods="ar1", draws=20)
        assert table["method"].unique().tolist() == ["group", "ar1"]


def test_a_run_from_before_it_was_entered_says_so():
    (added,) = library.add([example()])
    computed(backtest.submit([added.id], ["mean"], BacktestSettings(horizons=(1,), draws=20)))
    library.add([STOCK], replace=True)
    assert "Run it again" in Site().page("/backtest")[1]


def test_the_report_shows_it_first_and_carries_the_chosen_method():
    report = analysed(STOCK, use="ar1")
    for name in ("backtest", "forecast", "projection"):
        assert report.tables[name]["method"].iloc[0] == "group"
    text = Page(write_html(composed(STOCK, use="ar1"))).text
    assert brief(GEOMEAN, 6) in text
    assert "Forecast by AR(1)" in text


def test_typed_values_stay_the_assumption_where_no_backtest_can_choose():
    stock = example().replace(assumption=Assumption(method="fixed", recruitment_values=7000))
    text = Page(write_html(composed(stock, min_train=54))).text
    assert "so keep the group's assumption" in text
    assert "cannot be tested on it" in text
