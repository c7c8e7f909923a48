"""The working groups' rules give the groups' own numbers, and use no year that they should not."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import gmean

from engine.assumption import Assumption
from engine.backtest.settings import BacktestSettings
from engine.backtest.unit import backtest_unit
from engine.forecast import ForecastSettings, forecast, forecast_table
from engine.forecasters.registry import METHODS
from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.stock import Stock
from tests.stocks import simulated_stock

# 1980 to 2024.
STOCK = simulated_stock(45)


def recruitment(first, last, stock=STOCK):
    return stock.recruitment[(stock.years >= first) & (stock.years <= last)]


def fitted(key, stock=STOCK, **settings):
    return METHODS[key].fitted(History.of(stock), MethodSettings(**settings))


def forecast_by(key, stock=STOCK, **settings):
    return forecast(stock, METHODS[key], ForecastSettings(years=3, method_settings=settings))


@pytest.mark.parametrize(
    ("settings", "first", "last", "starts"),
    [
        pytest.param({"drop_last": 5}, 1980, 2019, 2025, id="North Sea sole 2023"),
        pytest.param({"drop_last": 3}, 1980, 2021, 2025, id="North Sea sole 2024"),
        pytest.param({}, 1980, 2024, 2025, id="Western Channel sole, and turbot"),
        pytest.param({"recruitment_years": "last 10"}, 2015, 2024, 2025, id="sole's sensitivity"),
        pytest.param(
            {"recruitment_years": "last 12", "drop_last": 2, "replace_last": 1},
            *(2013, 2022, 2024),
            id="Irish Sea herring",
        ),
        pytest.param(
            {"recruitment_years": "from 1996", "replace_last": 1},
            *(1996, 2023, 2024),
            id="blue whiting",
        ),
        pytest.param({"recruitment_years": "2014-"}, 2014, 2024, 2025, id="mackerel"),
        ({"recruitment_years": "2000-2024", "drop_last": 2, "replace_last": 1}, 2000, 2022, 2024),
        ({"recruitment_years": "2000-2024", "replace_last": 1}, 2000, 2024, 2024),
        ({"recruitment_years": "to 2010", "drop_last": 2}, 1980, 2008, 2025),
    ],
)
def test_a_geometric_mean_is_of_the_years_of_the_rule(settings, first, last, starts):
    values = recruitment(first, last)
    assert fitted("geomean", **settings).medians == pytest.approx([gmean(values)], rel=1e-12)
    made = forecast_by("geomean", **settings)
    assert made.years.tolist() == list(range(starts, 2028))
    assert forecast_table([made])["q50"].to_numpy() == pytest.approx(gmean(values), rel=1e-5)
    assert np.log(made.draws).std() == pytest.approx(np.log(values).std(ddof=1), rel=0.02)


@pytest.mark.parametrize(
    ("years", "first"),
    [
        pytest.param("from 2000 on", 2000, id="North Sea haddock"),
        pytest.param("the last 10 years", 2015, id="North Sea saithe"),
        pytest.param("since 2017", 2017, id="Irish Sea plaice"),
        pytest.param(None, 1980, id="Rockall haddock"),
    ],
)
def test_resampling_draws_every_year_of_the_span_and_no_other(years, first):
    values, made = recruitment(first, 2024), forecast_by("resample", recruitment_years=years)
    assert np.unique(made.draws) == pytest.approx(np.sort(values))
    assert fitted("resample", recruitment_years=years).medians == pytest.approx([np.median(values)])


def test_celtic_sea_herring_types_one_value():
    assert forecast_by("fixed", recruitment_values="4964.45").draws == pytest.approx(4964.45)


def test_typed_values_begin_with_the_first_year_forecast_and_the_last_is_held():
    made = forecast_by("fixed", recruitment_values=[3000, 4000, 5000], replace_last=1)
    assert made.years.tolist() == [2024, 2025, 2026, 2027]
    assert made.draws[:, 0] == pytest.approx([3000, 4000, 5000, 5000])
    assert not made.caution


def test_a_thousands_mark_in_a_typed_value_is_pointed_out():
    assert "thousands mark" in forecast_by("fixed", recruitment_values="4,964").caution


def test_north_sea_sole_has_the_recruitment_of_its_2023_advice(data):
    at_age = pd.read_csv(data / "advice" / "sol.27.4_2023_at_age.csv").query("age == 1")
    sole = Stock.from_rows("Sole", at_age["year"], at_age["numbers"])
    used = pd.read_csv(data / "advice" / "forecast_settings.csv", index_col="case")["recruitment"]
    assert fitted("geomean", sole, drop_last=5).medians == pytest.approx(
        [used["sol.27.4_2023"]], abs=0.01
    )


def test_gaps_and_assumed_years_are_no_part_of_a_span():
    stock = STOCK.replace(assumed_years=[2024], excluded_years=[2020, 2022])
    made = forecast_by("resample", stock, recruitment_years="last 6", replace_last=1)
    assert np.unique(made.draws) == pytest.approx(np.sort(recruitment(2018, 2021)[[0, 1, 3]]))
    assert made.years[0] == 2022


@pytest.mark.parametrize(
    ("years", "first", "last"),
    [("2010-2022", 2000, 2011), ("from 2005", 1995, 2013), ("last 8", 2007, 2013), ("", 0, 2013)],
)
def test_the_span_moves_back_with_the_origin_and_sees_nothing_later(years, first, last):
    rule = {"recruitment_years": years, "drop_last": 1, "replace_last": 1}
    design = BacktestSettings(horizons=(1, 3), min_train=34, draws=100)
    later = np.where(STOCK.years > 2014, 50, 1)
    stock = STOCK.replace(
        recruitment=STOCK.recruitment * later, assumption=Assumption(method="geomean", **rule)
    )
    for key, settings in (("geomean", design.replace(method_settings=rule)), ("group", design)):
        rows = backtest_unit(stock, METHODS[key], settings).query("origin == 2014")
        assert rows["year"].tolist() == [2015, 2017]
        assert rows["q50"].to_numpy() == pytest.approx(gmean(recruitment(first, last)), rel=1e-4)


def test_todays_rule_is_tested_on_an_earlier_assessment():
    earlier = Stock.from_rows(
        STOCK.name, STOCK.years[:35], STOCK.recruitment[:35], assessment_year=2015
    )
    rule = Assumption(method="geomean", recruitment_years="2010-2022")
    stock = STOCK.replace(assumption=rule, vintages=[earlier], assessment_year=2025)
    rows = backtest_unit(stock, METHODS["group"], BacktestSettings(horizons=(1,), vintages=True))
    assert rows["q50"].tolist() == pytest.approx([gmean(recruitment(2000, 2012))], rel=1e-5)
