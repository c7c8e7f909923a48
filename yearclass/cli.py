"""The command line: CSV on standard output, warnings on standard error, exit code 2 on error."""

import logging
import os
import sys
from typing import Annotated

import typer

from engine import __version__
from engine.errors import InputError
from workspace.processes import collect_rarely
from yearclass.commands import (
    advice,
    backtest,
    compare,
    covariates,
    diagnose,
    experiments,
    fetch,
    forecast,
    hindcast,
    operations,
    project,
    reference_points,
    regimes,
    report,
    stocks,
    surveys,
    value,
)

cli = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode="markdown")


@cli.callback(invoke_without_command=True)
def yearclass(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Show the version.")] = False,
) -> None:
    """A workbench for fish recruitment: fits, regimes, forecasts and backtests."""
    if context.invoked_subcommand is None:
        typer.echo(__version__ if version else context.get_help())
    elif context.invoked_subcommand not in ("serve", "worker"):
        collect_rarely()


cli.command()(operations.serve)
cli.command("import")(stocks.import_stocks)
for command in (
    fetch.fetch,
    stocks.read,
    diagnose.diagnose,
    regimes.regimes,
    compare.compare,
    forecast.forecast,
    backtest.backtest,
    covariates.covariates,
    surveys.surveys,
    value.value,
    project.project,
    advice.advice,
    hindcast.hindcast,
    reference_points.reference_points,
    report.report,
):
    cli.command()(command)
cli.add_typer(experiments.experiment, name="experiment")
for command in (operations.backup, operations.restore, operations.worker):
    cli.command(rich_help_panel="For a shared server")(command)
cli.add_typer(operations.users, name="user", rich_help_panel="For a shared server")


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
