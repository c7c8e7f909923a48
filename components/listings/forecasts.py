"""Forecasts of recruitment, and the leaderboard of their methods."""

import numpy as np
import pandas as pd

from components.listings import Listing
from components.tables import Column
from engine.backtest.settings import BacktestSettings
from engine.backtest.summary import IDEAL_COVERAGE
from engine.forecast import QUANTILES
from engine.forecasters.registry import METHODS
from engine.history import History
from engine.numbers import amount, counted, fixed, percent
from engine.stock import Stock

FORECAST_COLUMNS = (
    Column("label", "Method"),
    Column("year", "Year"),
    Column("mean", "Mean", amount),
    *(
        Column(name, "Median" if q == 0.5 else f"{q * 100:g}%", amount)
        for name, q in QUANTILES.items()
    ),
)
RANKING_NOTE = (
    "Lines are 95% bootstrap intervals, each for one method alone. Filled dots cannot be told from "
    "the best, once it is allowed for that one of several will lead by luck. The band is the ideal "
    "coverage, 80 to 95.7%."
)
MEAN_NOTE = "The mean is arithmetic, and lies above the median because recruitment is skewed."


def ssb_note(stock: Stock) -> str:
    """The parents that a forecast with no projection assumes."""
    if stock.ssb is None:
        return ""
    history = History.of(stock)
    held = f"{amount(history.future_ssb(history.lag + 1)[-1])} {stock.ssb_unit}".rstrip()
    known = f"The parents of the recruits up to {history.origin + history.lag} are known. "
    return f"{known if history.lag else ''}SSB after {history.origin} is held at {held}."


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


def _coverage(share: float) -> str:
    low, high = IDEAL_COVERAGE
    return f"{'▼ ' if share < low else '▲ ' if share > high else ''}{percent(share)}"


def leaderboard_listing(board: pd.DataFrame) -> Listing:
    """One horizon of a leaderboard, best first."""
    rows = board.assign(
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
    columns = (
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
    caption = (
        f"On the {counted(board['n'].max(), 'target')} that every ranked method forecast, averaged "
        "within and then across stocks. ▼ and ▲ mark coverage outside the ideal 80 to 95.7%."
    )
    explanation = (
        "CRPS scores the whole forecast of log recruitment; lower is better. Skill is the share by "
        "which it is below the reference's. MASE is the absolute error, averaged over draws, "
        "relative to the usual year-to-year change; it rewards narrow forecasts, so it does not "
        "set the rank."
    )
    return Listing("Leaderboard", rows, columns, caption, explanation, board)


def failure_lines(board: pd.DataFrame) -> list[str]:
    """A line for each method that failed, with its first reason."""
    return [
        f"{METHODS[row.method].label} failed {counted(row.failed, 'time')}, "
        f"first because: {row.reason}."
        for row in board[board["failed"] > 0].itertuples()
    ]
