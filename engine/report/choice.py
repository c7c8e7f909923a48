"""The one method that a report carries forward, and those that it is set beside."""

from dataclasses import dataclass
from enum import StrEnum

import pandas as pd

from engine.assumption import GROUP
from engine.backtest.recommendation import Recommendation, recommend
from engine.forecasters.registry import DEFAULT_METHODS, methods_for
from engine.report.settings import ReportSettings
from engine.stock import Stock

# One of each kind of assumption: the default, the whole past, the recent past, and a curve.
USUAL_METHODS = (DEFAULT_METHODS[0], "mean", "geomean10", "beverton_holt")


class Ground(StrEnum):
    """Why a method is the one carried forward."""

    BACKTEST = "backtest"
    DEFAULT = "default"
    GROUP = "group"
    USER = "user"


@dataclass(frozen=True)
class MethodChoice:
    """`advice` is the backtest's at each horizon, and `horizon` the one that decided."""

    method: str
    ground: Ground
    horizon: int
    advice: dict[int, Recommendation]
    # The group's assumption if there is one, the method itself, and then its rivals.
    shown: tuple[str, ...]


def choose(stock: Stock, board: pd.DataFrame | None, settings: ReportSettings) -> MethodChoice:
    """The user's method, else the backtest's, or where that cannot tell the group's or default."""
    horizon = settings.horizon or settings.horizons[0]
    scored = [] if board is None else board["horizon"].unique().tolist()
    advice = {each: recommend(board, each) for each in scored}
    best = advice[horizon].method if horizon in advice else None
    method, ground = DEFAULT_METHODS[0], Ground.DEFAULT
    if settings.use:
        method, ground = settings.use, Ground.USER
    elif best:
        method, ground = best, Ground.BACKTEST
    elif stock.assumption:
        method, ground = GROUP, Ground.GROUP
    tested = {each.key for each in methods_for(stock, settings.methods) if each.applies_to(stock)}
    rivals = settings.compare or [
        *(each.method for each in advice.values() if each.method),
        *(key for key in USUAL_METHODS if key in tested),
    ]
    own = [GROUP] if stock.assumption else []
    shown = dict.fromkeys([*own, method, best or method, *rivals])
    return MethodChoice(method, ground, horizon, advice, tuple(shown))


def choice_table(stock: Stock, choice: MethodChoice) -> pd.DataFrame:
    """A row a horizon, with what the backtest says there and the method that the report uses."""
    rows = [
        (stock.name, horizon, each.method or "", f"{each.finding} {each.reasons}", choice.method)
        for horizon, each in choice.advice.items()
    ]
    return pd.DataFrame(rows, columns=["stock", "horizon", "method", "finding", "used"])
