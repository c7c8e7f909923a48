"""The command that judges whether forecasts are worth acting on."""

from typing import Annotated

import typer

import yearclass
from engine.value.settings import Stakes, ValueBacktestSettings, ValueSettings
from yearclass.commands import terminal
from yearclass.commands.flags import with_flags
from yearclass.commands.terminal import Cache, Files, Jobs, Methods, Options, Out


@terminal.reads_files
@terminal.uses_covariates
@terminal.uses_surveys
@terminal.uses_methods
@with_flags(ValueSettings, "Scoring")
@with_flags(Stakes, "Your stakes")
@with_flags(ValueBacktestSettings, "Backtest")
def value(
    files: Files,
    methods: Methods = None,
    portfolio: Annotated[
        str | None, typer.Option(help="Stocks to add up, joined by commas, or all.")
    ] = None,
    jobs: Jobs = None,
    cache: Cache = True,
    out: Out = None,
    *,
    options: Options,
) -> None:
    """Print the skill of each method's past forecasts. With --out, also write their value."""
    if out:
        terminal.make_folder(out)
    with terminal.progress_bar("Backtest") as progress:
        result = yearclass.value(
            files,
            methods,
            portfolio=portfolio,
            jobs=jobs,
            cache=cache,
            progress=progress,
            **options,
        )
    if out:
        terminal.write_tables(out, result.tables())
    terminal.print_table(result.skill)
    if result.decisions is not None:
        for row in result.decisions.itertuples():
            typer.echo(f"{row.stock}, {row.method}, horizon {row.horizon}: {row.verdict}", err=True)
