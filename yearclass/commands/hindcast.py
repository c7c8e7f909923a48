"""The command that forecasts past SSB and scores it."""

from typing import Annotated

import typer

import yearclass
from engine.hindcast.settings import HindcastSettings
from yearclass.commands import terminal
from yearclass.commands.flags import spelled_default, with_flags
from yearclass.commands.terminal import Cache, Files, Jobs, Methods, Options, Out


@terminal.reads_files
@terminal.uses_covariates
@terminal.uses_surveys
@terminal.uses_methods
# `--starts all` and `--pool-years` settle the two switches.
@with_flags(HindcastSettings, "Hindcast", without=("starts", "every_year", "pool_by_horizon"))
def hindcast(
    files: Files,
    methods: Methods = None,
    starts: Annotated[str, typer.Option(help="Years before the end, or all.")] = spelled_default(
        HindcastSettings.model_fields["starts"]
    ),
    jobs: Jobs = None,
    cache: Cache = True,
    out: Out = None,
    *,
    options: Options,
) -> None:
    """Forecast past SSB with the known catches, and score it. With no --out, print the ranking."""
    if out:
        terminal.make_folder(out)
    with terminal.progress_bar("Hindcast") as progress:
        tables = yearclass.hindcast(
            files, methods, starts=starts, jobs=jobs, cache=cache, progress=progress, **options
        )
    if out:
        terminal.write_tables(out, tables)
    else:
        terminal.print_table(tables["ranking"])
