"""A report as a run, and the documents that it keeps once they are written."""

import json
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache

import pandas as pd

from engine.errors import InputError
from engine.records import Record
from engine.report.settings import ReportSettings
from workspace import library, start_numbers
from workspace.analyses.report import ReportResult, require_workable
from workspace.analyses.report import run as run_report
from workspace.export import write_whole
from workspace.home import folder
from workspace.runs import store
from workspace.runs.tables import RunKind, RunResult, stored, stored_names
from workspace.units import OnProgress

_BOOTSTRAP = "start_numbers"


class ReportRequest(Record):
    """The settings, with any uploaded starting numbers by their key."""

    settings: ReportSettings
    bootstrap: str = ""

    @property
    def in_full(self) -> ReportSettings:
        """The settings with those numbers in them."""
        numbers = start_numbers.kept(self.bootstrap) if self.bootstrap else None
        return self.settings.replace(start_numbers=numbers)


def submit(stock_id: str, request: ReportRequest) -> str:
    """Queue a report on a library stock, and return the run's id."""
    stock = library.get(stock_id).stock
    require_workable(stock, request.in_full)
    return store.create(KIND.name, stock.name, request.model_dump_json(), {stock_id: stock})


def request_of(run: store.Run) -> ReportRequest:
    """What the run was asked to compute."""
    stored = json.loads(run.request)
    # Format 1 has no such setting: its projections took the stock as exact.
    stored["settings"].setdefault("uncertainty", "none")
    return ReportRequest(**stored)


def is_current(run: store.Run, stock: library.Stored) -> bool:
    """Whether the run is of this stock as it is now."""
    return store.snapshot(run.id, stock.id) == [stock.stock]


@lru_cache(maxsize=4)
def analysis_of(run: store.Run) -> ReportResult:
    """The result of a finished run."""
    # Every report has `omitted`, so asking for it first explains a run that has no result.
    tables = {name: stored(run, name) for name in ("omitted", *stored_names(run))}
    numbers = tables.pop(_BOOTSTRAP, None)
    settings = request_of(run).settings.replace(start_numbers=numbers)
    return ReportResult(store.snapshot(run.id)[0], settings, tables, run.version)


def document(run: store.Run, extension: str, write: Callable[[], bytes]) -> bytes:
    """A document is written once, so that everyone at a meeting holds the same one."""
    path = folder("runs", run.id) / f"report.{extension}"
    if path.is_file():
        return path.read_bytes()
    content = write()
    # A full disk need not keep it from the one who asked.
    with suppress(InputError):
        write_whole(path, content)
    return content


def _compute(run: store.Run, on_progress: OnProgress) -> RunResult:
    (stock,), settings = store.snapshot(run.id), request_of(run).in_full
    tables = dict(run_report(stock, settings, on_progress=on_progress).tables)
    if settings.start_numbers is not None:
        # The run's own copy, which unlike the upload is in every backup.
        tables[_BOOTSTRAP] = pd.DataFrame(settings.start_numbers).rename(columns=str)
    return RunResult(tables)


KIND = RunKind("report", _compute)
