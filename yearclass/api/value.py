"""The public function behind `yearclass value`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, Unpack

import pandas as pd

from engine.errors import InputError
from engine.stock import Stock
from engine.value import skill
from engine.value.settings import Stakes, ValueSettings
from engine.value.total import Portfolio
from workspace.readers.collector import stock_named
from yearclass.api.covariates import note_covariates
from yearclass.api.inputs import (
    Data,
    Methods,
    Progress,
    listed,
    load,
    method_keys,
    no_progress,
    note_pairing,
    require_jobs,
    split_options,
    warn,
)
from yearclass.api.keywords import MethodKeywords
from yearclass.api.signatures import spelled_out


@dataclass(frozen=True)
class Value:
    """The skill and value of each stock, method and horizon. docs/value.md lists the columns.

    `decisions` is there only when a cost and a loss were given.
    """

    skill: pd.DataFrame
    forecasts: pd.DataFrame
    terciles: pd.DataFrame
    confusion: pd.DataFrame
    seed: int
    decisions: pd.DataFrame | None = None

    @cached_property
    def curves(self) -> pd.DataFrame:
        """Value against the ratio of cost to loss. It is found on first use, being slow."""
        return skill.value_curves(self.forecasts, self.seed)

    def tables(self) -> dict[str, pd.DataFrame]:
        """The tables by name."""
        names = ("skill", "forecasts", "terciles", "confusion", "curves", "decisions")
        return {name: table for name in names if (table := getattr(self, name)) is not None}


@spelled_out
def value(
    data: Data,
    methods: Methods = None,
    *,
    horizons: str | int | Iterable[int] = 1,
    min_train: int = 20,
    window: Literal["expanding", "sliding"] = "expanding",
    vintages: bool = False,
    portfolio: str | Iterable[str] | None = None,
    event: Literal["low", "medium", "high"] = "low",
    cost: float | None = None,
    loss: float | None = None,
    reference: Literal["geomean", "geomean10"] = "geomean",
    scale: Literal["log", "natural"] = "log",
    since: int | None = None,
    until: int | None = None,
    draws: int = 1000,
    seed: int = 1,
    jobs: int | None = None,
    cache: bool = True,
    progress: Progress = no_progress,
    **options: Unpack[MethodKeywords],
) -> Value:
    """Backtest the methods, and judge whether their forecasts are worth acting on.

    Parameters:
        data: A path, several paths or a DataFrame.
        methods: Keys, as a list or joined by commas, or "all". By default the usual seven.
        horizons: Years ahead: one number, a list, or text with commas.
        min_train: Years in the first training window.
        window: "expanding" trains on all earlier years, and "sliding" keeps the first length.
        vintages: Train on each earlier assessment as it was published.
        portfolio: Stocks to add up, as a list or joined by commas, or "all".
        event: The tercile of recruitment that brings the loss: "low", "medium" or "high".
        cost: What protecting costs a year. Give it with `loss`.
        loss: What the event costs unprotected.
        reference: What MSESS is measured against: the geometric mean of all training years, or of
            the last ten.
        scale: Whether RMSE and MSESS are of log recruitment or of recruitment itself.
        since: Score no year before this one.
        until: Score no year after this one.
        draws: Paths simulated for each forecast.
        seed: The same seed gives the same result.
        jobs: Workers; by default, as many as help. Results do not depend on it.
        cache: Reuse and keep finished units.
        progress: Called with the units done and the units in all.
    """
    from engine.backtest.settings import BacktestSettings
    from engine.forecasters.selection import require_read
    from workspace.analyses.value import run

    require_jobs(jobs)
    if (cost is None) != (loss is None):
        raise InputError("Give both a cost and a loss, or neither.")
    stakes = None if cost is None else Stakes(event=event, cost=cost, loss=loss)
    judging = ValueSettings(reference=reference, scale=scale, since=since, until=until)
    keys, (own, reading) = method_keys(methods), split_options(options)
    design = {"horizons": listed(horizons), "min_train": min_train, "window": window}
    settings = BacktestSettings(
        **design, vintages=vintages, draws=draws, seed=seed, method_settings=own
    )
    require_read(keys, own)
    stocks = load(data, reading)
    summed = None if portfolio is None else _portfolio(stocks, portfolio)
    result = run(
        stocks,
        settings,
        keys,
        judging,
        stakes,
        summed,
        jobs,
        cache,
        lambda now: progress(now.done, now.total),
    )
    note_pairing(stocks)
    note_covariates(stocks, keys, own, hindsight=True)
    warn(result.cautions)
    quick = {name: result.tables[name] for name in result.tables if name != "curves"}
    return Value(**quick, seed=result.seed)


def _portfolio(stocks: Sequence[Stock], names: str | Iterable[str]) -> Portfolio:
    by_name = {stock.name: stock for stock in stocks}
    wanted = listed(names)
    if wanted == ["all"]:
        return Portfolio.of(stocks)
    chosen = dict.fromkeys(stock_named(name, set(by_name)) for name in wanted)
    return Portfolio.of([by_name[name] for name in chosen])
