import numpy as np
import pytest
from scipy.linalg import solve_toeplitz
from scipy.stats import chi2, norm
from statsmodels.tsa.stattools import acf

from engine.models.whiteness import Correlogram, cumulative_periodogram, histogram, normal_quantiles

NOISE = np.random.default_rng(0).standard_normal((600, 50))


def leaves_its_band(x):
    rows = cumulative_periodogram(x)
    return not rows["share"].between(rows["low"], rows["high"]).all()


def test_the_correlogram_and_its_test_follow_their_definitions():
    x = np.cumsum(NOISE[0]) / 5 + NOISE[1]
    found = Correlogram.of(x)
    r = acf(x, nlags=16)
    assert found.acf == pytest.approx(r[1:])
    yule_walker = [solve_toeplitz(r[:lag], r[1 : lag + 1])[-1] for lag in range(1, 17)]
    assert found.pacf == pytest.approx(yule_walker)
    q = 50 * 52 * sum(r[lag] ** 2 / (50 - lag) for lag in range(1, 11))
    assert found.ljung_box(2) == pytest.approx(chi2.sf(q, 10 - 2), rel=1e-6, abs=0)
    assert np.isnan(found.ljung_box(16))


def test_a_gap_keeps_the_years_on_either_side_apart():
    x = NOISE[0].copy()
    x[[3, 20, 21]] = np.nan
    assert Correlogram.of(x).acf == pytest.approx(acf(x, nlags=15, missing="conservative")[1:])


def test_the_periodogram_band_holds_white_noise_and_not_a_series_with_memory():
    # The share is known only at the Fourier frequencies, which makes the band a little cautious.
    assert 0.01 < np.mean([leaves_its_band(x) for x in NOISE]) < 0.06
    assert np.mean([leaves_its_band(np.cumsum(x)) for x in NOISE[:50]]) > 0.95


def test_a_cycle_is_a_step_at_its_frequency():
    rows = cumulative_periodogram(np.sin(2 * np.pi * np.arange(40) / 5))
    assert rows["share"].to_numpy() == pytest.approx(1.0 * (rows["frequency"] > 0.199), abs=1e-9)


def test_the_histogram_and_quantiles_keep_an_outlier_and_drop_a_gap():
    z = np.array([*NOISE[0, :9], np.nan, -7.0])
    bins, points = histogram(z), normal_quantiles(z)
    assert (bins["count"].sum(), bins["expected"].sum()) == pytest.approx((10, 10))
    assert points.iloc[0].tolist() == pytest.approx([norm.ppf(0.05), -7])
