"""Commands that look for regime shifts and compare stocks."""

from pathlib import Path
from typing import Annotated

import pandas as pd
import typer

from engine.errors import InputError
from engine.regimes.settings import RegimeSettings
from yearclass.api.regimes import compare as compare_stocks
from yearclass.api.regimes import regimes as find_shifts
from yearclass.commands.flags import with_flags
from yearclass.commands.terminal import (
    Files,
    Jobs,
    Options,
    Out,
    make_folder,
    print_table,
    progress_bar,
    reads_files,
    write_tables,
)

uses_detectors = with_flags(RegimeSettings, "Detector settings")
Cache = Annotated[bool, typer.Option(help="Reuse and keep finished stocks.")]


@reads_files
@uses_detectors
def regimes(
    files: Files, jobs: Jobs = None, cache: Cache = True, out: Out = None, *, options: Options
) -> None:
    """Find shifts with four detectors, and say how often chance would give them."""
    if out:
        make_folder(out)
    with progress_bar("Regimes") as progress:
        result = find_shifts(files, jobs=jobs, cache=cache, progress=progress, **options)
    _give(result.tables(), "detectors", out)


@reads_files
@uses_detectors
def compare(
    files: Files,
    forecasts: Annotated[
        Path | None, typer.Option(help="The --out folder of a backtest or hindcast of the stocks.")
    ] = None,
    jobs: Jobs = None,
    cache: Cache = True,
    out: Out = None,
    *,
    options: Options,
) -> None:
    """Measure and classify many stocks. With no --out, print a row a stock."""
    if out:
        make_folder(out)
    elif forecasts:
        raise InputError("--forecasts gives several tables, so it needs --out.")
    with progress_bar("Compare") as progress:
        result = compare_stocks(
            files, forecasts, jobs=jobs, cache=cache, progress=progress, **options
        )
    _give(result.tables(), "stocks", out)


def _give(tables: dict[str, pd.DataFrame], main: str, out: Path | None) -> None:
    if out is None:
        print_table(tables[main])
    else:
        write_tables(out, tables)
