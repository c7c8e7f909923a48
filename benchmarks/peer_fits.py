"""Time the Python peers for peers.py. It imports no Yearclass, so any environment can run it.

Where a peer has no equal of a method it is given the nearest, cheaper job: least squares for
AR(1), and a single start for the hidden Markov model, with no regression in hmmlearn.
"""

import logging
import sys
import time
import warnings
from collections.abc import Callable
from contextlib import redirect_stdout
from importlib import import_module
from importlib.metadata import PackageNotFoundError, version
from typing import Any

import numpy as np
import pandas as pd

YEARS = 5
# Takes the peer's module and a window with the columns x and ssb.
Fit = Callable[[Any, pd.DataFrame], object]


def _statsforecast(name: str, **options: Any) -> Fit:
    return lambda models, window: getattr(models, name)(**options).forecast(
        window["x"].to_numpy(), h=YEARS, level=[95]
    )


def _autoreg(tsa: Any, window: pd.DataFrame) -> object:
    fit = tsa.AutoReg(window["x"].to_numpy(), lags=1).fit()
    return fit.get_prediction(len(window), len(window) + YEARS - 1).se_mean


def _arima_ar1(tsa: Any, window: pd.DataFrame) -> object:
    return tsa.ARIMA(window["x"].to_numpy(), order=(1, 0, 0)).fit().get_forecast(YEARS).se_mean


def _ets(tsa: Any, window: pd.DataFrame) -> object:
    fits = [
        tsa.ETSModel(window["x"].to_numpy(), trend=trend, damped_trend=damped).fit(disp=False)
        for trend, damped in ((None, False), ("add", False), ("add", True))
    ]
    return min(fits, key=lambda fit: fit.aicc).forecast(YEARS)


def _markov_regression(tsa: Any, window: pd.DataFrame) -> object:
    x, ssb = window["x"].to_numpy(), window["ssb"].to_numpy()
    model = tsa.MarkovRegression(x - np.log(ssb), 2, exog=ssb / ssb.mean(), switching_variance=True)
    return model.fit(cov_type="none")


def _gaussian_hmm(hmm: Any, window: pd.DataFrame) -> object:
    y = (window["x"] - np.log(window["ssb"])).to_numpy()[:, None]
    return hmm.GaussianHMM(2, n_iter=500, random_state=0).fit(y).predict_proba(y)


def _simplex(edm: Any, window: pd.DataFrame) -> object:
    n = len(window)
    frame = pd.DataFrame({"time": np.arange(1, n + 1), "x": window["x"].to_numpy()})
    series = {"dataFrame": frame, "columns": "x", "target": "x", "lib": [1, n], "pred": [1, n]}

    def skill(dimension: int) -> float:
        test = edm.Simplex(**series, E=dimension, Tp=1)
        return float(test["Observations"].corr(test["Predictions"]))

    return edm.Simplex(**series, E=max(range(1, 6), key=skill), Tp=YEARS)


PEERS: list[tuple[str, str, str, Fit]] = [
    ("ar1", "statsforecast.models", "ARIMA", _statsforecast("ARIMA", order=(1, 0, 0))),
    ("ar1", "statsmodels.tsa.api", "AutoReg", _autoreg),
    ("ar1", "statsmodels.tsa.api", "ARIMA", _arima_ar1),
    ("arima", "statsforecast.models", "AutoARIMA", _statsforecast("AutoARIMA")),
    ("ets", "statsforecast.models", "AutoETS", _statsforecast("AutoETS", model="AZN")),
    ("ets", "statsmodels.tsa.api", "ETSModel", _ets),
    ("simplex", "pyEDM", "Simplex", _simplex),
    ("hmm", "hmmlearn.hmm", "GaussianHMM", _gaussian_hmm),
    ("hmm", "statsmodels.tsa.api", "MarkovRegression", _markov_regression),
]


def _timed(fit: Fit, module: Any, windows: list[pd.DataFrame]) -> tuple[float, int]:
    """CPU milliseconds a window, and the number of fits that raised."""

    def fails(window: pd.DataFrame) -> bool:
        try:
            fit(module, window)
        except (ArithmeticError, RuntimeError, ValueError):
            return True
        return False

    with warnings.catch_warnings(action="ignore"), redirect_stdout(sys.stderr):
        fails(windows[0])
        start = time.process_time()
        failed = sum(map(fails, windows))
    return 1000 * (time.process_time() - start) / len(windows), failed


def main() -> None:
    """Print method, package, ms and failed for each peer, with no ms if it is not installed."""
    logging.disable(logging.WARNING)
    windows = [rows for _, rows in pd.read_csv(sys.argv[1]).groupby("window")]
    for method, module, name, fit in PEERS:
        package = module.partition(".")[0]
        try:
            release = version(package)
        except PackageNotFoundError:
            print(f"{method},{package},,0")
            continue
        ms, failed = _timed(fit, import_module(module), windows)
        print(f"{method},{package} {release} {name},{ms},{failed}")


if __name__ == "__main__":
    main()
