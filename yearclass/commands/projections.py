"""Commands that carry recruitment through to SSB and catch."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer

import yearclass
from engine.errors import InputError
from engine.model_curve import ModelCurve
from engine.projection.settings import ProjectionDesign
from yearclass.commands import terminal
from yearclass.commands.flags import with_flags
from yearclass.commands.terminal import Files, Options, Out


def _harvest(text: str) -> Any:
    return typer.Option(
        help=text, rich_help_panel="Harvest: one value, or one a year", metavar="VALUE"
    )


@terminal.reads_files
@terminal.uses_covariates
@terminal.uses_methods
@with_flags(ModelCurve, "Export to Stock Synthesis")
@with_flags(ProjectionDesign, "Projection")
def project(
    files: Files,
    method: Annotated[
        str | None, typer.Option("--method", "--methods", help="Keys joined by commas, or all.")
    ] = None,
    f_multiplier: Annotated[str | None, _harvest("A multiple of recent F.")] = None,
    f: Annotated[str | None, _harvest("F, as the mean over the ages of F.")] = None,
    catch: Annotated[str | None, _harvest("A catch, in the unit of SSB.")] = None,
    rule: Annotated[str | None, _harvest("The target F of a hockey-stick rule.")] = None,
    bootstrap: Annotated[
        Path | None, typer.Option(help="Starting numbers: a row a replicate, a column an age.")
    ] = None,
    table: Annotated[
        str | None,
        typer.Option(
            help="projection, risk, profile, f_at_risk, deterministic, catch_options, rebuilding, "
            "p_star or paths; for AGEPRO also thresholds."
        ),
    ] = None,
    export: Annotated[
        str | None, typer.Option(help="Print the recruitment for flr, ss3 or agepro.")
    ] = None,
    draws: Annotated[int | None, typer.Option(help="Simulated paths.", show_default="1000")] = None,
    seed: Annotated[int | None, typer.Option(help="Settles the draws.", show_default="1")] = None,
    out: Out = None,
    *,
    options: Options,
) -> None:
    """Project SSB and catch from at-age data, or run an AGEPRO input file."""
    options |= {"f_multiplier": f_multiplier, "f": f, "catch": catch, "rule": rule}
    options |= {"bootstrap": bootstrap, "draws": draws, "seed": seed}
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
