"""The command that estimates reference points."""

from typing import Annotated

import typer

from engine.errors import InputError
from engine.reference_points.settings import ReferencePointSettings
from yearclass.api import reference_points as api
from yearclass.commands import terminal
from yearclass.commands.flags import with_flags
from yearclass.commands.terminal import Files, Options, Out


@terminal.reads_files
@with_flags(ReferencePointSettings, "Reference points")
def reference_points(
    files: Files,
    table: Annotated[
        str | None,
        typer.Option(
            help="reference_points, recruitment_assumptions, long_run, pairs, long_run_curves, "
            "per_recruit, dynamic_b0 or reference_notes."
        ),
    ] = None,
    out: Out = None,
    *,
    options: Options,
) -> None:
    """Estimate FMSY, Fp05, Blim and the proxies, under each recruitment assumption."""
    if out and table:
        raise InputError("--out writes every table. Leave out --table.")
    if out:
        terminal.make_folder(out)
    with terminal.progress_bar("Reference points") as progress:
        if out:
            terminal.write_tables(out, api.every_table(files, options, progress))
            return
        chosen = api.reference_points(
            files, table=table or "reference_points", progress=progress, **options
        )
    terminal.print_table(chosen)
