import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.arima.model import ARIMA

from engine.forecast import Simulation, simulate
from engine.forecasters.registry import METHODS
from engine.history import History
from engine.models.ar1 import fit_ar1
from tests.stocks import simulated_stock


def test_fits_and_forecasts_match_r_forecast(data, groundfish):
    reference = pd.read_csv(data / "groundfish" / "reference" / "time_series.csv")
    rows = reference[reference.method == "ar1"]
    assert len(rows) == 36
    for row in rows.itertuples():
        history = History.of(groundfish[row.stock])
        fit = fit_ar1(history.years, history.observed)
        assert (fit.log_likelihood, fit.sigma2) == pytest.approx(
            (row.log_likelihood, row.sigma2), abs=2e-3
        )
        last = history.observed[-1] - fit.mean
        for h, mean, se in ((1, row.mean_h1, row.se_h1), (5, row.mean_h5, row.se_h5)):
            variance = fit.sigma2 * (1 - fit.rho ** (2 * h)) / (1 - fit.rho**2)
            assert fit.mean + fit.rho**h * last == pytest.approx(mean, abs=2e-3)
            assert np.sqrt(variance) == pytest.approx(se, abs=2e-3)
        _, paths = simulate(METHODS["ar1"], history, 5, Simulation(draws=10_000))
        assert paths[4].mean() == pytest.approx(row.mean_h5, abs=2e-3)
        assert paths[4].std() == pytest.approx(row.se_h5, rel=0.02)


def test_gaps_are_handled_as_a_kalman_filter_handles_them():
    x = np.log(simulated_stock().recruitment)
    x[[5, 6, 20]] = np.nan
    expected = ARIMA(x, order=(1, 0, 0)).fit()
    fit = fit_ar1(np.flatnonzero(~np.isnan(x)), x[~np.isnan(x)])
    assert (fit.mean, fit.rho) == pytest.approx(expected.params[:2], abs=1e-3)
    assert fit.log_likelihood == pytest.approx(expected.llf, abs=1e-5)
