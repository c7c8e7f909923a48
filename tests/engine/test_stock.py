import numpy as np
import pytest

from engine.covariates.covariate import Covariate
from engine.errors import InputError
from engine.history import History
from engine.stock import Stock
from tests.stocks import simulated_stock

YEARS = [2000, 2001, 2002, 2003, 2004]
SSB = [10, 20, 30, 40, 50]


def test_recruits_are_paired_with_their_parents_by_year():
    stock = Stock.from_rows("cod", YEARS, [1, 2, 3, 7, 9], SSB, recruitment_age=3)
    pairs = History.of(stock).pairs
    assert pairs.years.tolist() == [2003, 2004]
    assert pairs.ssb.tolist() == [10, 20]
    assert np.exp(pairs.log_recruitment) == pytest.approx([7, 9])


def test_a_skipped_year_does_not_shift_the_pairing():
    stock = Stock.from_rows("cod", [2003, 2000, 2002], [7, 1, 3], [40, 10, 30], recruitment_age=1)
    assert stock.years.tolist() == YEARS[:4]
    assert History.of(stock).pairs.ssb.tolist() == [30]


def test_recruitment_by_year_class_is_not_lagged_again():
    stock = Stock.from_rows("cod", YEARS, SSB, SSB, recruitment_age=3, by_year_class=True)
    assert History.of(stock).pairs.ssb.tolist() == SSB


def test_assumed_years_are_never_fitted():
    stock = Stock.from_rows("cod", YEARS[:4], [100, 100, 100, 900], assumed_years=[2003])
    assert np.exp(History.of(stock).observed) == pytest.approx([100, 100, 100])


def test_future_ssb_is_observed_while_the_age_makes_it_known_and_then_held():
    stock = Stock.from_rows("cod", YEARS, SSB, SSB, recruitment_age=2)
    assert History.of(stock, origin=2003).future_ssb(4).tolist() == [30, 40, 40, 40]
    assert History.of(stock.replace(recruitment_age=0), 2003).future_ssb(2).tolist() == [40, 40]


def test_a_history_holds_only_the_covariate_values_known_at_its_origin():
    late = Covariate(name="sst", years=YEARS, values=SSB, delay=1)
    stock = Stock.from_rows("cod", YEARS, SSB, covariates=[late])
    assert History.of(stock, origin=2002).covariates[0].years.tolist() == [2000, 2001]


def test_a_trim_can_be_widened_again_and_keeps_earlier_parents():
    stock = simulated_stock(recruitment_age=2, excluded_years=[2000])
    trimmed = stock.trimmed(1990, 2010)
    history = History.of(trimmed)
    assert (history.pairs.years[0], history.origin) == (1990, 2010)
    assert trimmed.trimmed(1980, 2019) == stock


def test_a_stock_survives_json_exactly():
    stock = Stock.from_rows("cod", [2000, 2002], [1 / 3, 1e12], [1e-3, 0])
    stock = stock.replace(vintages=[stock.replace(assessment_year=2001)])
    restored = Stock.model_validate_json(stock.model_dump_json())
    np.testing.assert_array_equal(restored.recruitment, [1 / 3, np.nan, 1e12])
    assert restored == stock


def test_a_stock_cannot_be_changed_in_place():
    with pytest.raises(ValueError, match="read-only"):
        simulated_stock().recruitment[0] = 1


@pytest.mark.parametrize(
    ("years", "recruitment", "message"),
    [
        ([2000, 2001, 2001], [1, 2, 3], "cod: duplicate year 2001"),
        ([2000, 2000.5], [1, 2], "cod: 2000.5 is not a year"),
        ([2000, 20010], [1, 2], "cod: the years run from 2000 to 20010"),
        ([2000, 2001], [1, np.inf], "cod: recruitment is infinite in 2001"),
        ([], [], "cod: there are no years"),
    ],
)
def test_bad_rows_are_refused_by_stock_and_year(years, recruitment, message):
    with pytest.raises(InputError, match=message):
        Stock.from_rows("cod", years, recruitment)
