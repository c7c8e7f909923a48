import sys

import numpy as np
import pytest

from engine.history import History
from engine.regimes.null import null_table
from engine.regimes.registry import GAUSSIAN_HMM
from engine.regimes.settings import RegimeSettings
from engine.regimes.survey import shift_table, survey
from engine.stock import Stock
from tests.prerequisites import needs_hmmlearn

pytestmark = needs_hmmlearn

USUAL = RegimeSettings()
YEARS = 1980 + np.arange(40)
NOISE = np.random.default_rng(1).normal(0, 0.3, 40)
POOR_PERIOD = NOISE - 1.5 * ((YEARS >= 1992) & (YEARS < 2005))


def stock_of(log_recruitment, ssb=None, **details):
    return Stock.from_rows("Simulated", YEARS, np.exp(log_recruitment), ssb, **details)


def detected(log_recruitment, settings=USUAL, **details):
    return GAUSSIAN_HMM.detect(History.of(stock_of(log_recruitment, **details)), settings)


@pytest.mark.parametrize("unit", [0, np.log(1e9)])
def test_a_regime_that_comes_and_goes_is_dated_and_measured_in_any_unit(unit):
    found = detected(POOR_PERIOD + unit)
    assert (found.shifts, found.rises) == ((1992, 2005), (2005,))
    assert found.level - unit == pytest.approx(POOR_PERIOD - NOISE, abs=0.15)
    assert found.strength == pytest.approx(detected(POOR_PERIOD).strength)


def test_a_shift_in_a_gap_is_dated_to_the_first_observed_year():
    assert detected(POOR_PERIOD, excluded_years=(1992, 1993)).shifts == (1994, 2005)


def test_a_state_must_last_to_be_a_regime():
    two_good_years = NOISE + 3 * np.isin(YEARS, [2000, 2001])
    assert detected(two_good_years).shifts == ()
    assert detected(two_good_years, RegimeSettings(state_years=2)).shifts == (2000, 2002)


def test_states_that_are_no_regimes_are_explained():
    assert "do not persist" in detected(NOISE + (-1.0) ** YEARS).note
    assert "one level describes" in detected(NOISE).note
    assert "floor" in detected(POOR_PERIOD - NOISE).note


def test_it_stands_in_only_where_there_is_no_ssb():
    ssb = np.exp(NOISE[::-1])
    assert "gaussian_hmm" not in survey(stock_of(POOR_PERIOD, ssb), USUAL).detections
    found = survey(stock_of(POOR_PERIOD), USUAL)
    assert list(found.ran) == ["pelt", "barry_hartigan", "local_level", "gaussian_hmm"]
    assert shift_table(found)["gaussian_hmm"].dropna().tolist() == [1992, 2005]


def test_the_null_tells_two_levels_from_autocorrelation(caplog):
    history, settings = History.of(stock_of(POOR_PERIOD)), RegimeSettings(simulations=39)
    detections = {GAUSSIAN_HMM.key: GAUSSIAN_HMM.detect(history, settings)}
    smooth, rough = (
        null_table(history, detections, settings.replace(null_rho=rho)).iloc[0] for rho in (0.8, 0)
    )
    assert smooth.false_alarm > 0.5
    assert rough.false_alarm < 0.1
    assert rough.p_value == 1 / 40
    assert not caplog.records


def test_without_hmmlearn_it_says_so_and_the_others_go_on(monkeypatch):
    monkeypatch.setitem(sys.modules, "hmmlearn", None)
    found = survey(stock_of(POOR_PERIOD), USUAL)
    assert found.detections["gaussian_hmm"].status.startswith("needs hmmlearn")
    assert list(found.ran) == ["pelt", "barry_hartigan", "local_level"]
