import numpy as np
import pytest
from statsmodels.tsa.arima.model import ARIMA

from engine.errors import InputError
from engine.history import History
from engine.regimes.agreement import agreements
from engine.regimes.contract import Detection
from engine.regimes.null import null_table, stationary_ar1, step_test
from engine.regimes.registry import PELT
from engine.regimes.settings import RegimeSettings
from engine.regimes.step import best_steps
from engine.regimes.survey import detector_table, shift_table, survey, year_table
from engine.stock import Stock
from tests.prerequisites import needs_hmmlearn

USUAL = RegimeSettings()
WITH_SSB = ["pelt", "barry_hartigan", "local_level", "hmm"]
YEARS = 1980 + np.arange(40)


def stock_of(log_recruitment, ssb=True, **details):
    spawners = np.exp(np.random.default_rng(9).normal(5, 0.2, 40)) if ssb else None
    return Stock.from_rows("Simulated", YEARS, np.exp(log_recruitment), spawners, **details)


def stepped(size=-2.0):
    return np.random.default_rng(1).normal(0, 0.3, 40) + size * (YEARS >= 2002)


def test_every_detector_dates_a_clear_shift_to_the_first_year_after_it():
    found = survey(stock_of(stepped()), USUAL)
    assert found.groups[0].dates == dict.fromkeys(WITH_SSB, 2002)
    assert shift_table(found).set_index("year").change[2002] == pytest.approx(-0.86, abs=0.05)
    marked = year_table(found).query("year == 2002")
    assert marked["shift"].tolist() == [True] * 4


def test_a_shift_in_a_gap_is_dated_to_the_first_observed_year():
    found = survey(stock_of(stepped(), excluded_years=(1985, 2002, 2003)), USUAL)
    assert found.groups[0].dates == dict.fromkeys(WITH_SSB, 2004)


def test_units_change_nothing():
    plain, scaled = (survey(stock_of(stepped(-0.7) + unit), USUAL) for unit in (0, np.log(1e9)))
    for key, found in plain.detections.items():
        assert scaled.detections[key].shifts == found.shifts
        assert scaled.detections[key].strength == pytest.approx(found.strength, abs=1e-4)


@needs_hmmlearn
def test_tied_values_either_side_of_a_step_give_one_shift():
    found = survey(stock_of(3.0 * (YEARS >= 2002), ssb=False), USUAL)
    assert [each.shifts for each in found.ran.values()] == [(2002,)] * 4


@needs_hmmlearn
def test_a_detector_that_cannot_run_says_why_and_the_others_go_on():
    settings = RegimeSettings(min_years=25, simulations=9)
    found = survey(stock_of(stepped(), ssb=False), settings)
    table = detector_table(found, null_table(found.history, found.detections, settings))
    assert table.status[table.status != "ok"].tolist() == [
        "two regimes of 25 years do not fit in 40",
        "needs SSB",
    ]
    assert table.false_alarm.notna().tolist() == [False, True, True, False, True, True, False, True]


@pytest.mark.parametrize(
    ("series", "zero"), [((-1.0) ** YEARS, "level"), (np.sin(YEARS / 5), "noise")]
)
def test_a_variance_of_zero_is_explained(series, zero):
    note = survey(stock_of(series), USUAL).detections["local_level"].note
    assert note.startswith(f"The variance of the {zero} is estimated as zero")


def test_shifts_are_grouped_once_each_within_the_tolerance():
    shifts = {"a": (1990, 1991, 2005), "b": (1991,), "c": (1993, 2008)}
    groups = agreements({key: Detection(years) for key, years in shifts.items()}, tolerance=2)
    assert (groups[0].year, groups[0].dates) == (1991, {"a": 1991, "b": 1991, "c": 1993})
    assert [group.dates for group in groups[1:]] == [{"c": 2008}, {"a": 2005}, {"a": 1990}]


def test_a_rise_does_not_agree_with_a_fall():
    for size, rises in ((2, (2002,)), (-2, ())):
        found = survey(stock_of(stepped(size)), USUAL).detections
        assert {tuple({2002} & set(each.rises)) for each in found.values()} == {rises}
    opposed = {"a": Detection((1990,)), "b": Detection((1990,), rises=(1990,))}
    assert [len(group.dates) for group in agreements(opposed, 2)] == [1, 1]


def noise(rho, count):
    return 0.6 * stationary_ar1(np.random.default_rng(0).standard_normal((count, 40)), rho)


def test_the_null_says_how_often_autocorrelation_fools_a_detector():
    history = History.of(stock_of(stepped()))
    alarms = {}
    for rho in (0, 0.8):
        settings = RegimeSettings(pelt="mean_and_variance", simulations=400, null_rho=rho)
        null = null_table(history, {"pelt": PELT.detect(history, settings)}, settings)
        direct = [
            bool(PELT.detect(History.of(stock_of(x)), settings).shifts) for x in noise(rho, 400)
        ]
        alarms[rho] = null.false_alarm[0]
        assert alarms[rho] == pytest.approx(np.mean(direct), abs=0.08)
    assert alarms[0.8] > alarms[0] + 0.3


@pytest.mark.parametrize("rho", [0, 0.7])
def test_the_step_test_keeps_its_level_and_finds_a_real_step(rho):
    def rejected(series):
        tests = (
            step_test(History.of(stock_of(x)), RegimeSettings(simulations=99, seed=seed))
            for seed, x in enumerate(series, 1)
        )
        return np.mean([p_value <= 0.05 for _, p_value in tests])

    assert rejected(noise(rho, 300)) == pytest.approx(0.05, abs=0.035)
    assert rejected(noise(rho, 50) - 1.8 * (YEARS >= 2000)) > 0.7


def test_the_step_deviance_is_that_of_statsmodels_even_across_a_gap():
    x = noise(0.5, 1)[0] + 1.5 * (YEARS >= 2005)
    x[10:12] = np.nan
    seen = ~np.isnan(x)
    (deviance,), (year,) = best_steps(YEARS[seen], x[seen][None], 6)
    plain, step = (
        ARIMA(x, exog, order=(1, 0, 0)).fit().llf for exog in (None, 1.0 * (year <= YEARS))
    )
    assert year == 2005
    assert deviance == pytest.approx(2 * (step - plain), abs=0.1)


def test_the_overall_p_value_pays_for_looking_in_several_ways():
    settings = RegimeSettings(simulations=99)
    found = survey(stock_of(stepped(-1.2)), settings)
    null = null_table(found.history, found.detections, settings)
    table = detector_table(found, null).set_index("detector")
    p = table.p_value
    assert p.drop("any").min() < p["any"] <= 6 * p.drop("any").min()
    assert step_test(found.history, settings) == (int(table.shift_years["step"]), p["step"])


@pytest.mark.parametrize("setting", [{"threshold": 1.5}, {"w0": "nan"}, {"simulations": 10**6}])
def test_a_setting_out_of_range_is_refused(setting):
    with pytest.raises(InputError, match="should be"):
        RegimeSettings(**setting)
