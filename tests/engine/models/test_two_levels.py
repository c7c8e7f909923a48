from itertools import product

import numpy as np
import pytest
from scipy.stats import norm

from engine.models.switching import SD_FLOOR
from tests.prerequisites import needs_hmmlearn

pytestmark = needs_hmmlearn


def fit_two_levels(x):
    from engine.models import two_levels

    return two_levels.fit_two_levels(x)


def simulated(years, seed=0):
    """States that last with probabilities 0.95 and 0.85, with means 9 and 10.5 and an sd of 0.5."""
    rng, states = np.random.default_rng(seed), [0]
    for draw in rng.random(years - 1):
        states.append(states[-1] if draw < (0.95, 0.85)[states[-1]] else 1 - states[-1])
    return np.array(states), rng.normal(9 + 1.5 * np.array(states), 0.5)


def test_the_levels_and_states_of_a_simulated_chain_are_recovered():
    states, x = simulated(2000)
    fit = fit_two_levels(x)
    assert fit.mean == pytest.approx([9, 10.5], abs=0.06)
    assert fit.sd == pytest.approx(0.5, abs=0.03)
    assert fit.stay == pytest.approx([0.95, 0.85], abs=0.04)
    assert np.mean((fit.high > 0.5) == states) > 0.96


def test_the_likelihood_and_states_are_the_sums_over_every_path():
    x = np.random.default_rng(0).normal(np.repeat([0, 1, 0], 4), 0.5)
    fit, paths = fit_two_levels(x), np.array(list(product([0, 1], repeat=12)))
    stay = fit.stay[paths[:, :-1]]
    prior = np.where(np.diff(paths) == 0, stay, 1 - stay).prod(axis=1) / 2
    joint = prior * norm.pdf(x, fit.mean[paths], fit.sd).prod(axis=1)
    assert fit.log_likelihood == pytest.approx(np.log(joint.sum()))
    assert fit.high == pytest.approx(joint @ paths / joint.sum(), abs=1e-8)


@pytest.mark.parametrize(
    "x",
    [
        np.repeat([0.0, 3.0], 20),
        np.append(np.zeros(14), 30),
        np.append(30, np.zeros(9)),
        np.tile([0.0, 1.0], 5),
        np.linspace(0, 1e-6, 10),
    ],
    ids=["a step", "a last outlier", "a first outlier", "alternating", "nearly constant"],
)
def test_a_series_with_no_noise_rests_on_the_floor_and_logs_nothing(x, caplog):
    fit = fit_two_levels(x)
    assert fit.sd == pytest.approx(SD_FLOOR)
    assert fit.mean @ [1 - fit.high, fit.high] == pytest.approx(x, abs=1e-5)
    assert not caplog.records


@pytest.mark.parametrize("years", [200, 1000])
def test_one_enormous_value_in_a_long_series_is_a_state_of_its_own(years, caplog):
    x = np.random.default_rng(0).normal(0, 0.1, years)
    x[150] = 30
    assert np.flatnonzero(fit_two_levels(x).high > 0.5).tolist() == [150]
    assert not caplog.records
