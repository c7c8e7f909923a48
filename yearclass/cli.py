"""The command line: CSV on standard output, warnings on standard error, exit code 2 on error."""

import logging
import os
import sys
from importlib import metadata
from typing import Annotated

import typer

from engine.errors import InputError
from yearclass import api
from yearclass.commands import forecasts, stocks

cli = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode="markdown")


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


cli.command("import")(stocks.import_stocks)
for command in (stocks.read, stocks.diagnose, forecasts.forecast, forecasts.backtest):
    cli.command()(command)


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
