import numpy as np
import pytest

from engine.detectors.agreement import agreements
from engine.detectors.null import null_table, stationary_ar1
from engine.detectors.registry import DETECTORS, PELT
from engine.detectors.settings import RegimeSettings
from engine.detectors.survey import detector_table, shift_table, survey, year_table
from engine.errors import InputError
from engine.history import History
from engine.stock import Stock

USUAL = RegimeSettings()
YEARS = 1980 + np.arange(40)


def stock_of(log_recruitment, ssb=True, **details):
    spawners = np.exp(np.random.default_rng(9).normal(5, 0.2, 40)) if ssb else None
    return Stock.from_rows("Simulated", YEARS, np.exp(log_recruitment), spawners, **details)


def stepped(size=-2.0):
    return np.random.default_rng(1).normal(0, 0.3, 40) + size * (YEARS >= 2002)


def test_every_detector_dates_a_clear_shift_to_the_first_year_after_it():
    found = survey(stock_of(stepped()), USUAL)
    assert found.groups[0].dates == dict.fromkeys(DETECTORS, 2002)
    assert shift_table(found).set_index("year").change[2002] == pytest.approx(-0.86, abs=0.05)
    marked = year_table(found).query("year == 2002")
    assert marked["shift"].tolist() == [True] * 4


def test_a_shift_in_a_gap_is_dated_to_the_first_observed_year():
    found = survey(stock_of(stepped(), excluded_years=(1985, 2002, 2003)), USUAL)
    assert found.groups[0].dates == dict.fromkeys(DETECTORS, 2004)


def test_units_change_nothing():
    plain, scaled = (survey(stock_of(stepped(-0.7) + unit), USUAL) for unit in (0, np.log(1e9)))
    for key, found in plain.detections.items():
        assert scaled.detections[key].shifts == found.shifts
        assert scaled.detections[key].strength == pytest.approx(found.strength, abs=1e-4)


def test_tied_values_either_side_of_a_step_give_one_shift():
    found = survey(stock_of(3.0 * (YEARS >= 2002), ssb=False), USUAL)
    assert [each.shifts for each in found.ran.values()] == [(2002,)] * 3


def test_a_detector_that_cannot_run_says_why_and_the_others_go_on():
    settings = RegimeSettings(min_years=25, simulations=9)
    found = survey(stock_of(stepped(), ssb=False), settings)
    table = detector_table(found, null_table(found.history, found.detections, settings))
    assert table.status[table.status != "ok"].tolist() == [
        "two regimes of 25 years do not fit in 40",
        "needs SSB",
    ]
    assert table.false_alarm.notna().tolist() == [False, True, True, False, True, True]


@pytest.mark.parametrize(
    ("series", "zero"), [((-1.0) ** YEARS, "level"), (np.sin(YEARS / 5), "noise")]
)
def test_a_variance_of_zero_is_explained(series, zero):
    note = survey(stock_of(series), USUAL).detections["local_level"].note
    assert note.startswith(f"The variance of the {zero} is estimated as zero")


def test_shifts_are_grouped_once_each_within_the_tolerance():
    groups = agreements({"a": [1990, 1991, 2005], "b": [1991], "c": [1993, 2008]}, tolerance=2)
    assert (groups[0].year, groups[0].dates) == (1991, {"a": 1991, "b": 1991, "c": 1993})
    assert [group.dates for group in groups[1:]] == [{"c": 2008}, {"a": 2005}, {"a": 1990}]


def pelt_null(series, **changes):
    settings = RegimeSettings(pelt="mean_and_variance", simulations=99, **changes)
    history = History.of(stock_of(series))
    return null_table(history, {"pelt": PELT.detect(history, settings)}, settings).iloc[0]


def test_the_null_seldom_calls_autocorrelation_a_shift_although_pelt_usually_does():
    series = 0.6 * stationary_ar1(np.random.default_rng(0).standard_normal((150, 40)), 0.7)
    p = np.array([pelt_null(each, seed=seed).p_value for seed, each in enumerate(series)])
    assert np.isfinite(p).mean() > 0.8
    assert (p <= 0.05).mean() <= 0.08
    assert np.mean([pelt_null(each, null_rho=0).p_value <= 0.05 for each in series[:40]]) > 0.5


def test_the_overall_p_value_pays_for_asking_several_detectors():
    settings = RegimeSettings(simulations=99)
    found = survey(stock_of(stepped(-1.2)), settings)
    p = null_table(found.history, found.detections, settings).set_index("detector").p_value
    assert p.drop("any").min() < p["any"] <= 5 * p.drop("any").min()


def test_a_clear_step_is_rare_among_no_shift_series():
    assert pelt_null(stepped()).p_value <= 0.05


@pytest.mark.parametrize("setting", [{"threshold": 1.5}, {"w0": "nan"}, {"simulations": 10**6}])
def test_a_setting_out_of_range_is_refused(setting):
    with pytest.raises(InputError, match="should be"):
        RegimeSettings(**setting)
