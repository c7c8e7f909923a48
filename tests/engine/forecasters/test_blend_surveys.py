import numpy as np
import pytest

from components.blend_details import blend_details
from engine.backtest.settings import BacktestSettings
from engine.backtest.unit import backtest_unit
from engine.forecast import ForecastSettings, forecast
from engine.forecasters.blend import BLEND, explain
from engine.forecasters.blend.survey_share import with_survey_share
from engine.history import History
from engine.surveys.attaching import with_indices
from tests.stocks import simulated_stock
from tests.surveys import assessed_to, index_of

TRUTH = simulated_stock(41, recruitment_age=1)
ASSESSED = assessed_to(TRUTH, 2019)
GOOD = index_of(TRUTH)


def logs(*indices, years=3):
    settings = ForecastSettings(years=years, draws=4000)
    return np.log(forecast(with_indices(ASSESSED, indices), BLEND, settings).draws)


def with_last(index, factor):
    return index.replace(values=[*index.values[:-1], index.values[-1] * factor])


def backtests(make_indices, seeds):
    """Each seed's one-year forecasts, with the indices and without."""
    settings = BacktestSettings(horizons=(1,), draws=300)
    stocks = [simulated_stock(45, seed) for seed in range(seeds)]
    surveyed = [with_indices(each, make_indices(each, n)) for n, each in enumerate(stocks)]
    return [
        np.concatenate([backtest_unit(each, BLEND, settings)[["crps_log", "pit"]] for each in some])
        for some in (surveyed, stocks)
    ]


def test_a_good_survey_halves_the_error_and_its_intervals_hold():
    surveyed, plain = backtests(lambda stock, seed: [index_of(stock, sd=0.15, seed=seed)], 8)
    assert surveyed[:, 0].mean() < 0.5 * plain[:, 0].mean()
    assert 0.92 < (abs(surveyed[:, 1] - 0.5) < 0.475).mean() <= 1


def test_surveys_with_no_signal_cost_under_two_percent():
    surveyed, plain = backtests(
        lambda stock, seed: [index_of(stock, name, sd=0.6, slope=0, seed=seed) for name in "ABC"], 8
    )
    assert surveyed[:, 0].mean() < 1.02 * plain[:, 0].mean()


def test_indices_of_year_classes_that_the_assessment_has_estimated_are_not_counted_again():
    used = [index_of(ASSESSED), with_last(index_of(ASSESSED, age=2), 50)]
    np.testing.assert_array_equal(logs(*used), logs())


def test_a_copy_of_a_survey_adds_nothing_and_an_independent_one_does():
    first, second = (index_of(TRUTH, name, sd=0.3) for name in "AB")
    alone = logs(first)[0].std()
    assert logs(first, first.replace(survey="Copy"))[0].std() == pytest.approx(alone, rel=0.02)
    assert logs(first, second)[0].std() < 0.9 * alone


def test_a_strong_index_raises_its_year_class_and_less_so_the_next_ones():
    raised = np.median(logs(with_last(GOOD, 4)), axis=1) - np.median(logs(GOOD), axis=1)
    assert 0.9 < raised[0] < np.log(4) * 1.1
    assert raised[0] > 2 * raised[1] > 2 * raised[2] > 0


def test_a_zero_means_few_recruits_and_not_none():
    lowered = np.median(logs(with_last(GOOD, 0))[0]) - np.median(logs()[0])
    assert -3.5 < lowered < -1


def test_a_year_class_with_no_index_between_two_that_have_one_stays_uncertain():
    index = index_of(simulated_stock(43, recruitment_age=1))
    gapped = index.replace(
        years=np.delete(index.years, [5, 41]), values=np.delete(index.values, [5, 41])
    )
    stock = with_indices(assessed_to(simulated_stock(43, recruitment_age=1), 2019), [gapped])
    sd = np.log(forecast(stock, BLEND, ForecastSettings(years=3)).draws).std(axis=1)
    assert sd[1] > 1.5 * max(sd[0], sd[2])


def test_neither_the_unit_of_an_index_nor_the_length_of_the_forecast_matters():
    np.testing.assert_allclose(logs(GOOD.replace(values=GOOD.values * 1e-6)), logs(GOOD))
    np.testing.assert_array_equal(logs(GOOD, years=1), logs(GOOD)[:1])


def test_a_constant_or_very_short_index_is_passed_over():
    constant = GOOD.replace(values=np.zeros(41))
    short = GOOD.replace(survey="New", years=GOOD.years[-4:], values=GOOD.values[-4:])
    np.testing.assert_array_equal(logs(constant, short), logs())


def test_the_page_gives_the_surveys_the_share_of_variance_that_they_remove():
    history = History.of(with_indices(ASSESSED, [GOOD]), provisional=True)
    shares = with_survey_share(explain(history, 3), history)
    removed = 1 - logs(GOOD).var(axis=1) / logs().var(axis=1)
    assert shares.surveys == pytest.approx(removed, abs=0.04)
    others = shares.long_term + shares.regime + shares.last_year + shares.ssb
    assert shares.surveys + others == pytest.approx(1)
    assert f"rests {shares.surveys[0]:.0%} on the survey evidence" in str(blend_details(shares))
