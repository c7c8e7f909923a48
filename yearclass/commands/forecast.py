"""The command that forecasts recruitment."""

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
def forecast(files: Files, methods: Methods = None, *, options: Options) -> None:
    """Forecast recruitment."""
    terminal.print_table(yearclass.forecast(files, methods, **options))
