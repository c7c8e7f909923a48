from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from engine.experiments.autocorrelation import parameters as at
from engine.experiments.autocorrelation.curvature import hessian, sensitivities
from engine.experiments.autocorrelation.likelihood import Likelihood
from engine.experiments.autocorrelation.penalties import penalty
from engine.experiments.autocorrelation.simulation import OperatingModel, simulate

TRUTH, DATA = simulate(OperatingModel(rho=0.5, first_data_year=30), 1, 1)
# Far from the optimum, so that no term of a derivative vanishes.
X = np.array([18.8, 0.1, 37, 2.2, 31, 2.0, 0.7, 0.4, *(0.8 * TRUTH.deviations)])
GAMMA = np.linspace(0.1, 1, 100)


def model(x, data=DATA):
    return Likelihood(x, data, 0.08 * GAMMA)


def prior(x):
    return penalty(x, 0.4, GAMMA, steepness_prior=True)


def differences(function):
    return np.array([(function(X + h) - function(X - h)) / 2e-5 for h in 1e-5 * np.eye(len(X))])


def test_the_gradient_of_the_likelihood_matches_finite_differences():
    expected = differences(lambda x: model(x).value)
    np.testing.assert_allclose(model(X).gradient, expected, rtol=1e-7, atol=1e-5)


def test_the_hessian_of_the_likelihood_matches_finite_differences():
    expected = differences(lambda x: model(x).gradient)
    np.testing.assert_allclose(hessian(model(X)), expected, rtol=1e-7, atol=1e-6)


def test_the_sensitivities_of_ssb_match_finite_differences():
    expected = differences(lambda x: np.log(model(x).stock.ssb)).T
    np.testing.assert_allclose(sensitivities(model(X)).ssb, expected, atol=1e-7)


def test_the_derivatives_of_the_penalty_match_finite_differences():
    np.testing.assert_allclose(prior(X).gradient, differences(lambda x: prior(x).value), atol=1e-7)
    np.testing.assert_allclose(
        prior(X).hessian, differences(lambda x: prior(x).gradient), atol=1e-6
    )


def test_the_expected_hessian_is_the_exact_one_where_the_data_fit_perfectly():
    fitted = model(X)
    residuals = fitted.index_pull / DATA.index_precision.max()
    perfect = replace(
        DATA,
        log_index=DATA.log_index + residuals,
        fishery_ages=100 * fitted.catch_shares,
        survey_ages=100 * fitted.survey_shares,
    )
    expected = hessian(model(X, perfect), expected=True)
    np.testing.assert_allclose(expected, hessian(model(X, perfect)), atol=1e-7)


def test_with_full_correction_the_penalty_is_the_density_of_an_ar1_series():
    def gap(rho, scale):
        x, lags = X.copy(), np.abs(np.subtract.outer(range(100), range(100)))
        x[at.ATANH_RHO], x[at.DEVIATIONS] = np.arctanh(rho), scale * TRUTH.deviations
        density = stats.multivariate_normal(cov=0.16 * rho**lags).logpdf(x[at.DEVIATIONS])
        return penalty(x, 0.4, np.ones(100), False).value + density

    assert gap(0.9, 1) == pytest.approx(gap(-0.25, 0.3))


def test_the_steepness_prior_has_the_mean_and_sd_of_the_paper():
    values = np.linspace(0.2, 1, 402)[1:-1]
    density = np.exp([-prior(np.r_[X[:6], h, X[7:]]).value for h in values])
    mean = np.average(values, weights=density)
    sd = np.sqrt(np.average((values - mean) ** 2, weights=density))
    assert (mean, sd) == pytest.approx((0.65, 0.147), abs=1e-4)
