"""The command that forecasts past recruitment and scores it."""

from typing import Annotated

import typer

import yearclass
from engine.backtest.settings import BacktestSettings
from yearclass.commands import terminal
from yearclass.commands.flags import with_flags
from yearclass.commands.terminal import Cache, Files, Jobs, Methods, Options, Out


@terminal.reads_files
@terminal.uses_covariates
@terminal.uses_surveys
@terminal.uses_methods
@with_flags(BacktestSettings, "Backtest")
def backtest(
    files: Files,
    methods: Methods = None,
    reference: Annotated[
        str | None, typer.Option(help="The method that skill is measured against.")
    ] = None,
    jobs: Jobs = None,
    cache: Cache = True,
    out: Out = None,
    *,
    options: Options,
) -> None:
    """Forecast the past and score it. With no --out, print the summary."""
    if out:
        terminal.make_folder(out)
    with terminal.progress_bar("Backtest") as progress:
        result = yearclass.backtest(
            files,
            methods,
            reference=reference,
            jobs=jobs,
            cache=cache,
            progress=progress,
            **options,
        )
    if out:
        terminal.write_tables(out, result.tables())
    else:
        terminal.print_table(result.summary)
    for advice in result.recommendations:
        typer.echo(advice, err=True)
