from itertools import islice

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.exponential_smoothing.ets import ETSModel

from engine.errors import FitError
from engine.models.ets import auto_ets, ets_candidates


def wandering(seed, n=60):
    rng = np.random.default_rng(seed)
    trend = np.cumsum(rng.normal(0, 0.05, n))
    return 10 + np.cumsum(trend + rng.normal(0, 0.3, n)) + rng.normal(0, 0.3, n)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("place", "trend"), [(0, None), (1, "add"), (2, "add")])
def test_each_candidate_is_the_fit_of_statsmodels(seed, place, trend):
    x = wandering(seed)
    fit = ets_candidates(x)[place]
    oracle = ETSModel(pd.Series(x), trend=trend, damped_trend=place == 2)
    free = oracle.fit(disp=False)
    assert fit.log_likelihood >= free.llf - 1e-3
    assert fit.aicc + 2 * fit.log_likelihood == pytest.approx(free.aicc + 2 * free.llf)
    # Held at our smoothing parameters, it must find the same first states and so the same rest.
    names = ["smoothing_level", "smoothing_trend", "damping_trend"][: place + 1]
    held = dict(zip(names, (fit.alpha, fit.beta, fit.phi), strict=False))
    oracle.set_bounds({name: (value - 1e-9, value + 1e-9) for name, value in held.items()})
    same = oracle.fit_constrained(held, disp=False)
    assert fit.log_likelihood == pytest.approx(same.llf, abs=1e-3)
    ahead = same.get_prediction(len(x), len(x) + 5)
    mean, variance = np.array(list(islice(fit.outlook().moments(), 6))).T
    assert mean == pytest.approx(ahead.predicted_mean.to_numpy(), abs=2e-3)
    assert variance / fit.variance == pytest.approx(np.asarray(ahead.var_pred_mean) / same.mse)


def test_a_trend_runs_on_through_a_gap():
    x = 0.2 * np.arange(40) + np.random.default_rng(0).normal(0, 0.05, 40)
    x[[5, 30, 31, 32, 38]] = np.nan
    fit = auto_ets(x)
    assert fit.name == "ETS(A,A,N)"
    assert (fit.level, fit.trend) == pytest.approx((7.8, 0.2), abs=0.03)
    assert np.sqrt(fit.variance) == pytest.approx(0.05, abs=0.015)


def test_an_exact_trend_is_a_failure():
    with pytest.raises(FitError, match="no spread"):
        auto_ets(np.arange(30) / 10)
