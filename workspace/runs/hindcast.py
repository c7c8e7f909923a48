"""An SSB hindcast as a run."""

from collections.abc import Sequence
from functools import lru_cache, partial

from engine.forecasters.selection import with_group
from engine.hindcast.settings import HindcastSettings
from workspace.analyses import hindcast
from workspace.analyses.hindcast import HindcastResult
from workspace.analyses.lazy_tables import LazyTables
from workspace.runs import store
from workspace.runs.methods_request import MethodsRequest
from workspace.runs.tables import RunKind, RunResult, stored
from workspace.units import OnProgress

_TABLES = ("forecasts", "ranking", "by_stock", "sensitivity", "drivers")


class HindcastRequest(MethodsRequest):
    """What to compute on the run's stocks."""

    settings: HindcastSettings


def submit(stock_ids: Sequence[str], methods: Sequence[str], settings: HindcastSettings) -> str:
    """Queue a hindcast of library stocks, and return the run's id."""
    return HindcastRequest(methods=methods, settings=settings).submit(KIND.name, stock_ids)


def request_of(run: store.Run) -> HindcastRequest:
    """What the run was asked to compute."""
    return HindcastRequest.model_validate_json(run.request)


@lru_cache(maxsize=2)
def result_of(run: store.Run) -> HindcastResult:
    """A finished run's result, kept for the next view of it."""
    tables = LazyTables({name: partial(stored, run, name) for name in _TABLES})
    return HindcastResult(request_of(run).settings, tables, tuple(run.message.splitlines()))


def _compute(run: store.Run, on_progress: OnProgress) -> RunResult:
    request, stocks = request_of(run), store.snapshot(run.id)
    methods = with_group(request.methods)
    result = hindcast.run(stocks, request.settings, methods, on_progress=on_progress)
    return RunResult(result.tables, result.left_out)


KIND = RunKind("hindcast", _compute)
