import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from engine.errors import FitError
from engine.experiments.autocorrelation import assessment, biology
from engine.experiments.autocorrelation import parameters as at
from engine.experiments.autocorrelation.assessment import Assessment, fit
from engine.experiments.autocorrelation.estimators import Estimators, laplace
from engine.experiments.autocorrelation.likelihood import Likelihood
from engine.experiments.autocorrelation.ramp import bias_ramp
from engine.experiments.autocorrelation.simulation import LESS_INFORMATIVE, OperatingModel, simulate


def assessed(scenario, replicate=1):
    truth, data = simulate(scenario, 1, replicate)
    steepness = None if scenario.estimate_steepness else scenario.steepness
    return truth, Estimators(Assessment(data, scenario.sigma, steepness))


def test_nearly_perfect_data_give_back_the_truth():
    truth, estimators = assessed(OperatingModel(rho=0.5, index_sd=0.005, sample_size=100_000))
    model = estimators.zero.model
    assert model.stock.ssb[25:80] == pytest.approx(truth.ssb[25:80], rel=0.005)
    assert model.x[at.LOG_Q] == pytest.approx(0, abs=0.005)
    assert model.fishery == pytest.approx(biology.FISHERY, abs=0.05)
    assert model.stock.f[25:80] == pytest.approx(biology.f_msy(0.65), rel=0.005)


def test_a_fit_does_not_depend_on_where_it_starts():
    _, estimators = assessed(LESS_INFORMATIVE)
    problem = (estimators.assessment, np.ones(100), 0.5)
    cold, warm = fit(*problem), fit(*problem, start=estimators.zero)
    assert cold.model.x == pytest.approx(warm.model.x, abs=1e-3)
    assert cold.model.x[at.STEEPNESS] != 0.65


def test_a_wild_stock_still_has_a_first_guess_that_bears_its_catch():
    truth, estimators = assessed(OperatingModel(rho=0, sigma=1.5, steepness=0.99))
    assert estimators.zero.model.stock.ssb[25:80] == pytest.approx(truth.ssb[25:80], rel=0.3)


def test_forecast_deviations_decay_from_the_last_and_their_error_grows_to_sigma():
    found = assessed(OperatingModel(rho=0.75))[1].by("true", 0.75)
    memory = 0.75 ** np.arange(1, 21)
    assert found.deviations[80:] == pytest.approx(found.deviations[79] * memory, abs=1e-4)
    variance = memory**2 * found.deviation_se[79] ** 2 + (1 - memory**2) * 0.4**2
    assert found.deviation_se[80:] == pytest.approx(np.sqrt(variance))


def test_the_delta_method_agrees_with_draws_of_the_parameters():
    found = assessed(OperatingModel(rho=0.25, sigma=0.2))[1].by("true", 0.25)
    model, rng = found.model, np.random.default_rng(1)
    draws = np.tile(model.x, (2000, 1))
    draws[:, found.free] = rng.multivariate_normal(model.x[found.free], found.covariance, 2000)
    ssb = [Likelihood(x, model.data, model.correction).stock.ssb for x in draws]
    assert found.ssb_se[25:] == pytest.approx(np.std(ssb, axis=0)[25:], rel=0.1)


def test_the_ramp_recovers_a_trapezium():
    gamma = np.interp(np.arange(100), [7.3, 28.6, 76.2, 83.5], [0, 0.9, 0.9, 0])
    assert bias_ramp(0.4 * np.sqrt(1 - gamma), 0.4) == pytest.approx(gamma, abs=1e-4)


def test_data_that_say_nothing_need_no_bias_correction():
    assert bias_ramp(np.full(100, 0.41), 0.4) == pytest.approx(0)


def test_the_external_estimate_is_the_acf_of_the_years_with_data():
    _, estimators = assessed(OperatingModel(rho=0.5, first_data_year=41))
    e = estimators.zero.deviations[40:80] - estimators.zero.deviations[40:80].mean()
    assert estimators.by("external", 0.5).rho == pytest.approx(e[1:] @ e[:-1] / (e @ e))


@pytest.mark.parametrize("rho", [-0.25, 0.9])
def test_the_marginal_search_finds_what_a_thorough_one_does(rho):
    _, estimators = assessed(OperatingModel(rho=rho), 2)
    best = minimize_scalar(
        lambda trial: laplace(fit(estimators.assessment, np.ones(100), trial, estimators.zero)),
        bounds=(-0.9, 0.98),
        options={"xatol": 1e-3},
    )
    assert estimators.marginal_rho() == pytest.approx(best.x, abs=0.006)


def test_the_marginal_estimator_recovers_a_strong_autocorrelation():
    estimates = [assessed(OperatingModel(rho=0.75), n)[1].marginal_rho() for n in range(1, 9)]
    assert np.mean(estimates) == pytest.approx(0.75, abs=0.06)


def test_an_internal_estimate_that_runs_to_its_bound_has_not_converged():
    with pytest.raises(FitError, match="rho ran to its bound"):
        assessed(OperatingModel(rho=0.9), 0)[1].by("internal", 0.9)


def test_a_fit_that_is_stopped_early_has_not_converged(monkeypatch):
    monkeypatch.setattr(assessment, "_MAX_STEPS", 2)
    with pytest.raises(FitError, match="gradient"):
        assessed(OperatingModel(rho=0))[1].by("zero", 0)
