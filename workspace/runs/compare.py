"""A comparison of stocks as a run, and the runs whose forecasts it can draw on."""

from collections.abc import Sequence
from functools import partial

import pandas as pd

from engine.errors import InputError
from engine.regimes.settings import RegimeSettings
from workspace import library
from workspace.analyses import comparison
from workspace.analyses.lazy_tables import LazyTables
from workspace.runs import store
from workspace.runs.tables import RunKind, RunResult, stored
from workspace.units import OnProgress


def submit(stock_ids: Sequence[str], settings: RegimeSettings) -> str:
    """Queue a comparison of library stocks, and return the run's id."""
    if len(set(stock_ids)) < 2:
        raise InputError("Choose at least two stocks to compare.")
    stocks = {stock_id: library.get(stock_id).stock for stock_id in stock_ids}
    title = f"{len(stocks):,} stocks"
    if len(regions := {stock.region for stock in stocks.values()}) == 1 and all(regions):
        title += f" of {regions.pop()}"
    return store.create(KIND.name, title, settings.model_dump_json(), stocks)


def settings_of(run: store.Run) -> RegimeSettings:
    """What the run was asked to compute."""
    return RegimeSettings.model_validate_json(run.request)


def result_of(run: store.Run) -> comparison.ComparisonResult:
    """The result of a finished run. Each table is read when it is first wanted."""
    tables = LazyTables({name: partial(stored, run, name) for name in comparison.TABLES})
    return comparison.ComparisonResult(tables, tuple(run.message.splitlines()))


def stocks_of(run: store.Run) -> pd.DataFrame:
    """The profiles of a finished run, each with the `id` of its stock in the library."""
    stocks = stored(run, "stocks")
    ids = {name: stock_id for stock_id, name in store.stock_names(run.id).items()}
    return stocks.assign(id=stocks["stock"].map(ids))


def sources(run: store.Run, kinds: Sequence[str]) -> list[tuple[store.Run, int]]:
    """Finished runs of these kinds and how many stocks they share with it: most, then latest."""
    ids = store.stock_names(run.id).keys()
    shared = [
        (other, len(ids & store.stock_names(other.id).keys()))
        for kind in kinds
        for other in store.recent(kind, limit=40)
        if other.state is store.State.DONE
    ]
    return sorted((each for each in shared if each[1] > 1), key=lambda s: (-s[1], -s[0].created))


def forecasts_from(run: store.Run, source: store.Run) -> pd.DataFrame:
    """A backtest's or hindcast's forecasts of the run's stocks, under the run's names for them."""
    ours = stocks_of(run).set_index("id")["stock"].to_dict()
    names = {name: ours[key] for key, name in store.stock_names(source.id).items() if key in ours}
    forecasts = stored(source, "forecasts")
    forecasts = forecasts[forecasts["stock"].isin(names)]
    return forecasts.assign(stock=forecasts["stock"].map(names)).reset_index(drop=True)


def _compute(run: store.Run, on_progress: OnProgress) -> RunResult:
    result = comparison.run(store.snapshot(run.id), settings_of(run), on_progress=on_progress)
    return RunResult(result.tables, result.cautions)


KIND = RunKind("compare", _compute)
