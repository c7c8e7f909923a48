"""Forecasts of past recruitment, scored and ranked. Each stock and method is a cached unit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from engine.backtest.leaderboard import leaderboard
from engine.backtest.recommendation import Recommendation, recommend
from engine.backtest.settings import BacktestSettings
from engine.backtest.summary import summarise
from engine.backtest.trials import trials, vintage_table
from engine.backtest.unit import backtest_unit
from engine.errors import InputError
from engine.forecast_findings import failed_fits
from engine.forecasters.registry import METHODS, known_keys
from engine.forecasters.selection import UNTESTABLE, for_the_past, is_typed
from engine.stock import Stock
from workspace.analyses.lazy_tables import LazyTables
from workspace.units import OnProgress, Unit, compute_units


class BacktestUnit(Unit):
    """One method on one stock."""

    stock: Stock
    method: str
    settings: BacktestSettings

    def compute(self) -> pd.DataFrame:
        """A row per origin and horizon."""
        return backtest_unit(self.stock, METHODS[self.method], self.settings)


@dataclass(frozen=True, eq=False)
class BacktestResult:
    """Every scored forecast, from which all else follows, so that a stored run needs only them.

    `left_out` says why each stock that has none could not be tested. Skill is measured against
    `reference`, by default the leaderboard's own.
    """

    stocks: Sequence[Stock]
    settings: BacktestSettings
    forecasts: pd.DataFrame
    left_out: tuple[str, ...] = ()
    reference: str | None = None

    @cached_property
    def methods(self) -> list[str]:
        """The keys of the methods that were tested."""
        return list(self.forecasts["method"].unique())

    @cached_property
    def tables(self) -> Mapping[str, pd.DataFrame]:
        """`forecasts`, `summary`, `leaderboard`, and `vintages` where it trained on them."""
        forecasts, reference, settings = self.forecasts, self.reference, self.settings
        makers = {
            "forecasts": lambda: forecasts,
            "summary": lambda: summarise(forecasts),
            "leaderboard": lambda: leaderboard(forecasts, reference),
        }
        if settings.vintages and (revised := [each for each in self.stocks if each.vintages]):
            makers["vintages"] = lambda: pd.concat(
                [vintage_table(stock, settings) for stock in revised], ignore_index=True
            )
        return LazyTables(makers)

    @cached_property
    def recommendations(self) -> dict[int, Recommendation]:
        """What to use at each horizon that was scored, shortest first."""
        board = self.tables["leaderboard"]
        return {each: recommend(board, each) for each in board["horizon"].unique().tolist()}

    @property
    def findings(self) -> tuple[str, ...]:
        """Each horizon's recommendation, with its reasons."""
        return tuple(f"{each.finding} {each.reasons}" for each in self.recommendations.values())

    @property
    def cautions(self) -> tuple[str, ...]:
        """The stocks that were left out, typed assumptions, and the methods that failed."""
        typed = [
            f"{stock.name}: the group's assumption is not ranked. {UNTESTABLE}"
            for stock in self.stocks
            if is_typed(stock)
        ]
        return (*self.left_out, *typed, *failed_fits(self.forecasts))


def run(
    stocks: Sequence[Stock],
    settings: BacktestSettings,
    methods: Sequence[str],
    jobs: int | None = None,
    use_cache: bool = True,
    on_progress: OnProgress = lambda _progress: None,
    reference: str | None = None,
) -> BacktestResult:
    """Backtest every method on every stock that is long enough, as `compute_units` does.

    The `reference` is tested too.
    """
    methods = known_keys([*methods, reference] if reference else methods)
    own = {key: settings.for_method(method) for key, method in METHODS.items()}
    units, left_out = [], []
    for stock in stocks:
        try:
            keys = [each.key for each in for_the_past(stock, methods, settings.method_settings)]
            trials(stock, settings)
        except InputError as error:
            left_out.append(str(error))
        else:
            units += [BacktestUnit(stock=stock, method=key, settings=own[key]) for key in keys]
    if not units:
        others = (
            f" The other {len(left_out) - 1} cannot be tested either." if len(left_out) > 1 else ""
        )
        raise InputError(left_out[0] + others if left_out else "Choose at least one stock.")
    forecasts = compute_units(units, jobs, use_cache, on_progress)
    return BacktestResult(stocks, settings, forecasts, tuple(left_out), reference)
