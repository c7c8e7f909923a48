import pandas as pd
import pytest

from engine.backtest.settings import BacktestSettings
from engine.backtest.unit import backtest_unit
from engine.checks import check
from engine.errors import InputError
from engine.forecasters.registry import METHODS
from engine.history import History
from engine.surveys.attaching import issued_on, with_indices
from tests.stocks import simulated_stock
from tests.surveys import altered_after, assessed_to, index_of, with_surveys

STOCK = with_surveys(simulated_stock(recruitment_age=1))


def newest(stock, origin=None):
    """The last recruits that the winter and the autumn survey have seen."""
    return [int(each.years[-1]) for each in History.of(stock, origin).surveys]


@pytest.mark.parametrize(
    ("issue_date", "expected"),
    [
        ("2010-12-31", [2010, 2011]),
        ("01-01", [2011, 2011]),
        ("2011-09", [2011, 2011]),
        ("10-31", [2011, 2012]),
        ("12-31", [2011, 2012]),
        ("2012-01-01", [2012, 2012]),
    ],
)
def test_the_issue_date_decides_which_indices_exist_at_every_origin(issue_date, expected):
    stock = issued_on(assessed_to(STOCK, 2010), issue_date)
    assert newest(stock) == expected
    assert newest(stock, 2000) == [year - 10 for year in expected]


def test_with_no_date_a_forecast_sees_all_and_a_backtest_the_next_year():
    assert newest(assessed_to(STOCK, 2010)) == [2019, 2019]
    assert newest(STOCK, 2010) == [2011, 2012]


def test_a_table_by_year_class_sees_the_same_indices():
    by_class = STOCK.replace(years=STOCK.years - 1, by_year_class=True)
    assert newest(by_class, 2009) == [2010, 2011]


@pytest.mark.parametrize("text", ["May", "13-01", "2011-02-30", "31/05/2011", "2009-05-31"])
def test_a_date_that_is_none_or_precedes_the_estimates_is_refused(text):
    with pytest.raises(InputError, match=text):
        issued_on(assessed_to(STOCK, 2010), text)


@pytest.mark.parametrize("method", ["blend", "rct3"])
def test_an_earlier_assessment_sees_no_later_index(method):
    earlier = assessed_to(STOCK, 2008).replace(assessment_year=2009)
    stock = STOCK.replace(assessment_year=2020, vintages=[earlier])
    settings = BacktestSettings(horizons=(1, 3), vintages=True, draws=100)
    as_is, later, sooner = (
        backtest_unit(stock.replace(surveys=surveys), METHODS[method], settings)
        for surveys in (stock.surveys, *(altered_after(stock.surveys, y) for y in (2009, 2008)))
    )
    pd.testing.assert_frame_equal(as_is, later, check_exact=True)
    assert sooner.q50[0] > 1.2 * as_is.q50[0]


def test_the_data_check_finds_indices_that_belong_to_another_recruitment_age():
    messages = [each.message for each in check(STOCK.replace(recruitment_age=None))]
    assert any("matched to recruits of age 0" in each for each in messages)
    assert any("best if it is listed at age 1" in each for each in messages)
    assert not any("survey" in each.message for each in check(STOCK))


def test_an_index_that_is_not_used_is_not_seen():
    stock = with_indices(simulated_stock(), [index_of(simulated_stock()).replace(used=False)])
    assert History.of(stock).surveys == ()
    assert not METHODS["rct3"].applies_to(stock)
