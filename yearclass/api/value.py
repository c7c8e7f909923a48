"""The public function behind `yearclass value`."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from engine.errors import InputError
from engine.forecast import OK
from engine.stock import Stock
from engine.value import skill
from engine.value.decision import FEW_FORECASTS, decision_table
from engine.value.settings import Stakes, ValueSettings
from engine.value.total import Portfolio
from workspace.readers.collector import stock_named
from yearclass.api.covariates import note_covariates
from yearclass.api.inputs import (
    Data,
    Methods,
    listed,
    load,
    log,
    method_keys,
    note_pairing,
    require_jobs,
    split_options,
)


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


def value(
    data: Data,
    methods: Methods = None,
    *,
    horizons: str | int | Iterable[int] = 1,
    min_train: int = 20,
    window: str = "expanding",
    vintages: bool = False,
    portfolio: str | Iterable[str] | None = None,
    event: str = "low",
    cost: float | None = None,
    loss: float | None = None,
    draws: int = 1000,
    seed: int = 1,
    jobs: int | None = None,
    cache: bool = True,
    progress: Callable[[int, int], None] = lambda _done, _total: None,
    **options: Any,
) -> Value:
    """Backtest the methods, and judge whether their forecasts are worth acting on.

    `portfolio` names stocks to add up, or is "all". `options` include `reference`, `scale`,
    `since` and `until`.
    """
    from engine.backtest.settings import BacktestSettings
    from workspace.backtests import run_backtest

    require_jobs(jobs)
    if (cost is None) != (loss is None):
        raise InputError("Give both a cost and a loss, or neither.")
    stakes = None if cost is None else Stakes(event=event, cost=cost, loss=loss)
    judging = ValueSettings(
        **{k: options.pop(k) for k in ValueSettings.model_fields if k in options}
    )
    keys, (own, options) = method_keys(methods), split_options(options)
    design = {"horizons": listed(horizons), "min_train": min_train, "window": window}
    settings = BacktestSettings(
        **design, vintages=vintages, draws=draws, seed=seed, method_settings=own
    )
    stocks = load(data, options)
    summed = None if portfolio is None else _portfolio(stocks, portfolio)
    outcome = run_backtest(stocks, keys, settings, jobs, cache, lambda p: progress(p.done, p.total))
    note_pairing(stocks)
    note_covariates(stocks, keys, own, hindsight=True)
    forecasts = outcome.forecasts
    if summed:
        from workspace.portfolios import run_portfolio

        tested = forecasts.groupby("method", sort=False)["stock"].agg(set)
        names = {stock.name for stock in summed.members}
        shared = [key for key, each in tested.items() if names <= each]
        if not shared:
            raise InputError(
                " ".join(["Portfolio: no method tests every stock.", *outcome.left_out])
            )
        total = run_portfolio(summed, shared, settings, jobs, cache)
        forecasts = pd.concat([forecasts, total], ignore_index=True)
    calls = skill.with_calls(forecasts, judging)
    table = skill.skill_table(calls, judging)
    for warning in (*outcome.left_out, *(summed.notes if summed else ()), *_doubts(calls, table)):
        log.warning(warning)
    decisions = decision_table(calls, stakes, seed) if stakes else None
    details = (skill.tercile_table(calls), skill.confusion_table(calls))
    return Value(table, calls, *details, seed, decisions)


def _portfolio(stocks: Sequence[Stock], names: str | Iterable[str]) -> Portfolio:
    by_name = {stock.name: stock for stock in stocks}
    wanted = listed(names)
    if wanted == ["all"]:
        return Portfolio.of(stocks)
    chosen = dict.fromkeys(stock_named(name, set(by_name)) for name in wanted)
    return Portfolio.of([by_name[name] for name in chosen])


def _doubts(calls: pd.DataFrame, table: pd.DataFrame) -> Iterator[str]:
    for row in calls[calls["status"] != OK].drop_duplicates(["stock", "method"]).itertuples():
        yield f"{row.stock}: {row.method} failed: {row.status}."
    if len(few := table[table["n"].between(1, FEW_FORECASTS - 1)]):
        yield (
            f"{len(few)} of the {len(table)} rows rest on fewer than {FEW_FORECASTS} forecasts, "
            "which is too few to be sure of skill or value."
        )
    if (table["horizon"] > 1).any():
        yield "Forecasts beyond one year overlap, so their p-values and bands look too sure."
