"""The public function that writes the report on a stock."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Literal, Unpack

import pandas as pd

from engine.errors import InputError
from workspace.export import write_whole
from workspace.readers.collector import some_of
from yearclass.api.inputs import (
    Data,
    Methods,
    PathLike,
    Progress,
    listed,
    load,
    log,
    no_progress,
    note_pairing,
    paths_in,
    require_jobs,
)
from yearclass.api.keywords import ReportKeywords
from yearclass.api.projection import projection_settings
from yearclass.api.signatures import spelled_out


@dataclass(frozen=True)
class Report:
    """The files written, by extension; the workbook's tables, by name; and what they advise."""

    files: dict[str, Path]
    tables: dict[str, pd.DataFrame]
    recommendation: str


@spelled_out
def report(
    data: Data,
    methods: Methods = None,
    *,
    out: PathLike = ".",
    horizons: str | int | Sequence[int] = (1, 5),
    min_train: int = 20,
    window: Literal["expanding", "sliding"] = "expanding",
    vintages: bool = False,
    horizon: int | None = None,
    use: str | None = None,
    compare: str | Sequence[str] = (),
    pelt: Literal["mean", "mean_and_variance"] = "mean",
    simulations: int = 499,
    jobs: int | None = None,
    cache: bool = True,
    progress: Progress = no_progress,
    **options: Unpack[ReportKeywords],
) -> Report:
    """Write one stock's report: HTML, Word, Excel and the stock's own file.

    Parameters:
        data: A path, several paths or a DataFrame.
        methods: The methods to backtest, as a list or joined by commas. By default all.
        out: The folder for the files.
        horizons: Years ahead: one number, a list, or text with commas.
        min_train: Years in the first training window.
        window: "expanding" trains on all earlier years, and "sliding" keeps the first length.
        vintages: Train on each earlier assessment as it was published.
        horizon: The horizon whose leaderboard chooses the method. By default the shortest.
        use: A method that the group has settled on, in place of the recommended one.
        compare: The methods shown beside it. By default the usual assumptions, and those
            recommended at other horizons.
        pelt: What PELT looks for shifts in.
        simulations: Autocorrelated series with no shift to compare with. 0 skips the comparison.
        jobs: Workers; by default, as many as help. Results do not depend on it.
        cache: Reuse and keep finished units.
        progress: Called with the units done and the units in all.
    """
    from components.report.compose import DOCUMENTS, compose, write
    from components.report.names import file_name
    from components.report.reproduction import inputs
    from components.report.summary import recommendation
    from engine.advice.remembered import remembering, settings_for
    from engine.advice.settings import AdviceDesign
    from engine.report.settings import ReportSettings
    from workspace.analyses.advice import run as run_advice
    from workspace.analyses.report import run as run_report
    from yearclass.commands.terminal import make_folder

    require_jobs(jobs)
    given = {
        "methods": methods and listed(methods),
        "horizons": horizons,
        "min_train": min_train,
        "window": window,
        "vintages": vintages,
        "horizon": horizon,
        "use": use,
        "compare": compare,
        "pelt": pelt,
        "simulations": simulations,
    }
    projection, rest = projection_settings({**given, **options})
    own = {name: rest.pop(name) for name in ReportSettings.model_fields if name in rest}
    settings = ReportSettings(**dict(projection), **own)
    of_advice = {name: rest.pop(name) for name in AdviceDesign.model_fields if name in rest}
    stock, *others = stocks = load(data, rest)
    if others:
        raise InputError(
            f"A report is on one stock, and there are {len(stocks):,}. Choose one with --stock: "
            f"{some_of([each.name for each in stocks])}."
        )
    if of_advice:
        # They go into the stock's file, which the report's own command reads.
        asked = settings_for(
            stock, {**of_advice, "fbar_ages": settings.fbar_ages or stock.advice.get("fbar_ages")}
        )
        stock = remembering(stock, asked)
        run_advice(stock, settings.advice(stock), ["mean"])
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
