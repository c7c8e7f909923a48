"""The simulated forecasts, against those of R's forecast package."""

import numpy as np
import pandas as pd
import pytest

from engine.forecasters.parts import normal
from engine.models.ets import auto_ets
from tests.engine.forecasters.paths import DRAWS, log_paths


@pytest.fixture(scope="module")
def reference(data):
    table = pd.read_csv(data / "groundfish" / "reference" / "time_series.csv")
    return dict(list(table.groupby("method")))


def miss(key, stock, row):
    """The largest difference from R's mean and se at one and five years."""
    # Paths are linear in their normal draws, so a regression on those has no Monte Carlo error.
    rng = np.random.default_rng(0)
    design = np.column_stack([np.ones(DRAWS), *(normal(DRAWS, rng) for _ in range(5))])
    terms = np.linalg.lstsq(design, log_paths(key, stock, 5)[[0, 4]].T)[0]
    ours = np.array([terms[0], np.linalg.norm(terms[1:], axis=0)])
    return np.abs(ours - [[row.mean_h1, row.mean_h5], [row.se_h1, row.se_h5]]).max()


@pytest.mark.parametrize(
    ("key", "method", "tolerance"),
    [("arima", "auto_arima", 0.02), ("random_walk", "random_walk", 1e-8)],
)
def test_forecasts_match_r_in_every_stock(key, method, tolerance, reference, groundfish):
    misses = [miss(key, groundfish[row.stock], row) for row in reference[method].itertuples()]
    assert len(misses) == 36
    assert max(misses) < tolerance


def test_ets_matches_r_where_r_chose_additive_errors_and_reached_the_optimum(reference, groundfish):
    additive = reference["ets"][reference["ets"].model.str.startswith("ETS(A")]
    assert len(additive) == 16
    gains = {}
    for row in additive.itertuples():
        stock = groundfish[row.stock]
        fit, n = auto_ets(np.log(stock.recruitment)), len(stock.years)
        # R leaves the constants out of its likelihood.
        gain = fit.log_likelihood + n / 2 * (np.log(2 * np.pi / n) + 1) - row.log_likelihood
        assert fit.name == row.model
        assert gain > -1e-3
        if miss("ets", stock, row) > 0.02:
            gains[row.stock] = gain
    # There alpha is on its floor, so the best first level is the mean; R stops 0.09 short of it.
    assert list(gains) == ["sablefish_alaska"]
    assert gains["sablefish_alaska"] > 0.1
