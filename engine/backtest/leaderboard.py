"""Rank methods on the targets that they share, and say which cannot be told from the best."""

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from engine.assumption import GROUP
from engine.backtest.summary import SCORES, with_outcomes
from engine.backtest.uncertainty import LEVEL, Resampled, confidence_set, resampled_means
from engine.errors import InputError
from engine.forecast import OK
from engine.records import Floats
from engine.value.terciles import VALUE_COLUMNS

# A method that forecast less than this share of the targets would shrink everyone's comparison.
MIN_SHARE = 0.8
REFERENCE = "mean"
GAIN_COLUMNS = ("gain", "gain_low", "gain_high")
_UNSCORED = ["mean", "pit", *VALUE_COLUMNS]


def default_reference(methods: list[str]) -> str:
    """The long-term mean, or the first method if that was not run."""
    return REFERENCE if REFERENCE in methods else methods[0]


def usual_reference(forecasts: pd.DataFrame) -> str:
    """The group's assumption if it is ranked at every horizon, or else `default_reference`."""
    methods = forecasts["method"].unique().tolist()
    if GROUP in methods:
        made = (forecasts["status"] == OK).groupby([forecasts["horizon"], forecasts["method"]])
        counts = made.sum().unstack(fill_value=0)
        if (counts[GROUP] >= MIN_SHARE * counts.max(axis=1)).all():
            return GROUP
    return default_reference(methods)


def shared_forecasts(forecasts: pd.DataFrame) -> pd.DataFrame:
    """At each horizon, the ranked methods' forecasts of the targets that all of them met."""
    made = forecasts[forecasts["status"] == OK]
    count = made.groupby(["horizon", "method"])["year"].transform("size")
    made = made[count >= MIN_SHARE * count.groupby(made["horizon"]).transform("max")]
    ranked = made.groupby("horizon")["method"].transform("nunique")
    return made[made.groupby(["horizon", *_target(forecasts)])["year"].transform("size") == ranked]


def leaderboard(forecasts: pd.DataFrame, reference: str | None = None) -> pd.DataFrame:
    """A row per horizon and method, best first, with those that are not ranked last.

    Scores are averaged within and then across stocks, over the `n` shared targets. `skill` is
    1 - CRPS / the CRPS of `reference`, which is `usual_reference` unless given.
    `best_set` marks the methods that cannot be told from the best, where there were enough
    targets for that to be `tested`; `beats_mean`, those whose interval against the long-term mean
    is above zero. `failed` counts a method's failures, and `reason` gives the first. Where the
    group's assumption is ranked, `gain` is the skill against it, whatever the reference.
    """
    methods = forecasts["method"].unique().tolist()
    reference = reference or usual_reference(forecasts)
    if reference not in methods:
        raise InputError(f"The reference {reference!r} is not among the methods that were run.")
    boards = []
    horizons = sorted(forecasts["horizon"].unique())
    for horizon in horizons:
        # A large run is copied several times, so only what is scored goes along.
        rows = forecasts.drop(columns=_UNSCORED, errors="ignore")[forecasts["horizon"] == horizon]
        failures = rows[rows["status"] != OK].groupby("method")["status"]
        board = _scores(with_outcomes(shared_forecasts(rows)), int(horizon), reference)
        board = board.reindex([*board.index, *(key for key in methods if key not in board.index)])
        boards.append(
            board.assign(
                n=board["n"].fillna(0).astype(int),
                **{name: board[name].eq(True) for name in ("beats_mean", "best_set", "tested")},
                failed=failures.size().reindex(board.index, fill_value=0),
                reason=failures.first().reindex(board.index, fill_value=""),
                reference=reference,
            )
        )
    return pd.concat(boards, keys=horizons, names=["horizon", "method"]).reset_index()


def _scores(shared: pd.DataFrame, horizon: int, reference: str) -> pd.DataFrame:
    by_stock = shared.groupby(["method", "stock"])[SCORES].mean()
    board = by_stock.groupby("method").mean().sort_values("crps_log", kind="stable")
    losses = shared.pivot(index=_target(shared), columns="method", values="crps_log")[board.index]
    means = board["crps_log"].to_numpy()
    resampled = resampled_means(losses, horizon) if len(losses) else None
    skill, low, high = _skill(board["crps_log"], resampled, reference)
    gains = {}
    if GROUP in board.index:
        gains = dict(zip(GAIN_COLUMNS, _skill(board["crps_log"], resampled, GROUP), strict=True))
    return board.assign(
        n=len(losses),
        skill=skill,
        skill_low=low,
        skill_high=high,
        beats_mean=_skill(board["crps_log"], resampled, REFERENCE)[1] > 0,
        best_set=True if resampled is None else confidence_set(means, resampled),
        tested=resampled is not None,
        **gains,
    )


def _skill(crps: pd.Series, resampled: Resampled | None, reference: str) -> Floats:
    """Three rows: each method's skill against `reference`, and the ends of its interval."""
    if reference not in crps.index:
        return np.full((3, len(crps)), np.nan)
    ratio = (crps / crps[reference]).to_numpy()
    reach = np.full(len(crps), np.nan)
    if resampled is not None:
        # The error in the log of the ratio, to first order.
        relative = resampled.errors / crps.to_numpy()
        error = relative - relative[:, [crps.index.get_loc(reference)]]
        reach = stdtrit(resampled.freedom, (1 + LEVEL) / 2) * error.std(axis=0)
    return 1 - np.array([ratio, ratio * np.exp(reach), ratio * np.exp(-reach)])


def _target(forecasts: pd.DataFrame) -> list[str]:
    return [column for column in ("stock", "origin", "assessment_year") if column in forecasts]
