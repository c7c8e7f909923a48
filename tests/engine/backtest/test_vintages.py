import numpy as np
import pandas as pd
import pytest

from engine.backtest.retrospective import retrospective
from engine.backtest.settings import BacktestSettings
from engine.backtest.trials import trials, vintage_table
from engine.backtest.unit import backtest_unit
from engine.errors import InputError
from engine.forecast import SUMMARY_COLUMNS
from engine.forecasters.registry import METHODS
from engine.stock import Stock
from tests.stocks import simulated_stock

SETTINGS = BacktestSettings(horizons=(1, 3), vintages=True)
TRUTH = simulated_stock(41, assessment_year=2020)


def vintage(year, unit=1.0, moved=0, last=1.0, until=None, **details):
    """The truth as known in `year`, whose own recruitment is a wild assumption."""
    known = TRUTH.years + moved <= (until or year)
    years = TRUTH.years[known] + moved
    revision = np.select([years == year, years == year - 1], [100, last], 1)
    recruitment = TRUTH.recruitment[known] * revision * unit
    return Stock.from_rows(TRUTH.name, years, recruitment, assessment_year=year, **details)


def backtest(*vintages, latest=TRUTH):
    return backtest_unit(latest.replace(vintages=vintages), METHODS["mean"], SETTINGS)


def test_a_sliding_window_keeps_the_last_usable_years():
    stock = simulated_stock(30, excluded_years=[2000])
    cut = trials(stock, BacktestSettings(horizons=(1,), window="sliding"))
    assert {len(trial.history.observed) for trial in cut} == {20}
    assert cut[-1].history.years[[0, -1]].tolist() == [1988, 2008]


def test_a_vintage_trains_on_its_estimates_and_is_scored_on_settled_years():
    stock = TRUTH.replace(vintages=[vintage(2012), vintage(2017), vintage(2018)])
    table = backtest(*stock.vintages)
    rows = table[["assessment_year", "origin", "year"]].to_numpy().tolist()
    assert rows == [[2012, 2011, 2012], [2012, 2011, 2014], [2017, 2016, 2017]]
    assert table.observed.tolist() == TRUTH.recruitment[table.year - 1980].tolist()
    assert all(trial.history.provisional for trial in trials(stock, SETTINGS))
    listed = vintage_table(stock, SETTINGS)
    assert listed.forecasts.tolist() == [2, 1, 0]
    assert listed.status[2] == "forecasts 2018, 2020, which the latest assessment has not settled"


def test_an_unrevised_vintage_in_any_unit_scores_as_the_ordinary_backtest_does():
    ordinary = backtest_unit(TRUTH, METHODS["mean"], SETTINGS.replace(vintages=False))
    expected = ordinary[ordinary.origin == 2011].reset_index(drop=True)
    table = backtest(vintage(2012, unit=0.001))
    pd.testing.assert_frame_equal(table.drop(columns="assessment_year"), expected)


def test_nothing_after_the_origin_reaches_the_forecast_or_its_scale():
    altered = TRUTH.replace(recruitment=TRUTH.recruitment * np.where(TRUTH.years > 2011, 9, 1))
    earlier = vintage(2012, unit=3, last=2)
    before, after = (backtest(earlier, latest=each) for each in (TRUTH, altered))
    columns = list(SUMMARY_COLUMNS)
    pd.testing.assert_frame_equal(before[columns], after[columns], check_exact=True)
    assert (after.observed > before.observed).all()


def test_two_vintages_may_share_an_origin():
    table = backtest(vintage(2012), vintage(2014, until=2011))
    assert table.groupby("assessment_year").origin.max().to_dict() == {2012: 2011, 2014: 2011}


def test_stated_ages_are_aligned_by_year_class():
    older = vintage(2012, unit=0.4, moved=2, recruitment_age=3)
    stock = TRUTH.replace(recruitment_age=1, vintages=[older])
    assert backtest(older, latest=stock).year.tolist() == [2010, 2012]
    listed = vintage_table(stock, SETTINGS).iloc[0]
    assert (listed["shift"], listed.scale) == (-2, pytest.approx(2.5))


@pytest.mark.parametrize(
    ("earlier", "reason"),
    [
        (vintage(2012, moved=1), "lists its year classes 1 year later .* as if at another age"),
        (vintage(2012, recruitment_age=3), "2 years earlier .* although the stated ages"),
        (simulated_stock(32, seed=5, assessment_year=2012), "does not match the latest"),
        (vintage(1995), "has 15 estimated years, and the first window is 20"),
        (vintage(1985), "shares 5 years"),
    ],
)
def test_a_vintage_that_cannot_be_scored_is_left_out_with_its_reason(earlier, reason):
    stock = TRUTH.replace(recruitment_age=1, vintages=[earlier, vintage(2013)])
    assert set(backtest(*stock.vintages, latest=stock).assessment_year) == {2013}
    assert vintage_table(stock, SETTINGS).status.str.contains(reason).tolist() == [True, False]
    with pytest.raises(InputError, match=f"no earlier assessment can be scored: .*{reason}"):
        backtest(earlier, latest=stock)


def test_years_that_the_user_left_out_are_left_out_of_every_vintage():
    stock = TRUTH.replace(vintages=[vintage(2012)]).trimmed(1985, 2020)
    assert trials(stock, SETTINGS)[0].history.years[0] == 1985


def test_a_single_assessment_is_told_what_it_lacks():
    with pytest.raises(InputError, match="only one assessment"):
        backtest()


def test_the_retrospective_shows_every_assessment_on_the_latest_scale():
    earlier = [vintage(2010, moved=2), vintage(2012, unit=1000, last=2)]
    found = retrospective(TRUTH.replace(vintages=earlier))
    by_year = dict(list(found.series.groupby("assessment_year")))
    assert by_year[2010].status.str.startswith("lists its year classes").all()
    assert by_year[2012].recruitment.iloc[0] == pytest.approx(TRUTH.recruitment[0] / 2 ** (1 / 32))
    assert by_year[2012].query("assumed").year.tolist() == [2012]
    assert by_year[2020].query("settled").year.max() == 2017
    assert found.mohns_rho == pytest.approx(2 ** (31 / 32) - 1)
    assert np.isnan(retrospective(simulated_stock()).mohns_rho)
