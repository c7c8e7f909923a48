import numpy as np
import pytest

from engine.forecast import ForecastSettings, forecast
from engine.forecast_findings import ssb_note
from engine.forecasters.registry import METHODS
from engine.history import History
from engine.stock import Stock

YEARS, AGE = np.arange(1980, 2013), 3
_rng = np.random.default_rng(0)
SSB = np.r_[_rng.uniform(100, 1500, 30), 400, 200, 100]
BROODS = 3 * SSB[:30] / (1 + SSB[:30] / 1000) * _rng.lognormal(0, 0.1, 30)
GAP = np.full(AGE, np.nan)
BY_CLASS = Stock.from_rows("a", YEARS, [*BROODS, *GAP], SSB, recruitment_age=3, by_year_class=True)
BY_YEAR = Stock.from_rows("b", YEARS, [*GAP, *BROODS], SSB, recruitment_age=AGE)


def medians(stock, key):
    return np.median(forecast(stock, METHODS[key], ForecastSettings(years=4)).draws, axis=1)


@pytest.mark.parametrize("key", ["beverton_holt", "ricker_ar", "ecdf_rs", "blend"])
def test_known_spawners_are_used_however_the_table_is_indexed(key):
    by_class = medians(BY_CLASS, key)
    assert by_class == pytest.approx(medians(BY_YEAR, key), rel=0.03)
    assert by_class[0] > 1.2 * by_class[1] > 1.2**2 * by_class[2]


def test_the_ssb_of_years_with_assumed_recruitment_is_known():
    history = History.of(BY_YEAR.replace(assumed_years=(2011, 2012)))
    assert (history.origin, history.lag) == (2010, AGE)
    assert history.future_ssb(6).tolist() == [*SSB[-5:], 100]


def test_an_origin_knows_ssb_up_to_the_year_in_which_its_year_class_recruited():
    for history in (History.of(BY_CLASS, 2000), History.of(BY_YEAR, 2003)):
        assert history.future_ssb(5).tolist() == SSB[[21, 22, 23, 23, 23]].tolist()


def test_with_no_stated_age_an_origin_knows_no_later_ssb():
    history = History.of(BY_CLASS.replace(recruitment_age=None), 2000)
    assert history.future_ssb(2).tolist() == [SSB[20]] * 2


def test_the_note_says_how_far_the_parents_are_known_and_who_holds_ssb():
    assert ssb_note(BY_CLASS).startswith(
        "The parents of the recruits up to 2012 are known. SSB after 2012 is held at 100, except"
    )
    assert ssb_note(BY_YEAR.replace(ssb=np.sort(SSB)[::-1])).endswith("2012 is held at 100.")
