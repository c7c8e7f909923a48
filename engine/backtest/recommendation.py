"""What a leaderboard says to do, in plain words."""

from dataclasses import dataclass

import pandas as pd

from engine.assumption import GROUP
from engine.backtest.leaderboard import REFERENCE
from engine.backtest.summary import IDEAL_COVERAGE
from engine.forecasters.registry import DEFAULT_METHODS, METHODS
from engine.numbers import counted, percent

# A rule and a method that all but repeats it differ by the noise of their draws, and steadily.
LEAST_GAIN = 0.01


@dataclass(frozen=True)
class Recommendation:
    """The method to use, if any, with the finding and the reasons for it."""

    method: str | None
    finding: str
    reasons: str


def recommend(board: pd.DataFrame, horizon: int) -> Recommendation:
    """Prefer the group's assumption, or with none the simple mean, unless it is clearly beaten.

    Then prefer the default, unless that is.
    """
    ranked = board[(board["horizon"] == horizon) & (board["n"] > 0)].set_index("method")
    ahead = f"{counted(horizon, 'year')} ahead"
    if ranked.empty:
        return Recommendation(
            None, f"No method could be scored {ahead}.", "See the failures below."
        )
    best, n = ranked.index[0], ranked["n"].iloc[0]
    leader = METHODS[best].label
    if len(ranked) == 1:
        finding = f"Only {leader} could be scored {ahead}."
        return Recommendation(
            best, finding, f"Add methods to compare it with. {_width(ranked, best)}"
        )
    if not ranked["tested"].iloc[0]:
        return Recommendation(
            None,
            f"With {counted(n, 'forecast')} {ahead}, the methods cannot be told apart.",
            f"{leader} has the lowest score, but that may well be luck. Add stocks or shorten "
            "the first window.",
        )

    if GROUP in ranked.index:
        return _against_the_group(ranked, ahead)
    tied = ranked.index[ranked["best_set"]].tolist()
    crps = ranked["crps_log"]
    lead = f"{leader} has the lowest CRPS over {n:,} forecasts"
    if REFERENCE in ranked.index and best != REFERENCE:
        lead += f", {percent(1 - crps[best] / crps[REFERENCE])} below the long-term mean's"
    default = DEFAULT_METHODS[0]
    # The default was named before the results were seen, so its own interval is a fair test.
    default_wins = default in tied and ranked.loc[default, "beats_mean"]
    if REFERENCE in tied and not default_wins:
        beats = "beats" if best == REFERENCE else "clearly beats"
        finding = f"Nothing {beats} the simple mean here, {ahead}."
        lead += "." if best == REFERENCE else ", but a lead of that size could be luck."
        choice = default if default in tied and crps[default] < crps[REFERENCE] else REFERENCE
        if choice != REFERENCE:
            lead += f" {METHODS[choice].label} is a sound choice, as it does best over many stocks."
        return Recommendation(choice, finding, f"{lead} {_width(ranked, choice)}")

    choice = default if default in tied else best
    others = len(tied) - 1
    if choice != best:
        standing = (
            f"{METHODS[choice].label} cannot be told from it, and does best over many stocks."
        )
    elif others:
        standing = f"{counted(others, 'other method')} cannot be told from it."
    else:
        standing = "Its lead over every other method is more than luck."
    finding = f"Use {METHODS[choice].label} for forecasts {ahead}."
    return Recommendation(choice, finding, f"{lead}. {standing} {_width(ranked, choice)}")


def _against_the_group(ranked: pd.DataFrame, ahead: str) -> Recommendation:
    """Whether anything beats what the group does now, and by how much."""
    rivals, default = ranked.drop(GROUP), DEFAULT_METHODS[0]
    ahead_of_it = (rivals["gain_low"] > 0) & (rivals["gain"] >= LEAST_GAIN)
    winners = rivals.index[ahead_of_it & rivals["best_set"]]
    # The default was named before the results were seen, so its own interval is a fair test.
    # The best of the rest owes something to luck, for which only the best set allows.
    beaten = default in winners or (len(winners) > 0 and not ranked.loc[GROUP, "best_set"])
    choice = rivals.index[0]
    if beaten:
        choice = default if default in winners else winners[0]
    label, own = METHODS[choice].label, rivals.loc[choice]
    over = f"over {counted(own['n'], 'forecast')}"
    interval = f"95% interval {percent(own['gain_low'])} to {percent(own['gain_high'])}"
    if beaten:
        finding = (
            f"{label} beats the group's assumption by {percent(own['gain'])} {ahead} ({interval})."
        )
        lead = f"That is how much lower its CRPS is, {over}."
        if choice != rivals.index[0]:
            leader = METHODS[rivals.index[0]].label
            lead += f" {leader} scores lower still, but cannot be told from it."
        return Recommendation(choice, finding, f"{lead} {_width(ranked, choice)}")
    beats = "clearly beats" if own["gain"] > 0 else "beats"
    lead = f"The best rival, {label}, has a skill of {percent(own['gain'])} against it {over}"
    lead += f" ({interval})"
    if ahead_of_it[choice]:
        lead += f", but the best of {counted(len(rivals), 'rival')} can lead that far by luck"
    finding = f"Nothing {beats} the group's assumption here, {ahead}."
    return Recommendation(GROUP, finding, f"{lead}. {_width(ranked, GROUP)}")


def _width(ranked: pd.DataFrame, method: str) -> str:
    coverage = ranked.loc[method, "coverage95"]
    low, high = IDEAL_COVERAGE
    verdict = ""
    if not low <= coverage <= high:
        verdict = ", so it is too narrow" if coverage < low else ", so it may be a little wide"
    held = f"held {percent(coverage)} of outcomes{verdict}"
    return f"The 95% interval of {METHODS[method].name_in_text} {held}."
