"""The command that forecasts recruitment."""

from typing import Annotated

import typer

import yearclass
from engine.forecast import ForecastSettings
from yearclass.commands import terminal
from yearclass.commands.flags import with_flags
from yearclass.commands.terminal import Files, Methods, Options


@terminal.reads_files
@terminal.uses_covariates
@terminal.uses_surveys
@terminal.uses_methods
@with_flags(ForecastSettings, "Forecast")
def forecast(
    files: Files,
    methods: Methods = None,
    table: Annotated[
        str, typer.Option(help="forecast; for salmon with returns by age also run or run_record.")
    ] = "forecast",
    *,
    options: Options,
) -> None:
    """Forecast recruitment."""
    terminal.print_table(yearclass.forecast(files, methods, table=table, **options))
