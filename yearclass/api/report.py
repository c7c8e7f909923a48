"""The public function that writes the report on a stock."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

import pandas as pd

from engine.errors import InputError
from workspace.export import write_whole
from workspace.readers.collector import some_of
from yearclass.api.inputs import (
    Data,
    Methods,
    PathLike,
    listed,
    load,
    log,
    note_pairing,
    paths_in,
    require_jobs,
)
from yearclass.api.projection import projection_settings


@dataclass(frozen=True)
class Report:
    """The files written, by extension; the workbook's tables, by name; and what they advise."""

    files: dict[str, Path]
    tables: dict[str, pd.DataFrame]
    recommendation: str


def report(
    data: Data,
    methods: Methods = None,
    *,
    out: PathLike = ".",
    jobs: int | None = None,
    cache: bool = True,
    progress: Callable[[int, int], None] = lambda _done, _total: None,
    **options: Any,
) -> Report:
    """Write one stock's report into the folder `out`: HTML, Word, Excel and the stock's own file.

    `methods` are those to backtest, by default all. `options` are the command's other flags.
    """
    from components.report.compose import DOCUMENTS, compose, write
    from components.report.names import file_name
    from components.report.reproduction import inputs
    from components.report.summary import recommendation
    from engine.report.settings import ReportSettings
    from workspace.analyses.report import run as run_report
    from yearclass.commands.terminal import make_folder

    require_jobs(jobs)
    projection, rest = projection_settings({"methods": methods and listed(methods), **options})
    own = {name: rest.pop(name) for name in ReportSettings.model_fields if name in rest}
    settings = ReportSettings(**dict(projection), **own)
    stock, *others = stocks = load(data, rest)
    if others:
        raise InputError(
            f"A report is on one stock, and there are {len(stocks):,}. Choose one with --stock: "
            f"{some_of([each.name for each in stocks])}."
        )
    make_folder(Path(out))
    analysis = run_report(stock, settings, jobs, cache, lambda now: progress(now.done, now.total))
    note_pairing(stocks)
    for part, reason in analysis.omitted.items():
        log.warning(f"{stock.name}: not in the report: {part}. {reason}")

    names = some_of([path.resolve().name for path in paths_in(data)]) or "a table in Python"
    origin = f"Read from {names}".encode(errors="replace").decode()
    document = compose(analysis, origin, date.today())
    contents = {each: write(document, each) for each in DOCUMENTS} | inputs(analysis)
    files = {each: Path(out) / file_name(stock, each) for each in contents}
    for each, path in files.items():
        write_whole(path, contents[each])
    advice = recommendation(analysis)
    tables = {sheet.name: sheet.table for sheet in document.sheets}
    return Report(files, tables, f"{advice.title} {advice.text}")
