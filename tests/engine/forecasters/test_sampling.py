import numpy as np
import pytest

from engine.errors import FitError
from tests.engine.forecasters.paths import DRAWS, paths, stock_of

RISING = stock_of(np.arange(1.0, 21), ssb=np.arange(100.0, 2100, 100))
# Four years in each class of SSB. Poor, middling and strong years are 1-4, 50-53 and 100-103.
CLASSED = stock_of(
    [1.0, 2, 3, 50, 4, 51, 52, 100, 53, 101, 102, 103],
    ssb=[10.0, 11, 12, 13, 50, 51, 52, 53, 100, 101, 102, 103],
)
LEVELS = [0.05, 0.3, 0.5, 0.95]


def shares(draws):
    values, counts = np.unique(draws, return_counts=True)
    return dict(zip(values.tolist(), counts / DRAWS, strict=True))


def test_random_draws_each_year_of_the_pool_equally_and_independently():
    first, second = paths("random", RISING, 2, pool_years=4)
    assert shares(first) == {17: 0.25, 18: 0.25, 19: 0.25, 20: 0.25}
    assert abs(np.corrcoef(first, second)[0, 1]) < 0.03


def test_the_pool_reaches_back_past_a_gap_and_stops_at_the_first_year():
    gapped = stock_of([*range(1, 19), np.nan, 20])
    assert set(paths("random", gapped, pool_years=3)[0]) == {17, 18, 20}
    assert len(set(paths("random", gapped, pool_years=50)[0])) == 19


def test_tapered_weights_fall_with_the_years_since_and_not_the_rows():
    gapped = stock_of([*range(1, 19), np.nan, 20])
    expected = {20: 12 / 19, 18: 4 / 19, 17: 3 / 19}
    assert shares(paths("tapered", gapped, pool_years=3)) == pytest.approx(expected, abs=1e-3)


def test_the_window_widens_a_year_at_a_time_up_to_the_pool():
    years = paths("window", RISING, 5, pool_years=4)
    assert years.min(axis=1).tolist() == [19, 18, 17, 17, 17]
    assert years.max(axis=1).tolist() == [20] * 5


def test_three_years_share_a_block_and_the_next_three_do_not():
    years = paths("block", RISING, 6)
    assert np.ptp(years[:3], axis=0).max() == np.ptp(years[3:], axis=0).max() == 2
    assert (years.min(), years.max()) == (11, 20)
    assert abs(np.corrcoef(years[2], years[3])[0, 1]) < 0.03
    # Draws within a block are with replacement.
    assert (years[0] == years[1]).mean() == pytest.approx(1 / 3, abs=0.02)


def test_the_empirical_cdf_interpolates_on_the_natural_scale():
    draws = paths("ecdf_r", stock_of([*range(1, 10), 1, 10, 1000]), pool_years=3)
    assert np.quantile(draws, LEVELS) == pytest.approx(np.quantile([1, 10, 1000], LEVELS), rel=0.01)


@pytest.mark.parametrize(("ssb", "factor"), [(0, 0), (25, 0.25), (100, 1), (1e9, 1)])
def test_the_decline_is_a_straight_line_from_the_lowest_ssb_to_zero(ssb, factor):
    plain = paths("ecdf_r", RISING, ssb=ssb)
    assert plain.min() >= 11
    assert np.allclose(paths("ecdf_r", RISING, ssb=ssb, decline_at_low_ssb=True), plain * factor)


def test_the_decline_fails_without_ssb():
    with pytest.raises(FitError, match="needs SSB to decline"):
        paths("ecdf_r", RISING.replace(ssb=None), decline_at_low_ssb=True)


@pytest.mark.parametrize("key", ["random", "ecdf_r", "geomean10", "recent_mean_ar"])
def test_a_pool_of_filled_in_values_is_a_failure_and_not_a_certain_forecast(key):
    with pytest.raises(FitError, match="constant in 2003-2012"):
        paths(key, stock_of([1, 2, 3, *[5] * 10]))


def test_recruits_per_spawner_are_drawn_from_every_year_and_scaled_by_the_parents():
    expected = 500 * np.quantile(CLASSED.recruitment / CLASSED.ssb, LEVELS)
    draws = paths("ecdf_rs", CLASSED, ssb=500)
    assert np.quantile(draws, LEVELS) == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("key", ["ecdf_r3", "ecdf_rs3"])
@pytest.mark.parametrize(("parents", "first"), [(1, 0), (31, 0), (32, 4), (1e6, 8)])
def test_each_path_draws_from_the_class_of_its_own_parents(key, parents, first):
    alone = paths(key, CLASSED, ssb=parents)[0]
    pool = CLASSED.recruitment * (parents / CLASSED.ssb if key == "ecdf_rs3" else 1)
    expected = np.quantile(pool[first : first + 4], LEVELS)
    assert np.quantile(alone, LEVELS) == pytest.approx(expected, rel=0.01)
    ssb = np.resize([1.0, 31, 32, 1e6], DRAWS)
    assert (paths(key, CLASSED, ssb=ssb)[0] == alone)[ssb == parents].all()


@pytest.mark.parametrize(
    ("ssb", "expected"), [(10, [0.75, 0.25, 0]), (50, [0.25, 0.5, 0.25]), (900, [0, 0.25, 0.75])]
)
def test_markov_follows_the_counted_transitions_and_draws_within_a_class(ssb, expected):
    draws = paths("markov", CLASSED, ssb=ssb)
    inside = [((draws >= low) & (draws <= low + 3)).mean() for low in (1, 50, 100)]
    assert inside == pytest.approx(expected, abs=1e-3)
    # The middling class is drawn from all its years, whatever their SSB.
    assert draws[(draws >= 50) & (draws <= 53)].mean() == pytest.approx(51.5, abs=0.01)


def test_a_class_of_one_year_repeats_it():
    outlier = CLASSED.replace(ssb=[*CLASSED.ssb[:-1], 5000])
    assert set(paths("ecdf_r3", outlier, ssb=5000)[0]) == {103}
