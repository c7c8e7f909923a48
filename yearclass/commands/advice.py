"""The command that gives a working group's catch options."""

from pathlib import Path
from typing import Annotated

import typer

from engine.advice.settings import UNUSED, AdviceDesign
from engine.projection.settings import ProjectionSettings
from yearclass.api.advice import advice_results, joined, table_names
from yearclass.commands import terminal
from yearclass.commands.flags import with_flags
from yearclass.commands.harvest import bootstraps
from yearclass.commands.terminal import Files, Options


@terminal.reads_files
@terminal.uses_covariates
@terminal.uses_surveys
@terminal.uses_methods
@bootstraps
@with_flags(ProjectionSettings, "Projection", without={"start_numbers", *UNUSED})
@with_flags(AdviceDesign, "Catch options")
def advice(
    files: Files,
    methods: Annotated[
        str | None, typer.Option("--methods", "--method", help="Keys joined by commas, or all.")
    ] = None,
    table: Annotated[
        str | None, typer.Option(help="options, assumptions, methods, year_classes or f_steps.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(help="Folder for the tables, with advice.docx and advice.xlsx.")
    ] = None,
    *,
    options: Options,
) -> None:
    """Catch options for the advice year, under each recruitment assumption."""
    names = table_names(table if out else [table or "options"])
    if out:
        terminal.make_folder(out)
    results = advice_results(files, methods, options)
    terminal.print_or_write(joined(results, names), names[0], out)
