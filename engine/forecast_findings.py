"""What a forecast says, and what it assumed, in plain words."""

import numpy as np
import pandas as pd

from engine.assumption import GROUP
from engine.forecast import OK
from engine.forecasters.blend.spawners import ssb_can_be_held
from engine.forecasters.registry import METHODS
from engine.history import History
from engine.numbers import amount, percent
from engine.stock import Stock


def forecast_finding(stock: Stock, table: pd.DataFrame) -> tuple[str, str]:
    """The first method's forecast for the first year, and how far the methods differ at the end."""
    made = table.dropna(subset="q50")
    if made.empty:
        return "None of the chosen methods could be fitted.", "The reasons are below."
    # One method may begin earlier than the rest, in place of the last estimates.
    coming = made[made["year"] == made.groupby("method")["year"].min().max()]
    first, unit = coming.iloc[0], f" {stock.recruitment_unit}".rstrip()
    relative = first["q50"] / np.exp(History.of(stock).observed.mean()) - 1
    side = f"{percent(abs(relative))} {'above' if relative > 0 else 'below'}"
    finding = (
        f"{METHODS[first['method']].label} puts recruitment in {first['year']} at "
        f"{amount(first['q50'])}{unit}, {side if abs(relative) >= 0.005 else 'level with'} the "
        "long-term geometric mean."
    )
    detail = (
        f"That is the median; the 80% interval is {amount(first['q10'])} to {amount(first['q90'])}."
    )
    if first["q10"] == first["q90"]:
        detail = "That is taken as certain."
    if first["method"] == GROUP and len(coming) > 1:
        rival = coming.iloc[1]
        detail += f" {METHODS[rival['method']].label} puts it at {amount(rival['q50'])}."
    last = made[made["year"] == made["year"].max()]
    if len(last) > 1:
        detail += (
            f" For {last['year'].iloc[0]}, the medians of the {len(last)} methods run from "
            f"{amount(last['q50'].min())} to {amount(last['q50'].max())}."
        )
    return finding, detail


def ssb_note(stock: Stock) -> str:
    """The parents that a forecast with no projection assumes."""
    if stock.ssb is None:
        return ""
    history = History.of(stock)
    ahead = int(np.flatnonzero(~np.isnan(history.pending_ssb)).max(initial=-1)) + 1
    last = history.origin + ahead
    held = f"{amount(history.future_ssb(ahead + 1)[-1])} {stock.ssb_unit}".rstrip()
    known = f"The parents of the recruits up to {last} are known. " if ahead else ""
    but = "" if ssb_can_be_held(history) else ", except by Blend, as it swings from year to year"
    return f"{known}SSB after {last - history.lag} is held at {held}{but}."


def failed_fits(forecasts: pd.DataFrame) -> list[str]:
    """A line for each stock and method that failed in a table of forecasts, live or past."""
    failed = forecasts[forecasts["status"] != OK].drop_duplicates(["stock", "method"])
    return [f"{row.stock}: {row.method} failed: {row.status}." for row in failed.itertuples()]
