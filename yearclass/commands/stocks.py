"""Commands that read and store stocks."""

from typing import Annotated

import typer

import yearclass
from engine.assumption import RuleSettings
from yearclass.commands.flags import with_flags
from yearclass.commands.terminal import (
    Files,
    Options,
    Replace,
    print_table,
    reads_files,
    uses_covariates,
    uses_surveys,
)

_ASSUMPTION = "The group's assumption"


@reads_files
@uses_covariates
@uses_surveys
@with_flags(RuleSettings, _ASSUMPTION)
def import_stocks(
    files: Files,
    replace: Replace = False,
    assumption: Annotated[
        str | None,
        typer.Option(help="fixed, geomean or resample.", rich_help_panel=_ASSUMPTION),
    ] = None,
    *,
    options: Options,
) -> None:
    """Save stocks in the library."""
    options |= {"replace": replace, "assumption": assumption}
    print_table(yearclass.import_stocks(files, **options))


@reads_files
def read(
    files: Files,
    vintages: Annotated[bool, typer.Option("--vintages", help="Add earlier assessments.")] = False,
    *,
    options: Options,
) -> None:
    """Show what was understood from a file."""
    print_table(yearclass.read(files, vintages=vintages, **options))
