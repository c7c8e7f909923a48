import numpy as np
import pytest

from engine.covariates.attaching import on_offer, with_covariates, with_settings_of
from engine.covariates.choices import choose
from engine.covariates.covariate import Covariate
from engine.covariates.coverage import coverage_table
from engine.covariates.monthly import FileSeries, parse_months
from engine.errors import InputError
from engine.examples import example_stocks
from engine.history import History
from tests.driven import changed, driven_stock

# Each value spells its own year and month: 1990.03 is March 1990.
YEARS, MONTHS = np.repeat([1990, 1991, 1992], 12), np.tile(np.arange(1, 13), 3)
MONTHLY = FileSeries("nao", "", "nao.csv", YEARS, YEARS + MONTHS / 100, MONTHS)


@pytest.mark.parametrize(("delay", "last"), [(-1, 2001), (0, 2000), (2, 1998)])
def test_the_delay_settles_the_last_value_known_at_an_origin(delay, last):
    history = History.of(changed(driven_stock(), "sst", delay=delay), origin=2000)
    assert history.covariates[0].years[-1] == last


def test_no_model_sees_a_covariate_that_is_not_used():
    history = History.of(changed(driven_stock(noise=1), "sst", used=False))
    assert [each.name for each in history.covariates] == ["noise0"]


def test_with_no_lag_a_value_acts_on_the_year_class_spawned_in_its_year():
    sst = Covariate(name="sst", years=[2000, 2001], values=[7, 8])
    assert sst.acting_on(np.array([2003]), spawning_lag=3) == 7
    assert sst.replace(lag=2).acting_on(np.array([2003]), spawning_lag=3) == 8


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("sst_q1", ("environment", False, True)),
        ("flow", ("environment", False, True)),
        ("total_nitrogen", ("environment", False, True)),
        ("TBiomass", ("demographic", True, True)),
        ("n1", ("demographic", True, True)),
        ("Catches", ("fishery", False, False)),
    ],
)
def test_a_heading_suggests_the_group(name, expected):
    made = Covariate(name=name, years=[2000], values=[1])
    assert (made.group, made.log, made.used) == expected


def test_a_negative_series_cannot_be_logged():
    with pytest.raises(InputError, match="nao is negative in 2001"):
        Covariate(name="nao", years=[2000, 2001], values=[1, -1], log=True)


def test_months_are_averaged_and_a_winter_counts_under_the_year_in_which_it_ends():
    assert MONTHLY.annual("Feb-Jun").values == pytest.approx([1990.04, 1991.04, 1992.04])
    winter = MONTHLY.annual("12-1")
    assert (winter.name, winter.years.tolist()) == ("nao Dec-Jan", [1991, 1992])
    assert winter.values[0] == pytest.approx((1990.12 + 1991.01) / 2)


def test_a_year_that_lacks_a_chosen_month_is_a_gap():
    holed = FileSeries("nao", "", "", YEARS, np.where(np.arange(36) == 14, np.nan, 1), MONTHS)
    assert holed.annual("2-6").years.tolist() == [1990, 1992]


@pytest.mark.parametrize("text", ["13", "0-3", "spring", "1-3+2", "1-2-3", "3+1+2+5", ""])
def test_months_that_make_no_season_are_refused(text):
    with pytest.raises(InputError, match="Months"):
        parse_months(text)


def test_choices_name_series_with_their_settings_and_put_the_rest_aside():
    own = [c.replace(name=c.name.replace("noise0", "a, b: c")) for c in driven_stock().covariates]
    text = "a, b: c:lag=2:log, p=nao:months=10-12:lag=1:group=air,q=nao:months=1"
    chosen = choose(own, [MONTHLY], text, {"delay": 1})
    assert [(c.name, c.used, c.lag, c.delay, c.group, c.log) for c in chosen] == [
        ("a, b: c", True, 2, 1, "environment", True),
        ("p", True, 1, 1, "air", False),
        ("q", True, None, 1, "environment", False),
        ("sst", False, None, 0, "environment", False),
        ("noise1", False, None, 0, "environment", False),
    ]


@pytest.mark.parametrize("text", ["all,sst:lag=3", "sst:lag=3,all"])
def test_one_series_can_be_set_apart_from_all(text):
    chosen = choose(driven_stock().covariates, [], text, {})
    assert {c.name: c.lag for c in chosen if c.used} == {"sst": 3, "noise0": None, "noise1": None}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("stt", "Did you mean sst"),
        ("sst:lags=1", "'lags=1' is no setting"),
        ("sst:lag=-1", "Lag: should be greater than or equal to 0"),
        ("sst:months=2", "one value a year"),
        ("sst,sst:lag=2", "chosen twice"),
    ],
)
def test_a_wrong_choice_says_what_is_wrong(text, message):
    with pytest.raises(InputError, match=message):
        choose(driven_stock().covariates, [], text, {})


def test_demographic_series_are_of_the_spawning_year_and_never_the_recruits_themselves():
    stock = example_stocks()[0]
    offered = {each.name: each for each in on_offer(stock)}
    biomass = (stock.at_age.numbers * stock.at_age.stock_weight).sum(axis=1)
    assert offered["total_biomass"].values == pytest.approx(biomass)
    assert offered["total_numbers"].values == pytest.approx(stock.at_age.numbers.sum(axis=1))
    for each in (stock, stock.replace(recruitment_age=None)):
        age_1 = next(c for c in on_offer(each) if c.name == "numbers_age_1")
        acting = age_1.acting_on(each.years[1:], each.lag)
        assert acting == pytest.approx(np.log(stock.recruitment[:-1]))


def test_an_earlier_assessment_keeps_its_own_estimates_and_is_lent_only_the_environment():
    stock = changed(driven_stock(), "noise0", group="demographic")
    own = stock.covariates[2].replace(values=np.arange(45))
    stock = stock.replace(vintages=[stock.replace(covariates=[own], assessment_year=2010)])
    set_up = with_settings_of(stock, [each.replace(delay=2) for each in stock.covariates])
    sst, demographic, revised = set_up.vintages[0].covariates
    assert sst == set_up.covariates[0]
    assert len(demographic.years) == 0
    assert revised == own.replace(delay=2)


def test_two_covariates_cannot_share_a_name():
    stock = driven_stock(noise=0)
    with pytest.raises(InputError, match="two covariates are named sst"):
        with_covariates(stock, stock.covariates * 2)


def test_coverage_lists_the_recruitments_that_lack_a_value():
    stock = driven_stock(noise=0)
    holed = np.where(np.isin(stock.years, [1980, 1981]), np.nan, stock.covariates[0].values)
    row = coverage_table(changed(stock, "sst", values=holed, lag=2)).iloc[0]
    assert (row.years_covered, row.missing, row.known_ahead) == (41, "1970-1971, 1982-1983", 2)
