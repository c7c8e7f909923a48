"""What a backtest knew, and how each method fared in it, in plain words."""

import numpy as np
import pandas as pd

from engine.assumption import GROUP
from engine.backtest.settings import BacktestSettings
from engine.forecast import OK
from engine.forecasters.registry import METHODS
from engine.numbers import counted


def training_note(settings: BacktestSettings) -> str:
    """What a backtest's forecasts knew."""
    if settings.vintages:
        return (
            "Each forecast trains on an assessment as it was published, with its newest years "
            "treated as provisional, and is scored against the settled years of the latest."
        )
    return (
        "Training uses today's revised estimates, which flatters skill at short horizons, and no "
        "method discounts the newest years as it would in a live forecast."
    )


def standings(board: pd.DataFrame) -> list[str]:
    """Where each method of one horizon's leaderboard stands."""
    cases = [board["n"] == 0, np.arange(len(board)) == 0, board["best_set"]]
    return list(np.select(cases, ["Not ranked", "Best score", "Tied with best"], "Behind"))


def group_first(board: pd.DataFrame) -> pd.DataFrame:
    """The rows as they are, but with those of the group's assumption at the top."""
    return board.sort_values("method", key=lambda keys: keys != GROUP, kind="stable")


def failure_lines(board: pd.DataFrame) -> list[str]:
    """A line for each method that failed, with its first reason."""
    return [
        f"{METHODS[row.method].label} failed {counted(row.failed, 'time')}, "
        f"first because: {row.reason}."
        for row in board[board["failed"] > 0].itertuples()
    ]


def unscored_vintages(vintages: pd.DataFrame) -> list[str]:
    """Why each earlier assessment in a `vintage_table` was left out."""
    unused = vintages[vintages["status"] != OK]
    return [f"The assessment of {row.assessment_year} {row.status}." for row in unused.itertuples()]
