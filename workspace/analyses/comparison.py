"""Stocks side by side, and past forecasts set against them. Each stock is a cached unit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from engine.backtest.leaderboard import leaderboard
from engine.backtest.recommendation import Recommendation, recommend
from engine.checks import require_analysable
from engine.comparison import skill
from engine.comparison.findings import drivers_finding, shifts_finding
from engine.comparison.metrics import metrics_by_origin
from engine.comparison.peers import nearest
from engine.comparison.profile import profile
from engine.comparison.regressions import is_hindcast, regressions
from engine.comparison.tallies import area_table, detector_tally, driver_table
from engine.errors import InputError
from engine.regimes.settings import RegimeSettings
from engine.stock import Stock
from workspace.analyses.lazy_tables import LazyTables
from workspace.units import OnProgress, Unit, compute_units

TABLES = ("stocks", "drivers", "detectors", "regions", "fao_areas", "origins")
_SCORES = ("coverage95", "skill", "mase")


class ProfileUnit(Unit):
    """A stock's characteristics, driver and shifts."""

    stock: Stock
    settings: RegimeSettings

    def compute(self) -> pd.DataFrame:
        """One row."""
        return pd.DataFrame([profile(self.stock, self.settings)])


@dataclass(frozen=True, eq=False)
class ComparisonResult:
    """The `TABLES` of a comparison, new or stored."""

    tables: Mapping[str, pd.DataFrame]
    # Why each stock that was left out could not be analysed.
    cautions: tuple[str, ...] = ()

    @property
    def findings(self) -> tuple[str, str]:
        """What drives the stocks, and how many have shifted."""
        return drivers_finding(self.tables["drivers"]), shifts_finding(self.tables["stocks"])

    def skill_tables(self, forecasts: pd.DataFrame) -> LazyTables:
        """A backtest or hindcast against these stocks. A hindcast gives `regressions` alone."""
        stocks = self.tables["stocks"]
        ours = forecasts[forecasts["stock"].isin(stocks["stock"])]
        if ours.empty:
            raise InputError(
                "The forecasts are of none of these stocks. Stocks are matched by name."
            )
        makers = {"regressions": lambda: regressions(ours, self.tables["origins"])}
        if not is_hindcast(ours):
            makers |= {
                "scores": lambda: skill.stock_scores(ours),
                "coverage": lambda: skill.coverage_by_area(made["scores"], stocks, "region"),
                "periods": lambda: skill.mase_by_period(ours),
                "correlations": lambda: skill.correlations(made["scores"], stocks, _SCORES),
            }
        made: LazyTables = LazyTables(makers)
        return made


class Peers(NamedTuple):
    """The stocks most like one, nearest first, and how the methods ranked on them."""

    stocks: pd.DataFrame
    leaderboard: pd.DataFrame
    recommendation: Recommendation


def what_worked(
    own: Mapping[str, float], others: pd.DataFrame, forecasts: pd.DataFrame
) -> Peers | None:
    """Rank forecasts of one horizon on the `others` most like `own`, if any was tested."""
    peers = nearest(others[others["stock"].isin(forecasts["stock"].unique())], own)
    if peers.empty:
        return None
    board = leaderboard(forecasts[forecasts["stock"].isin(peers["stock"])])
    return Peers(peers, board, recommend(board, int(forecasts["horizon"].iloc[0])))


def run(
    stocks: Sequence[Stock],
    settings: RegimeSettings,
    jobs: int | None = None,
    use_cache: bool = True,
    on_progress: OnProgress = lambda _progress: None,
) -> ComparisonResult:
    """Profile every stock that can be analysed, as `compute_units` does, and count them up."""
    usable, left_out = [], []
    for stock in stocks:
        try:
            require_analysable(stock)
            usable.append(stock)
        except InputError as error:
            left_out.append(str(error))
    if not usable:
        raise InputError(left_out[0] if left_out else "Choose at least one stock.")
    units = [ProfileUnit(stock=stock, settings=settings) for stock in usable]
    profiles = compute_units(units, jobs, use_cache, on_progress, worth_a_worker=100)
    tables = {
        "stocks": profiles,
        "drivers": driver_table(profiles),
        "detectors": detector_tally(profiles),
        "regions": area_table(profiles, "region"),
        "fao_areas": area_table(profiles, "fao_area"),
        "origins": pd.concat(map(metrics_by_origin, usable), ignore_index=True),
    }
    return ComparisonResult(tables, tuple(left_out))
