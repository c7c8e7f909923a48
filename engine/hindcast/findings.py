"""What a hindcast says, in plain words."""

import numpy as np
import pandas as pd

from engine.assumption import GROUP
from engine.forecasters.registry import METHODS
from engine.numbers import between, counted, percent, risk


def _label(key: str) -> str:
    return METHODS[key].label if key in METHODS else key


def finding(board: pd.DataFrame, spread: pd.DataFrame, horizon: int) -> tuple[str, str]:
    """A headline and its reasons, from the `ranking` and the `sensitivity`."""
    ranked = board[(board["horizon"] == horizon) & (board["n"] > 0)]
    ahead = f"{counted(horizon, 'year')} ahead"
    if ranked.empty:
        return f"No method could be scored {ahead}.", "The table gives each method's reason."
    best, others = ranked.iloc[0], int(ranked["best_set"].sum()) - 1
    errors = between(ranked["median_error"].tolist(), percent)
    depending = ", depending on the recruitment method" if len(ranked) > 1 else ""
    headline = f"Median SSB {ahead} was typically off by {errors}{depending}."
    reasons = []
    if len(ranked) > 1:
        if not best["tested"]:
            standing = "too few to tell the methods apart: add stocks, or start from every year"
        elif others:
            standing = f"and {counted(others, 'other method')} cannot be told from it"
        else:
            standing = "by more than luck"
        middle = spread.loc[spread["horizon"] == horizon, "sensitivity"].median()
        count = counted(best["n"], "forecast")
        reasons += [
            f"{_label(best['method'])} erred least over {count}, {standing}.",
            f"The middle half of the methods typically spanned {percent(middle)} of the true SSB.",
        ]
    if len(ranked) > 1:
        reasons[:0] = [
            _of_the_group(row) for _, row in ranked[ranked["method"] == GROUP].iterrows()
        ]
    unmet = between(ranked["unmet"].tolist(), risk)
    reasons.append(f"The known catch could not be taken on {unmet} of the paths.")
    return headline, " ".join(reasons)


def _of_the_group(row: pd.Series) -> str:
    standing = ""
    if row["tested"]:
        standing = (
            ", and no method clearly did better" if row["best_set"] else ", and was clearly beaten"
        )
    return f"The group's assumption was typically off by {percent(row['median_error'])}{standing}."


def standings(board: pd.DataFrame) -> list[str]:
    """Where each method of one horizon's `ranking` stands."""
    cases = [board["n"] == 0, board["rank"].fillna(0) == 1, ~board["tested"], board["best_set"]]
    words = ["Not ranked", "Least error", "Not tested", "Tied with best"]
    return list(np.select([case.to_numpy(bool) for case in cases], words, "Behind"))


def failures(board: pd.DataFrame) -> list[str]:
    """A line for each method of a `ranking` that failed, at the first horizon where it did."""
    return [
        f"{row.method} failed {row.failed} times at {row.horizon} years: {row.reason}."
        for row in board[board["failed"] > 0].drop_duplicates("method").itertuples()
    ]
