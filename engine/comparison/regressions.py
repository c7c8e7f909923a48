"""What explains error, and sensitivity to the method (Van Beveren et al. 2021, figures 5 and 6)."""

import numpy as np
import pandas as pd

from engine.comparison.averaging import averaged_regression
from engine.comparison.metrics import PREDICTORS
from engine.comparison.skill import target_columns
from engine.forecast import OK
from engine.forecasters.registry import METHODS

ERROR, SENSITIVITY = "error", "sensitivity"
MIN_STOCKS = 10
MIN_METHODS = 3
# A predictor that more stocks lack would cost the regression too many of them.
MIN_SHARE = 0.8
# Before any forecast recruit matures the error in SSB is zero, which has no logarithm.
LEAST_ERROR = 0.001
YEARS_APART = 10
_COLUMNS = ["outcome", "horizon", "method", "predictor", "stocks", "n"]
_ESTIMATES = ["effect", "se", "p_value", "importance"]


def is_hindcast(forecasts: pd.DataFrame) -> bool:
    """Whether the forecasts are of SSB against its baseline, and not of recruitment."""
    return "baseline" in forecasts


def regressions(forecasts: pd.DataFrame, origins: pd.DataFrame) -> pd.DataFrame:
    """Averaged regressions of log error for each method, and of log sensitivity, by horizon.

    Bias is the forecast median over the truth, less 1. Error is its size, and sensitivity its
    interquartile range across methods. `origins` has the predictors as they stood at each origin.
    A hindcast gives a point for each start, at least `YEARS_APART`, as in the paper. A backtest's
    origins are too close to be independent, so it gives one point a stock: the mean over them.
    """
    made, hindcast = forecasts[forecasts["status"] == OK], is_hindcast(forecasts)
    made = made.assign(bias=made["q50"] / made["baseline" if hindcast else "observed"] - 1)
    if hindcast:
        made = made.merge(_spaced(made))
    targets = target_columns(made)
    bias = made.groupby(targets)["bias"]
    spread = (bias.quantile(0.75) - bias.quantile(0.25))[bias.size() >= MIN_METHODS]
    points = pd.concat(
        [
            made[[*targets, "method"]].assign(outcome=ERROR, size=made["bias"].abs()),
            spread.rename("size").reset_index().assign(outcome=SENSITIVITY, method=""),
        ]
    ).merge(origins, on=["stock", "origin"])
    points["y"] = np.log(points["size"].clip(lower=LEAST_ERROR))
    fits = ["outcome", "horizon", "method"]
    if not hindcast:
        points = points.groupby([*fits, "stock"], sort=False)[["y", *PREDICTORS]].mean()
        points = points.reset_index()
    tables = [
        table.assign(**dict(zip(fits, key, strict=True)))
        for key, own in points.groupby(fits, sort=False)
        if (table := _regress(own, key[2])) is not None
    ]
    table = pd.concat(tables, ignore_index=True) if tables else pd.DataFrame()
    return table.reindex(columns=[*_COLUMNS, *_ESTIMATES])


def _spaced(made: pd.DataFrame) -> pd.DataFrame:
    """For each stock and horizon, origins from the latest back at least `YEARS_APART`."""
    kept = []
    for (stock, horizon), origins in made.groupby(["stock", "horizon"])["origin"]:
        limit = np.inf
        for origin in sorted(set(origins), reverse=True):
            if origin <= limit:
                kept.append((stock, horizon, origin))
                limit = origin - YEARS_APART
    table = pd.DataFrame(kept, columns=["stock", "horizon", "origin"])
    return table.astype(made.dtypes[table.columns])


def _regress(points: pd.DataFrame, method: str) -> pd.DataFrame | None:
    # A method that reads only the recent past cannot gain from a longer series.
    recent = method == "geomean10" or (
        method in METHODS and "pool_years" in METHODS[method].settings
    )
    names = [name for name in PREDICTORS if points[name].notna().mean() >= MIN_SHARE]
    points = points.dropna(subset=["y", *names])
    names = [
        name for name in names if points[name].std() > 1e-9 and not (recent and name == "years")
    ]
    stocks = points["stock"].nunique()
    if stocks < MIN_STOCKS or not names or points["y"].std() < 1e-9:
        return None
    table = averaged_regression(points[names].to_numpy(float), points["y"].to_numpy())
    return table.assign(predictor=names, stocks=stocks, n=len(points))
