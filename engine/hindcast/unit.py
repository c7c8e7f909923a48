"""The unit of a hindcast: one method on one stock, from every start."""

from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd

from engine.backtest.scores import crps
from engine.errors import FitError
from engine.forecast import OK, QUANTILES, summarise_draws
from engine.forecasters.contract import Method
from engine.hindcast.past import Past, Replay, past_of
from engine.hindcast.settings import HindcastSettings
from engine.hindcast.traits import traits
from engine.projection.recruits import Forecaster
from engine.stock import Stock

SCORES = (*QUANTILES, "bias", "error", "log_error", "crps_log", "unmet")
NO_BASELINE = "the known catch could not be taken even with the true recruitment"
LEAST_POOL = 3
# On the log scale, every SSB below this share of the origin's counts as the same collapse.
COLLAPSE = 0.01


def hindcast_unit(stock: Stock, method: Method, settings: HindcastSettings) -> pd.DataFrame:
    """A row per origin and horizon, with quantiles of SSB in the last year and their scores.

    `bias` is median / baseline - 1, and `error` its size. `log_error` is the size of
    log(median / baseline), and `crps_log` scores all the paths on that scale.
    `unmet` is the share of paths on which some year's catch could not be taken.
    """
    past, rows = past_of(stock, settings), []
    at_age = past.linkage.at_age
    for origin, horizons in past.starts.items():
        baseline = past.baseline(origin)
        maturity = past.biology["maturity"][past.row(origin)]
        described = traits(past.history(origin), at_age.ages, maturity)
        for own, shared in _by_settings(method, settings, horizons).items():
            forecast = _forecast(past, method, own, origin, shared[-1])
            rows += [
                {
                    "stock": stock.name,
                    "method": method.key,
                    "origin": origin,
                    "year": origin + horizon,
                    "horizon": horizon,
                    "baseline": baseline.ssb[horizon, 0],
                    **described,
                    **_scores(forecast, baseline, horizon),
                }
                for horizon in shared
            ]
    return pd.DataFrame(rows)


def _by_settings(
    method: Method, settings: HindcastSettings, horizons: tuple[int, ...]
) -> dict[HindcastSettings, list[int]]:
    """Horizons with the same pool are read from one forecast."""
    groups = defaultdict(list)
    for horizon in horizons:
        own = settings.method_settings
        if settings.pool_by_horizon:
            own = own.replace(pool_years=max(horizon + 1, LEAST_POOL))
        groups[settings.replace(method_settings=method.own_settings(own))].append(horizon)
    return groups


def _forecast(
    past: Past, method: Method, settings: HindcastSettings, origin: int, years: int
) -> Replay | str:
    try:
        forecaster = Forecaster.fit(method, past.history(origin), settings)
        recruitment = forecaster.recruitment(past.stock, past.linkage, origin, settings)
        return past.replay(origin, years, recruitment, settings.draws)
    except FitError as error:
        return str(error)


def _scores(forecast: Replay | str, baseline: Replay, horizon: int) -> dict[str, Any]:
    truth = baseline.ssb[horizon]
    if baseline.fell_short[horizon, 0] or not truth[0] > 0:
        forecast = NO_BASELINE
    if isinstance(forecast, str):
        return {**dict.fromkeys(SCORES, np.nan), "status": forecast}
    ssb = forecast.ssb[[horizon]]
    quantiles = dict(zip(QUANTILES, summarise_draws(ssb)[0, 1:], strict=True))
    bias = quantiles["q50"] / truth[0] - 1
    floor = COLLAPSE * baseline.ssb[0, 0]
    log_ssb, log_truth = np.log(np.maximum(ssb, floor)), np.log(np.maximum(truth, floor))
    return {
        **quantiles,
        "bias": bias,
        "error": abs(bias),
        "log_error": abs(np.median(log_ssb) - log_truth[0]),
        "crps_log": crps(log_truth, log_ssb)[0],
        "unmet": forecast.fell_short[horizon].mean(),
        "status": OK,
    }
