"""An SSB hindcast as units of one stock and one method."""

from collections.abc import Sequence

import pandas as pd

from engine.errors import InputError
from engine.forecasters.registry import METHODS, methods_for
from engine.hindcast.past import past_of
from engine.hindcast.settings import HindcastSettings
from engine.hindcast.unit import hindcast_unit
from engine.stock import Stock
from workspace.backtests import ScoredForecasts
from workspace.units import OnProgress, Unit, compute_units


class HindcastUnit(Unit):
    """`settings` hold only the method's own, so that changing another's leaves it cached."""

    stock: Stock
    method: str
    settings: HindcastSettings

    def compute(self) -> pd.DataFrame:
        """A row per origin and horizon."""
        return hindcast_unit(self.stock, METHODS[self.method], self.settings)


def run_hindcast(
    stocks: Sequence[Stock],
    methods: Sequence[str],
    settings: HindcastSettings,
    jobs: int | None = None,
    use_cache: bool = True,
    on_progress: OnProgress = lambda _progress: None,
) -> ScoredForecasts:
    """Hindcast every method on every stock that has the data, as `compute_units` does."""
    units, refusals = [], []
    for stock in stocks:
        chosen = methods_for(stock, methods)
        try:
            past_of(stock, settings)
        except InputError as error:
            refusals.append(str(error))
            continue
        # Earlier assessments play no part, and would be copied to every unit.
        latest = stock.replace(vintages=())
        for method in chosen:
            own = settings.replace(method_settings=method.own_settings(settings.method_settings))
            units.append(HindcastUnit(stock=latest, method=method.key, settings=own))
    if not units:
        raise InputError(refusals[0] if refusals else "Choose at least one stock.")
    worth_a_worker = 10 if settings.every_year else 60
    return ScoredForecasts(
        compute_units(units, jobs, use_cache, on_progress, worth_a_worker), tuple(refusals)
    )
