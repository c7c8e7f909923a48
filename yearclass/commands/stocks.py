"""Commands that read and store stocks."""

from typing import Annotated

import typer

import yearclass
from yearclass.commands.terminal import (
    Files,
    Options,
    Replace,
    print_table,
    reads_files,
    uses_covariates,
)


@reads_files
@uses_covariates
def import_stocks(files: Files, replace: Replace = False, *, options: Options) -> None:
    """Save stocks in the library."""
    print_table(yearclass.import_stocks(files, replace=replace, **options))


@reads_files
def read(
    files: Files,
    vintages: Annotated[bool, typer.Option("--vintages", help="Add earlier assessments.")] = False,
    *,
    options: Options,
) -> None:
    """Show what was understood from a file."""
    print_table(yearclass.read(files, vintages=vintages, **options))
