"""Forecasts of recruitment, and the leaderboard of their methods."""

import pandas as pd

from components.listings import Listing
from components.tables import Column
from engine.backtest.findings import group_first, standings
from engine.backtest.summary import IDEAL_COVERAGE
from engine.forecast import QUANTILES
from engine.forecasters.registry import METHODS
from engine.numbers import amount, counted, fixed, percent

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


def _coverage(share: float) -> str:
    low, high = IDEAL_COVERAGE
    return f"{'▼ ' if share < low else '▲ ' if share > high else ''}{percent(share)}"


def leaderboard_listing(board: pd.DataFrame) -> Listing:
    """One horizon of a leaderboard: the group's assumption, and then best first."""
    rows = board.assign(
        label=[METHODS[key].label for key in board["method"]],
        standing=standings(board),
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
    return Listing("Leaderboard", group_first(rows), columns, caption, explanation, board)
