"""Whether a backtest's forecasts were worth acting on, for stocks and for their sum."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from engine.backtest.settings import BacktestSettings
from engine.errors import InputError
from engine.forecast_findings import failed_fits
from engine.forecasters.registry import METHODS
from engine.stock import Stock
from engine.value import findings, skill
from engine.value.decision import decision_table
from engine.value.portfolio import portfolio_backtest
from engine.value.settings import Stakes, ValueSettings
from engine.value.total import Portfolio
from workspace.analyses import backtest
from workspace.analyses.lazy_tables import LazyTables
from workspace.units import OnProgress, Unit, compute_units

# What a page offers before the user has chosen.
OFFERED_METHODS = ("gam_ensemble", "blend", "geomean10")
OFFERED_DESIGN = BacktestSettings(horizons=(1, 2, 3))
OFFERED_STAKES = Stakes(cost=1, loss=3)


class PortfolioUnit(Unit):
    """One method on the sum of some stocks."""

    stocks: tuple[Stock, ...]
    method: str
    settings: BacktestSettings

    def compute(self) -> pd.DataFrame:
        """A row per origin and horizon."""
        return portfolio_backtest(Portfolio.of(self.stocks), METHODS[self.method], self.settings)


@dataclass(frozen=True, eq=False)
class ValueResult:
    """Any rows of a backtest, judged. `notes` are on the stocks: those left out, and their sum."""

    scored: pd.DataFrame
    settings: ValueSettings
    seed: int
    stakes: Stakes | None = None
    notes: tuple[str, ...] = ()

    @cached_property
    def tables(self) -> Mapping[str, pd.DataFrame]:
        """docs/value.md lists them. `decisions` is there only when there are stakes."""
        settings, seed, stakes = self.settings, self.seed, self.stakes
        calls = skill.with_calls(self.scored, settings)
        makers = {
            "skill": lambda: skill.skill_table(calls, settings),
            "forecasts": lambda: calls,
            "terciles": lambda: skill.tercile_table(calls),
            "confusion": lambda: skill.confusion_table(calls),
            "curves": lambda: skill.value_curves(calls, seed),
        }
        if stakes:
            makers["decisions"] = lambda: decision_table(calls, stakes, seed)
        return LazyTables(makers)

    @property
    def findings(self) -> tuple[str, ...]:
        """The hit rate and the errors of each stock, method and horizon that has a record."""
        return tuple(
            " ".join(findings.skill_finding(row, self.settings))
            for _, row in self.tables["skill"].iterrows()
            if row["n"]
        )

    @property
    def cautions(self) -> tuple[str, ...]:
        """The notes, the methods that failed, and the rows that look surer than they are."""
        failed = failed_fits(self.tables["forecasts"])
        return (*self.notes, *failed, *findings.doubts(self.tables["skill"]))


def run(
    stocks: Sequence[Stock],
    design: BacktestSettings,
    methods: Sequence[str],
    settings: ValueSettings,
    stakes: Stakes | None = None,
    portfolio: Portfolio | None = None,
    jobs: int | None = None,
    use_cache: bool = True,
    on_progress: OnProgress = lambda _progress: None,
) -> ValueResult:
    """Backtest the stocks, and the `portfolio` by the methods that test all of it, and judge."""
    tested = backtest.run(stocks, design, methods, jobs, use_cache, on_progress)
    scored, notes = tested.forecasts, tested.left_out
    if portfolio:
        names = {stock.name for stock in portfolio.members}
        stocks_by_method = scored.groupby("method", sort=False)["stock"].agg(set)
        shared = [key for key, each in stocks_by_method.items() if names <= each]
        if not shared:
            raise InputError(" ".join(["Portfolio: no method tests every stock.", *notes]))
        total = portfolio_forecasts(portfolio, design, shared, jobs, use_cache)
        scored, notes = pd.concat([scored, total], ignore_index=True), (*notes, *portfolio.notes)
    return ValueResult(scored, settings, design.seed, stakes, notes)


def portfolio_forecasts(
    portfolio: Portfolio,
    design: BacktestSettings,
    methods: Sequence[str],
    jobs: int | None = None,
    use_cache: bool = True,
) -> pd.DataFrame:
    """The scored forecasts of a sum of stocks, by each method."""
    units = [
        PortfolioUnit(
            stocks=portfolio.members, method=key, settings=design.for_method(METHODS[key])
        )
        for key in methods
    ]
    return compute_units(units, jobs, use_cache)
