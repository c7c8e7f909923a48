"""The methods that are a fitted centre plus deviations."""

from typing import get_args

import numpy as np
import pytest
from statsmodels.tsa.stattools import acf

from engine.curves.fit import fit_curve
from engine.curves.forms import FORMS
from engine.forecasters.registry import METHODS
from engine.forecasters.settings import CurveKey
from engine.history import History
from engine.models.simplex import fit_simplex
from tests.engine.forecasters.paths import log_paths
from tests.stocks import simulated_stock

STOCK = simulated_stock()
HISTORY = History.of(STOCK)
X = HISTORY.observed


def assert_ar1(deviations, last, rho, sigma, first=1):
    steps = first + np.arange(len(deviations))
    assert deviations.mean(axis=1) == pytest.approx(last * rho**steps, abs=1e-3)
    assert deviations.std(axis=1) == pytest.approx(
        sigma * np.sqrt(1 - rho ** (2 * steps)), rel=0.02
    )


@pytest.mark.parametrize("form", ["ricker", "beverton_holt"])
@pytest.mark.parametrize("unpaired", [0, 2])
def test_curve_deviations_fade_from_the_last_residual_counting_years_without_ssb(form, unpaired):
    stock = STOCK.replace(ssb=np.where(STOCK.years > 2019 - unpaired, np.nan, STOCK.ssb))
    curve = fit_curve(FORMS[form], History.of(stock))
    deviations = log_paths(f"{form}_ar", stock, 4, ssb=700) - curve.log_median(np.array(700.0))
    e = curve.residuals
    assert_ar1(deviations, e[-1], acf(e)[1], e.std(), first=1 + unpaired)


def test_simplex_noise_is_that_of_its_own_errors():
    simplex = fit_simplex(X)
    e, centres = simplex.outcomes - simplex.left_out, simplex.continuation()
    deviations = np.array([year - next(centres) for year in log_paths("simplex_ar", STOCK, 4)])
    assert_ar1(deviations, e[-1], acf(e)[1], np.sqrt(np.mean(e**2)))


def test_the_recent_mean_is_the_arithmetic_mean_of_the_long_run_forecast():
    years = log_paths("recent_mean_ar", STOCK, 20, pool_years=6)
    assert np.exp(years[-1]).mean() == pytest.approx(STOCK.recruitment[-6:].mean(), rel=3e-3)
    median = years[-1].mean()
    assert_ar1(years[:3] - median, X[-1] - median, acf(X)[1], X[-6:].std(ddof=1))


def test_geomean10_is_ten_years_whatever_the_pool():
    draws = log_paths("geomean10", STOCK, pool_years=4)
    assert (draws.mean(), draws.std()) == pytest.approx(
        (X[-10:].mean(), X[-10:].std(ddof=1)), abs=1e-3
    )


@pytest.mark.parametrize("curve", FORMS)
def test_the_bootstrap_adds_the_chosen_curves_own_residuals(curve):
    fit = fit_curve(FORMS[curve], HISTORY)
    draws = log_paths("curve_bootstrap", STOCK, ssb=700, curve=curve)
    assert np.unique(draws) == pytest.approx(np.sort(fit.residuals) + fit.log_median(np.array(700)))


def test_every_curve_can_be_chosen():
    assert get_args(CurveKey) == tuple(FORMS)


def test_a_change_across_a_gap_counts_as_several_steps_of_the_random_walk():
    steps = np.array([1, -1, 1, -1, 2, -1, 1, -1, 1, -1])
    x = np.insert(np.cumsum([0.0, *steps]), 5, [np.nan] * 3)
    stock = simulated_stock(len(x)).replace(recruitment=np.exp(x))
    assert log_paths("random_walk", stock, 4).std(axis=1) == pytest.approx(
        np.sqrt([1, 2, 3, 4]), rel=0.02
    )


@pytest.mark.parametrize(
    "key", [key for key, method in METHODS.items() if "bias_correction" in method.settings]
)
def test_bias_correction_makes_the_old_median_the_new_mean(key):
    plain, corrected = (log_paths(key, STOCK, 8, bias_correction=on) for on in (False, True))
    assert np.ptp(plain - corrected, axis=1).max() < 1e-9
    assert (plain - corrected)[-1, 0] == pytest.approx(plain[-1].var() / 2, rel=0.04)
