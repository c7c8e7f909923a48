"""A hindcast's forecasts, summarised by method, by stock and by what explains them."""

import numpy as np
import pandas as pd
from scipy.stats import spearmanr

from engine.backtest.leaderboard import shared_forecasts
from engine.backtest.uncertainty import confidence_set, resampled_means
from engine.forecast import INTERVALS, OK
from engine.hindcast.traits import TRAITS

TARGET = ["stock", "origin"]
COVERAGE = [f"coverage{level}" for level in INTERVALS]
MIN_METHODS = 2
MIN_STOCKS = 10
# Where no recruit has matured, every path equals the baseline but for rounding.
ROUNDING = 1e-7


def _covered(forecasts: pd.DataFrame) -> pd.DataFrame:
    truth = forecasts["baseline"]
    return forecasts.assign(
        **{
            f"coverage{level}": (forecasts[low] <= truth * (1 + ROUNDING))
            & (truth * (1 - ROUNDING) <= forecasts[high])
            for level, (low, high) in INTERVALS.items()
        }
    )


def by_stock(forecasts: pd.DataFrame) -> pd.DataFrame:
    """A row per stock, method and horizon, with means over the starts that gave a forecast."""
    made = _covered(forecasts[forecasts["status"] == OK])
    groups = made.groupby(["stock", "method", "horizon"], sort=False)
    means = groups[["error", "bias", "log_error", "crps_log", *COVERAGE, "unmet"]].mean()
    return means.assign(n=groups.size()).reset_index()


def ranking(forecasts: pd.DataFrame) -> pd.DataFrame:
    """A row per horizon and method, by mean log error, with those that are not ranked last.

    Under a fixed catch the mean percentage error rests on a few runaway forecasts, and rewards
    predicting collapse, which is never off by more than 100%. On logs both ways count alike.
    Means are within and then across stocks, over the `n` targets that every ranked method met.
    `best_set` marks the methods whose error cannot be told from the lowest, and `crps_best_set`
    those whose CRPS cannot, where there were enough targets for that to be `tested`.
    """
    shared, boards = _covered(shared_forecasts(forecasts)), {}
    for horizon, rows in forecasts.groupby("horizon"):
        board = _ranked(shared[shared["horizon"] == horizon], int(horizon))
        unranked = [key for key in rows["method"].unique() if key not in board.index]
        board = board.reindex([*board.index, *unranked])
        failures = rows[rows["status"] != OK].groupby("method")["status"]
        boards[horizon] = board.assign(
            **{name: board[name].eq(True) for name in ("best_set", "crps_best_set", "tested")},
            n=board["n"].fillna(0).astype(int),
            failed=failures.size().reindex(board.index, fill_value=0),
            reason=failures.first().reindex(board.index, fill_value=""),
        )
    table = pd.concat(boards, names=["horizon", "method"]).reset_index()
    return table.astype({"rank": "Int64", "crps_rank": "Int64"})


def _ranked(shared: pd.DataFrame, horizon: int) -> pd.DataFrame:
    scores = ["log_error", "error", "crps_log", *COVERAGE, "unmet"]
    board = shared.groupby(["method", "stock"])[scores].mean().groupby("method").mean()
    board = board.sort_values("log_error", kind="stable")
    medians = shared.groupby("method")[["error", "bias"]].median().add_prefix("median_")
    board = board.join(medians)
    for score, prefix in (("log_error", ""), ("crps_log", "crps_")):
        losses = shared.pivot(index=TARGET, columns="method", values=score)[board.index]
        replicates = resampled_means(losses, horizon) if len(losses) else None
        means = board[score].to_numpy()
        board[f"{prefix}rank"] = board[score].round(9).rank(method="min")
        board[f"{prefix}best_set"] = replicates is None or confidence_set(means, replicates)
        board = board.assign(n=len(losses), tested=replicates is not None)
    first = ["rank", "log_error", "median_error", "median_bias", "best_set"]
    return board[[*first, *(name for name in board if name not in first)]]


def sensitivity(forecasts: pd.DataFrame) -> pd.DataFrame:
    """For each stock, origin and horizon: the interquartile range of bias across the methods."""
    groups = forecasts[forecasts["status"] == OK].groupby([*TARGET, "horizon"], sort=False)
    table = (
        groups[list(TRAITS)]
        .first()
        .assign(
            methods=groups.size(),
            median_error=groups["error"].median(),
            sensitivity=groups["bias"].quantile(0.75) - groups["bias"].quantile(0.25),
        )
    )
    alone = table["methods"] < MIN_METHODS
    return table.assign(sensitivity=table["sensitivity"].mask(alone)).reset_index()


def drivers(forecasts: pd.DataFrame) -> pd.DataFrame:
    """Spearman's correlation across stocks of each trait with error, and with sensitivity."""
    stocks = sensitivity(forecasts).groupby(["horizon", "stock"]).mean()
    rows = []
    for horizon, means in stocks.groupby("horizon"):
        for outcome in ("median_error", "sensitivity"):
            for trait in TRAITS:
                pairs = means[[trait, outcome]].dropna()
                varied = len(pairs) >= MIN_STOCKS and (pairs.nunique() > 1).all()
                rho, p_value = spearmanr(pairs) if varied else (np.nan, np.nan)
                rows.append((horizon, outcome, trait, len(pairs), rho, p_value))
    return pd.DataFrame(rows, columns=["horizon", "outcome", "trait", "n", "spearman", "p_value"])


def tables(forecasts: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The forecasts and every summary of them, by name."""
    return {
        "forecasts": forecasts,
        "ranking": ranking(forecasts),
        "by_stock": by_stock(forecasts),
        "sensitivity": sensitivity(forecasts),
        "drivers": drivers(forecasts),
    }
