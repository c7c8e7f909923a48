"""The command line: CSV on standard output, warnings on standard error, and exit code 2 on error."""

import logging
import os
import sys
from importlib import metadata
from pathlib import Path
from typing import Annotated, Any

import pandas as pd
import typer
from rich.console import Console
from rich.progress import Progress

from engine.errors import InputError
from engine.forecasters.settings import MethodSettings
from workspace.export import to_csv, write_whole
from workspace.readers import ReadOptions
from yearclass import api
from yearclass.flags import with_flags

cli = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode="markdown")
reads_files = with_flags(ReadOptions, "Reading the file")
uses_methods = with_flags(MethodSettings, "Method settings")

Options = dict[str, Any]
Files = Annotated[list[Path], typer.Argument(metavar="FILE...", show_default=False)]
Methods = Annotated[str | None, typer.Option(help="Keys joined by commas, or all.")]
Draws = Annotated[int, typer.Option(help="Simulated paths.")]
Seed = Annotated[int, typer.Option(help="The same seed gives the same result.")]
Replace = Annotated[bool, typer.Option("--replace", help="Replace stocks of the same name.")]


@cli.callback(invoke_without_command=True)
def yearclass(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Show the version.")] = False,
) -> None:
    """A workbench for fish recruitment: fits, regimes, forecasts and backtests."""
    if context.invoked_subcommand is None:
        typer.echo(metadata.version("yearclass") if version else context.get_help())


@cli.command()
def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8050,
) -> None:
    """Serve the dashboard."""
    api.serve(host, port)


@cli.command("import")
@reads_files
def import_stocks(files: Files, replace: Replace = False, *, options: Options) -> None:
    """Save stocks in the library."""
    _print(api.import_stocks(files, replace=replace, **options))


@cli.command()
@reads_files
def read(
    files: Files,
    vintages: Annotated[bool, typer.Option("--vintages", help="Add earlier assessments.")] = False,
    *,
    options: Options,
) -> None:
    """Show what was understood from a file."""
    _print(api.read(files, vintages=vintages, **options))


@cli.command()
@reads_files
def diagnose(
    files: Files,
    regimes: Annotated[str, typer.Option(help="Shifts in mean or mean_and_variance.")] = "mean",
    *,
    options: Options,
) -> None:
    """Find each stock's shape, driver and regime shifts."""
    _print(api.diagnose(files, regimes=regimes, **options))


@cli.command()
@reads_files
@uses_methods
def forecast(
    files: Files,
    methods: Methods = None,
    years: Annotated[int, typer.Option(help="Years after the last estimate.")] = 10,
    draws: Draws = 1000,
    seed: Seed = 1,
    *,
    options: Options,
) -> None:
    """Forecast recruitment."""
    _print(api.forecast(files, methods, years=years, draws=draws, seed=seed, **options))


@cli.command()
@reads_files
@uses_methods
def backtest(
    files: Files,
    methods: Methods = None,
    horizons: Annotated[str, typer.Option(help="Years ahead, joined by commas.")] = "1,5",
    min_train: Annotated[int, typer.Option(help="Years in the first training window.")] = 20,
    window: Annotated[str, typer.Option(help="expanding or sliding.")] = "expanding",
    vintages: Annotated[
        bool, typer.Option("--vintages", help="Train on assessments as they were published.")
    ] = False,
    draws: Draws = 1000,
    seed: Seed = 1,
    jobs: Annotated[int | None, typer.Option(help="Workers; by default, as many as help.")] = None,
    cache: Annotated[bool, typer.Option(help="Reuse and keep finished units.")] = True,
    out: Annotated[Path | None, typer.Option(help="Folder for the tables.")] = None,
    *,
    options: Options,
) -> None:
    """Forecast the past and score it. With no --out, print the summary."""
    if out:
        _make_folder(out)
    with _progress_bar() as bar:
        task = bar.add_task("Backtest", total=None)
        result = api.backtest(
            files,
            methods,
            horizons=horizons,
            min_train=min_train,
            window=window,
            vintages=vintages,
            draws=draws,
            seed=seed,
            jobs=jobs,
            cache=cache,
            progress=lambda done, total: bar.update(task, completed=done, total=total),
            **options,
        )
    if out is None:
        _print(result.summary)
        return
    for name, table in vars(result).items():
        write_whole(out / f"{name}.csv", to_csv(table))


def main() -> None:
    """Run a command, and turn a user's mistake into one line and exit code 2."""
    logging.basicConfig(format="%(message)s")
    try:
        sys.exit(cli(standalone_mode=False, prog_name="yearclass"))
    except InputError as error:
        message = str(error)
    except typer.TyperException as error:
        message = error.format_message()
    except BrokenPipeError:
        # The reader, such as head, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(0)
    print("Error:", *message.split(), file=sys.stderr)
    sys.exit(2)


def _print(table: pd.DataFrame) -> None:
    sys.stdout.buffer.write(to_csv(table))
    sys.stdout.buffer.flush()


def _progress_bar() -> Progress:
    return Progress(console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty())


def _make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"The folder {path} cannot be made: {error.strerror}.") from None
