import numpy as np
import pandas as pd
import pytest

from engine.history import History
from engine.regimes.boxes import Change, find_regimes
from engine.stock import Stock


@pytest.mark.parametrize(
    ("file", "change"), [("pelt.csv", Change.MEAN_AND_VARIANCE), ("pelt_mean.csv", Change.MEAN)]
)
def test_segments_match_r_changepoint(data, groundfish, file, change):
    cases = pd.read_csv(data / "groundfish" / "reference" / file).groupby(["stock", "min_length"])
    assert len(cases) == 72
    for (name, min_length), segments in cases:
        regimes = find_regimes(History.of(groundfish[name]), change, min_length)
        assert [regime.last_year for regime in regimes] == segments.last_year.tolist(), name
        assert [regime.mean for regime in regimes] == pytest.approx(segments["mean"], abs=1e-8)


def first_years(log_recruitment, change=Change.MEAN):
    stock = Stock.from_rows("step", 1990 + np.arange(30), np.exp(log_recruitment))
    return [regime.first_year for regime in find_regimes(History.of(stock), change)]


@pytest.mark.parametrize("change", Change)
def test_a_shift_is_dated_to_its_year_even_between_tied_values(change):
    assert first_years([0] * 13 + [3] * 17, change) == [1990, 2003]


def test_a_gap_neither_adds_a_shift_nor_moves_one():
    assert first_years([0] * 5 + [np.nan] + [0] * 7 + [3] * 17) == [1990, 2003]
