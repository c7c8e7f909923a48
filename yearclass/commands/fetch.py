"""The command that brings stocks from a public source."""

from pathlib import Path
from typing import Annotated

import typer

from engine.errors import InputError
from yearclass.api import sources
from yearclass.commands.terminal import Replace, print_table, progress_bar


def fetch(
    source: Annotated[str, typer.Argument(metavar="ram|ices|noaa", show_default=False)],
    stock: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="A stock to take, or all. Repeat it for several."),
    ] = None,
    search: Annotated[
        str | None,
        typer.Option(metavar="TEXT", help="List the stocks with these words, and save nothing."),
    ] = None,
    file: Annotated[
        Path | None, typer.Option(help="A RAM Legacy zip to read instead of downloading.")
    ] = None,
    vintages: Annotated[bool, typer.Option(help="Take past assessments too.")] = True,
    replace: Replace = False,
) -> None:
    """Save stocks from RAM Legacy, ICES SAG or NOAA Stock SMART in the library."""
    if search is not None and (stock or file):
        raise InputError(
            "--search only lists a service's stocks. Give it without --stock or --file."
        )
    with progress_bar("Fetching") as progress:
        if search is None:
            table = sources.fetch(
                source, stock, file=file, vintages=vintages, replace=replace, progress=progress
            )
        else:
            table = sources.search(source, search, progress=progress)
    print_table(table)
