"""Where one stock sits among others, and which of them are most like it."""

from collections.abc import Mapping

import pandas as pd

# What likeness is judged on. No forecast's score has a part in it.
LIKENESS = ("sd_log", "autocorrelation_log", "years", "depletion")
MAX_PEERS = 15


def percentile(others: pd.Series, value: float) -> float:
    """The share of the others below `value`, with ties as half. NaN if either is missing."""
    known = others.dropna()
    if known.empty or pd.isna(value):
        return float("nan")
    return float((known < value).mean() + (known <= value).mean()) / 2


def nearest(others: pd.DataFrame, own: Mapping[str, float]) -> pd.DataFrame:
    """The nearer half of the others, up to `MAX_PEERS`, nearest first.

    `gap` is the root mean square difference in percentile, over what both stocks have.
    """
    gaps = pd.DataFrame(
        {
            name: (others[name].rank() - 0.5) / others[name].count()
            - percentile(others[name], own[name])
            for name in LIKENESS
        }
    )
    ranked = others.assign(gap=(gaps**2).mean(axis=1) ** 0.5).sort_values("gap", kind="stable")
    return ranked.head(min(MAX_PEERS, -(-len(others) // 2)))
