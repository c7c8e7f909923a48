"""The flags that commands share, and how they print."""

import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import pandas as pd
import typer
from rich.console import Console
from rich.progress import Progress

from engine.errors import InputError
from engine.forecasters.settings import MethodSettings
from engine.regimes.settings import RegimeSettings
from workspace.covariates.options import CovariateOptions
from workspace.export import csv_pieces, write_whole
from workspace.readers import ReadOptions
from workspace.surveys.options import SurveyOptions
from yearclass.commands.flags import with_flags

reads_files = with_flags(ReadOptions, "Reading the file")
uses_covariates = with_flags(CovariateOptions, "Covariates")
uses_surveys = with_flags(SurveyOptions, "Surveys")
uses_methods = with_flags(MethodSettings, "Method settings")
uses_detectors = with_flags(RegimeSettings, "Detector settings")

Options = dict[str, Any]
Files = Annotated[list[Path], typer.Argument(metavar="FILE...", show_default=False)]
Methods = Annotated[str | None, typer.Option(help="Keys joined by commas, or all.")]
Draws = Annotated[int, typer.Option(help="Simulated paths.")]
Seed = Annotated[int, typer.Option(help="The same seed gives the same result.")]
Jobs = Annotated[int | None, typer.Option(help="Workers; by default, as many as help.")]
Cache = Annotated[bool, typer.Option(help="Reuse and keep finished units.")]
Out = Annotated[Path | None, typer.Option(help="Folder for the tables.")]
Replace = Annotated[bool, typer.Option("--replace", help="Replace stocks of the same name.")]


def print_table(table: pd.DataFrame) -> None:
    """Write CSV to standard output, as UTF-8 whatever the console's encoding."""
    sys.stdout.buffer.writelines(csv_pieces(table))
    sys.stdout.buffer.flush()


def make_folder(path: Path) -> None:
    """Make the folder for a command's tables, before the work that would fill it."""
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"The folder {path} cannot be made: {error.strerror}.") from None


def write_tables(folder: Path, tables: Mapping[str, pd.DataFrame]) -> None:
    """Write each table as a CSV file of its name."""
    for name, table in tables.items():
        write_whole(folder / f"{name}.csv", csv_pieces(table))


def print_or_write(tables: Mapping[str, pd.DataFrame], main: str, out: Path | None) -> None:
    """Write every table into the folder `out`, or with none print the `main` one."""
    if out is None:
        print_table(tables[main])
    else:
        write_tables(out, tables)


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[int, int], None]]:
    """A function to tell of work done and in all. It shows on standard error, in a terminal."""
    hidden = not sys.stderr.isatty()
    with Progress(console=Console(stderr=True), transient=True, disable=hidden) as bar:
        task = bar.add_task(title, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total or None)
