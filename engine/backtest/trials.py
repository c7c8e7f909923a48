"""Cut a stock into trials: a history that ends at an origin, and what happened afterwards."""

from dataclasses import dataclass

import numpy as np

from engine.backtest.settings import BacktestSettings
from engine.checks import require_analysable
from engine.errors import InputError
from engine.history import History
from engine.records import Floats, Integers
from engine.stock import Stock
from engine.years import on_years, spell_years


@dataclass(frozen=True, eq=False)
class Trial:
    """The recruitment `observed` at each of `horizons` years after the history's origin."""

    history: History
    horizons: Integers
    observed: Floats


def trials(stock: Stock, settings: BacktestSettings) -> list[Trial]:
    """An expanding window over the usable years. Raises `InputError` if nothing can be scored."""
    require_analysable(stock)
    years, recruitment = stock.years[stock.usable], stock.recruitment[stock.usable]
    horizons = np.array(settings.horizons)
    found = []
    for origin in years[settings.min_train - 1 :]:
        observed = on_years(years, recruitment, origin + horizons)
        scored = ~np.isnan(observed)
        if scored.any():
            found.append(Trial(History.of(stock, origin), horizons[scored], observed[scored]))
    if not found:
        raise InputError(
            f"{stock.name}: too few years to backtest: {len(years)} ({spell_years(years)}), but a "
            f"first window of {settings.min_train} and a horizon of {horizons[0]} need "
            f"{settings.min_train + horizons[0]}."
        )
    return found
