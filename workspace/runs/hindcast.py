"""An SSB hindcast as a run."""

from collections.abc import Sequence

from engine.errors import InputError
from engine.forecasters.registry import ALL, known_keys
from engine.hindcast import summary
from engine.hindcast.settings import HindcastSettings
from engine.records import Record
from workspace import library
from workspace.hindcasts import run_hindcast
from workspace.runs import store
from workspace.runs.tables import RunKind, RunResult
from workspace.units import OnProgress


class HindcastRequest(Record):
    """The methods and the design."""

    methods: tuple[str, ...]
    settings: HindcastSettings


def submit(stock_ids: Sequence[str], methods: Sequence[str], settings: HindcastSettings) -> str:
    """Queue a hindcast of library stocks, and return the run's id."""
    keys = known_keys(methods)
    if not stock_ids:
        raise InputError("Choose at least one stock.")
    stocks = {each: library.get(each).stock for each in stock_ids}
    names = [stock.name for stock in stocks.values()]
    title = (
        f"{names[0] if len(names) == 1 else f'{len(names)} stocks'}, "
        f"{'all methods' if ALL in keys else keys[0] if len(keys) == 1 else f'{len(keys)} methods'}"
    )
    return store.create(
        KIND.name, title, HindcastRequest(methods=keys, settings=settings).model_dump_json(), stocks
    )


def request_of(run: store.Run) -> HindcastRequest:
    """What the run was asked to compute."""
    return HindcastRequest.model_validate_json(run.request)


def _compute(run: store.Run, on_progress: OnProgress) -> RunResult:
    asked = request_of(run)
    outcome = run_hindcast(
        store.snapshot(run.id), asked.methods, asked.settings, on_progress=on_progress
    )
    return RunResult(summary.tables(outcome.forecasts), outcome.left_out)


KIND = RunKind("hindcast", _compute)
