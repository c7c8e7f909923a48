"""Forecasts of past SSB under the known catches. Each stock and method is a cached unit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from engine.errors import InputError
from engine.forecasters.registry import ALL, METHODS
from engine.forecasters.selection import for_the_past
from engine.hindcast import findings, summary
from engine.hindcast.past import past_of
from engine.hindcast.settings import HindcastSettings
from engine.hindcast.unit import hindcast_unit
from engine.stock import Stock
from workspace.units import OnProgress, Unit, compute_units

# A page offers every method, as a hindcast is there to show how much the choice matters.
OFFERED_METHODS = (ALL,)


class HindcastUnit(Unit):
    """One method on one stock."""

    stock: Stock
    method: str
    settings: HindcastSettings

    def compute(self) -> pd.DataFrame:
        """A row per origin and horizon."""
        return hindcast_unit(self.stock, METHODS[self.method], self.settings)


@dataclass(frozen=True, eq=False)
class HindcastResult:
    """The tables are `forecasts`, `ranking`, `by_stock`, `sensitivity` and `drivers`.

    `left_out` says why each stock that is not in them could not be tested.
    """

    settings: HindcastSettings
    tables: Mapping[str, pd.DataFrame]
    left_out: tuple[str, ...] = ()

    @property
    def horizons(self) -> list[int]:
        """Those that were scored, shortest first."""
        return list(self.tables["ranking"]["horizon"].unique().tolist())

    def finding(self, horizon: int) -> tuple[str, str]:
        """How far off SSB was at one horizon, and how much the method mattered."""
        return findings.finding(self.tables["ranking"], self.tables["sensitivity"], horizon)

    @property
    def findings(self) -> tuple[str, ...]:
        """Each horizon's finding, with its reasons."""
        return tuple(" ".join(self.finding(horizon)) for horizon in self.horizons)

    @property
    def cautions(self) -> tuple[str, ...]:
        """The stocks that were left out, and the methods that failed."""
        return (*self.left_out, *findings.failures(self.tables["ranking"]))


def run(
    stocks: Sequence[Stock],
    settings: HindcastSettings,
    methods: Sequence[str],
    jobs: int | None = None,
    use_cache: bool = True,
    on_progress: OnProgress = lambda _progress: None,
) -> HindcastResult:
    """Hindcast every method on every stock that has the data, as `compute_units` does."""
    units, left_out = [], []
    for stock in stocks:
        try:
            chosen = for_the_past(stock, methods, settings.method_settings)
            past_of(stock, settings)
        except InputError as error:
            left_out.append(str(error))
            continue
        # Earlier assessments play no part, and would be copied to every unit.
        latest = stock.replace(vintages=())
        units += [
            HindcastUnit(stock=latest, method=method.key, settings=settings.for_method(method))
            for method in chosen
        ]
    if not units:
        raise InputError(left_out[0] if left_out else "Choose at least one stock.")
    worth_a_worker = 10 if settings.every_year else 60
    forecasts = compute_units(units, jobs, use_cache, on_progress, worth_a_worker)
    return HindcastResult(settings, summary.tables(forecasts), tuple(left_out))
