"""The command that carries recruitment through to SSB and catch."""

import sys
from typing import Annotated

import typer

import yearclass
from engine.errors import InputError
from engine.model_curve import ModelCurve
from engine.projection.settings import ProjectionSettings
from yearclass.commands import terminal
from yearclass.commands.flags import with_flags
from yearclass.commands.harvest import bootstraps, harvests
from yearclass.commands.terminal import Files, Options, Out


@terminal.reads_files
@terminal.uses_covariates
@terminal.uses_surveys
@terminal.uses_methods
@with_flags(ModelCurve, "Export to Stock Synthesis")
@bootstraps
@with_flags(ProjectionSettings, "Projection", without={"start_numbers"})
@harvests
def project(
    files: Files,
    method: Annotated[
        str | None, typer.Option("--method", "--methods", help="Keys joined by commas, or all.")
    ] = None,
    table: Annotated[
        str | None,
        typer.Option(
            help="projection, risk, profile, f_at_risk, deterministic, catch_options, rebuilding, "
            "p_star, spread or paths; for AGEPRO also thresholds."
        ),
    ] = None,
    export: Annotated[
        str | None, typer.Option(help="Print the recruitment for flr, ss3 or agepro.")
    ] = None,
    out: Out = None,
    *,
    options: Options,
) -> None:
    """Project SSB and catch from at-age data, or run an AGEPRO input file."""
    if export and (out or table):
        raise InputError("--export prints the recruitment alone. Leave out --out and --table.")
    if export:
        text = yearclass.export_recruitment(files, method, to=export, **options)
        sys.stdout.buffer.write(text.encode())
    elif out:
        terminal.make_folder(out)
        tables = yearclass.projection_tables(files, method, tables=table, **options)
        terminal.write_tables(out, tables)
    else:
        terminal.print_table(
            yearclass.project(files, method, table=table or "projection", **options)
        )
