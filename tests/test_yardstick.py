import numpy as np
import pytest
from scipy.special import ndtri

from benchmarks.yardstick import LEVELS, scored
from engine.backtest.settings import BacktestSettings
from engine.backtest.trials import trials
from tests.stocks import simulated_stock


def test_a_normal_forecast_given_by_its_quantiles_has_the_known_crps():
    trial = trials(simulated_stock(), BacktestSettings(horizons=(2,)))[0]
    quantiles = np.log(trial.observed) + np.outer([5, 0.5], ndtri(LEVELS))
    (score,) = scored(trial, quantiles, 1000)["crps_log"]
    assert score == pytest.approx(0.5 * (np.sqrt(2) - 1) / np.sqrt(np.pi), rel=1e-3)
