"""Cut a stock into trials: a history that ends at an origin, and what happened afterwards."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from engine.backtest.settings import BacktestSettings
from engine.backtest.vintages import Vintage, aligned_vintages, settled
from engine.checks import require_analysable
from engine.errors import InputError
from engine.forecast import OK
from engine.history import History
from engine.records import Floats, Integers
from engine.stock import Stock
from engine.years import on_years, spell_years

VINTAGE_COLUMNS = ("stock", "assessment_year", "shift", "scale", "forecasts", "status")


@dataclass(frozen=True, eq=False)
class Trial:
    """The recruitment `observed` at each of `horizons` years after the history's origin.

    The history of an earlier assessment keeps its own years and unit: `shift` and `scale` take a
    forecast from it to those of `observed`.
    """

    history: History
    horizons: Integers
    observed: Floats
    assessment_year: int | None = None
    shift: int = 0
    scale: float = 1.0

    @property
    def origin(self) -> int:
        """The last training year, on the calendar of the observations."""
        return self.history.origin + self.shift


def trials(stock: Stock, settings: BacktestSettings) -> list[Trial]:
    """One trial an origin, or one a vintage. Raises `InputError` if nothing can be scored."""
    require_analysable(stock)
    return _as_published(stock, settings) if settings.vintages else _rolling(stock, settings)


def vintage_table(stock: Stock, settings: BacktestSettings) -> pd.DataFrame:
    """A row per earlier assessment: the `forecasts` scored, or as `status` why it is left out."""
    rows = []
    for vintage in aligned_vintages(stock):
        trial = _vintage_trial(vintage, stock, settings)
        outcome = (0, trial) if isinstance(trial, str) else (len(trial.horizons), OK)
        year = vintage.stock.assessment_year
        rows.append((stock.name, year, vintage.shift, vintage.scale, *outcome))
    return pd.DataFrame(rows, columns=list(VINTAGE_COLUMNS))


def _rolling(stock: Stock, settings: BacktestSettings) -> list[Trial]:
    years, recruitment = stock.years[stock.usable], stock.recruitment[stock.usable]
    horizons = np.array(settings.horizons)
    found = []
    for origin in years[settings.min_train - 1 :]:
        observed = on_years(years, recruitment, origin + horizons)
        scored = ~np.isnan(observed)
        if scored.any():
            history = History.of(stock, origin, settings.years_kept)
            found.append(Trial(history, horizons[scored], observed[scored]))
    if not found:
        raise InputError(
            f"{stock.name}: too few years to backtest: {len(years)} ({spell_years(years)}), but a "
            f"first window of {settings.min_train} and a horizon of {horizons[0]} need "
            f"{settings.min_train + horizons[0]}."
        )
    return found


def _as_published(stock: Stock, settings: BacktestSettings) -> list[Trial]:
    if not stock.vintages:
        raise InputError(
            f"{stock.name}: there is only one assessment. To backtest on what was known at the "
            "time, give several, told apart by an assessment_year column."
        )
    outcomes = [_vintage_trial(each, stock, settings) for each in aligned_vintages(stock)]
    found = [outcome for outcome in outcomes if isinstance(outcome, Trial)]
    if not found:
        reasons = "; ".join(
            f"that of {earlier.assessment_year} {reason}"
            for earlier, reason in zip(stock.vintages, outcomes, strict=True)
        )
        raise InputError(f"{stock.name}: no earlier assessment can be scored: {reasons}.")
    return found


def _vintage_trial(vintage: Vintage, stock: Stock, settings: BacktestSettings) -> Trial | str:
    """The vintage's trial, or the reason why it has none."""
    if vintage.status != OK:
        return vintage.status
    estimated = int(vintage.stock.usable.sum())
    if estimated < settings.min_train:
        return f"has {estimated} estimated years, and the first window is {settings.min_train}"
    history = History.of(vintage.stock, window=settings.years_kept, provisional=True)
    # Today's rule is what is tested, wherever the earlier assessment ends.
    years_back = History.of(stock).origin - history.origin
    history = replace(history, assumption=stock.assumption, years_back=years_back)
    horizons = np.array(settings.horizons)
    targets = history.origin + vintage.shift + horizons
    observed = on_years(*settled(stock), targets)
    scored = ~np.isnan(observed)
    if not scored.any():
        return f"forecasts {spell_years(targets)}, which the latest assessment has not settled"
    year = vintage.stock.assessment_year
    return Trial(history, horizons[scored], observed[scored], year, vintage.shift, vintage.scale)
