"""The command that sets stocks side by side."""

from pathlib import Path
from typing import Annotated

import typer

import yearclass
from engine.errors import InputError
from yearclass.commands.terminal import (
    Cache,
    Files,
    Jobs,
    Options,
    Out,
    make_folder,
    print_or_write,
    progress_bar,
    reads_files,
    uses_detectors,
)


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
        result = yearclass.compare(
            files, forecasts, jobs=jobs, cache=cache, progress=progress, **options
        )
    print_or_write(result.tables(), "stocks", out)
