"""Reference points as a run."""

from functools import lru_cache

from engine.reference_points.settings import ReferencePointSettings
from workspace import library
from workspace.analyses import reference_points as analysis
from workspace.runs import store
from workspace.runs.tables import RunKind, RunResult, stored, stored_names
from workspace.units import OnProgress


def submit(stock_id: str, settings: ReferencePointSettings) -> str:
    """Queue the run for a library stock, and return its id."""
    stock = library.get(stock_id).stock
    analysis.prepare(stock, settings)
    return store.create(KIND.name, stock.name, settings.model_dump_json(), {stock_id: stock})


def settings_of(run: store.Run) -> ReferencePointSettings:
    """What the run was asked to compute."""
    return ReferencePointSettings.model_validate_json(run.request)


@lru_cache(maxsize=4)
def result_of(run: store.Run) -> analysis.ReferencePointResult:
    """The result of a finished run."""
    tables = {name: stored(run, name) for name in (analysis.MAIN_TABLE, *stored_names(run))}
    return analysis.ReferencePointResult(store.snapshot(run.id)[0], settings_of(run), tables)


def _compute(run: store.Run, on_progress: OnProgress) -> RunResult:
    (stock,) = store.snapshot(run.id)
    return RunResult(analysis.run(stock, settings_of(run), on_progress).tables)


KIND = RunKind("reference-points", _compute)
