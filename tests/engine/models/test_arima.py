from itertools import islice

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.arima_process import arma_generate_sample
from statsmodels.tsa.statespace.sarimax import SARIMAX
from statsmodels.tsa.stattools import kpss as statsmodels_kpss

from engine.errors import FitError
from engine.models.arima import ScaledSeries, fit_arima
from engine.models.arima_search import arma_table, auto_arima, kpss, usable


def simulated(ar=(0.6, -0.3), ma=(0.4,), n=80, seed=0):
    noise = np.random.default_rng(seed).standard_normal
    return arma_generate_sample([1, *(-a for a in ar)], [1, *ma], n, distrvs=noise, burnin=50)


@pytest.mark.parametrize("gaps", [[], [1, 9, 10, 40, 78]])
@pytest.mark.parametrize(
    "order",
    [(1, 0, 0), (0, 0, 3), (2, 0, 1), (3, 0, 0), (0, 1, 0), (2, 1, 1), (0, 2, 1), (2, 2, 0)],
)
def test_the_likelihood_and_forecasts_are_those_of_statsmodels(order, gaps):
    p, d, q = order
    x = simulated()
    for _ in range(d):
        x = np.cumsum(x)
    x[gaps] = np.nan
    fit = fit_arima(ScaledSeries.of(x, d, constant=False), p, q)
    oracle = SARIMAX(x, order=order, use_exact_diffuse=True)
    same = oracle.filter([*fit.ar, *fit.ma, fit.variance])
    # The years that fix an integrated series' start are not counted.
    counted = np.flatnonzero(~np.isnan(x))[d:]
    assert fit.log_likelihood == pytest.approx(same.llf_obs[counted].sum(), abs=1e-3)
    assert same.llf >= oracle.fit(disp=False).llf - 1e-3
    errors = same.standardized_forecasts_error[0]
    assert fit.innovations[counted] == pytest.approx(errors[counted], abs=1e-3)
    mean, variance = np.array(list(islice(fit.outlook(fit.variance).moments(), 6))).T
    ahead = same.get_forecast(6)
    assert mean == pytest.approx(ahead.predicted_mean, abs=1e-4)
    assert variance == pytest.approx(ahead.var_pred_mean, rel=1e-4)


def test_paths_have_the_models_memory_and_its_doubt_about_a_recent_gap():
    x = simulated(ar=(0.5,), ma=(0.6, 0.3))
    x[-2] = np.nan
    fit = fit_arima(ScaledSeries.of(x, 0, constant=False), 1, 2)
    normals = iter(np.random.default_rng(0).standard_normal((4, 200_000)))
    paths = np.array(list(fit.outlook(fit.variance).paths(normals)))
    # The oracle conditions the process's joint normal distribution on the observed years.
    weights = SARIMAX(x, order=(1, 0, 2)).impulse_responses([*fit.ar, *fit.ma, 1], 200)
    years = np.arange(len(x) + 4)
    joint = np.correlate(weights, weights, "full")[200 + abs(years[:, None] - years)] * fit.variance
    seen, future = np.flatnonzero(~np.isnan(x)), years[-4:]
    across = joint[np.ix_(future, seen)]
    gain = across @ np.linalg.inv(joint[np.ix_(seen, seen)])
    assert paths.mean(axis=1) == pytest.approx(gain @ x[seen], abs=0.02)
    assert np.cov(paths) == pytest.approx(joint[np.ix_(future, future)] - gain @ across.T, abs=0.03)


@pytest.mark.filterwarnings("ignore:.*(look-up table|kpss)")
def test_kpss_is_that_of_statsmodels():
    x = np.cumsum(simulated())
    assert kpss(x) == pytest.approx(statsmodels_kpss(x, nlags=2)[0])


def test_the_search_chooses_the_model_of_auto_arima_in_every_stock(data, groundfish):
    reference = pd.read_csv(data / "groundfish" / "reference" / "time_series.csv")
    rows = reference[reference.method == "auto_arima"]
    assert len(rows) == 36
    for row in rows.itertuples():
        fit = auto_arima(np.log(groundfish[row.stock].recruitment))
        assert fit.name == row.model, row.stock
        assert (fit.aicc, fit.log_likelihood, fit.adjusted_variance) == pytest.approx(
            (row.aicc, row.log_likelihood, row.sigma2), abs=0.02
        )


def test_a_trend_is_carried_on_as_a_drift():
    x = np.cumsum(0.3 + 0.2 * simulated((), ()))
    fit = auto_arima(x)
    assert fit.name == "ARIMA(0,1,0) with drift"
    means = [mean for mean, _ in islice(fit.outlook(1).moments(), 3)]
    assert means == pytest.approx(x[-1] + np.diff(x).mean() * np.arange(1, 4), abs=1e-4)


def test_an_exact_trend_is_a_failure():
    with pytest.raises(FitError, match="no spread"):
        auto_arima(np.arange(30) / 10)


def test_the_table_recovers_a_known_model_and_no_fit_is_worse_than_one_it_contains():
    table = arma_table(simulated(ar=(0.9, -0.5), ma=(), n=400), 3)
    assert len(table) == 16
    best = min(filter(usable, table), key=lambda fit: fit.aicc)
    assert best.order == (2, 0, 0)
    assert best.ar == pytest.approx([0.9, -0.5], abs=0.1)
    for small in filter(usable, table):
        larger = [fit for fit in table if np.greater_equal(fit.order, small.order).all()]
        assert min(fit.log_likelihood for fit in larger) >= small.log_likelihood - 1e-6
