"""A backtest's leaderboard at one horizon, as a table."""

from typing import Any

import numpy as np
import pandas as pd

from components.blocks import card, note
from components.numbers import counted, fixed, percent
from components.tables import Column, csv_link, table
from engine.backtest.summary import IDEAL_COVERAGE
from engine.forecasters.registry import METHODS

_HELP = (
    "CRPS scores the whole forecast of log recruitment; lower is better. Skill is the share by "
    "which it is below the reference's. MASE is the absolute error, averaged over draws, relative "
    "to the usual year-to-year change; it rewards narrow forecasts, so it does not set the rank."
)


def _coverage(share: float) -> str:
    low, high = IDEAL_COVERAGE
    return f"{'▼ ' if share < low else '▲ ' if share > high else ''}{percent(share)}"


_COLUMNS = (
    Column("label", "Method"),
    Column("standing", "Standing"),
    Column("crps_log", "CRPS", lambda value: fixed(value, 3)),
    Column("skill", "Skill", lambda value: percent(value, signed=True)),
    Column("interval", "95% interval", str),
    Column("coverage95", "95% coverage", _coverage),
    Column("mase", "MASE", fixed),
    Column("mase_median", "MASE of median", fixed),
    Column("failed", "Failed", "{:,}".format),
)


def leaderboard_card(board: pd.DataFrame, subject: str) -> Any:
    """The table, best first."""
    shown = board.assign(
        label=[METHODS[key].label for key in board["method"]],
        standing=np.select(
            [board["n"] == 0, np.arange(len(board)) == 0, board["best_set"]],
            ["Not ranked", "Best score", "Tied with best"],
            "Behind",
        ),
        interval=[
            f"{percent(low, True)} to {percent(high, True)}" if high > low else "–"
            for low, high in zip(board["skill_low"], board["skill_high"], strict=True)
        ],
    )
    caption = (
        f"On the {counted(board['n'].max(), 'target')} that every ranked method forecast, averaged "
        "within and then across stocks. ▼ and ▲ mark coverage outside the ideal 80 to 95.7%."
    )
    return card(
        "Leaderboard",
        table(shown, _COLUMNS, "Leaderboard", tall=True),
        note(caption),
        help_text=_HELP,
        actions=[csv_link(board, subject, "leaderboard")],
    )


def failure_lines(board: pd.DataFrame) -> list[str]:
    """A line for each method that failed, with its first reason."""
    return [
        f"{METHODS[row.method].label} failed {counted(row.failed, 'time')}, "
        f"first because: {row.reason}."
        for row in board[board["failed"] > 0].itertuples()
    ]
