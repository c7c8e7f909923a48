"""The command that writes the report on a stock."""

from pathlib import Path
from typing import Annotated

import typer

import yearclass
from engine.advice.settings import AdviceDesign
from engine.projection.settings import ProjectionDesign
from engine.report.settings import ReportSettings
from yearclass.commands import terminal
from yearclass.commands.flags import with_flags
from yearclass.commands.harvest import bootstraps, harvests
from yearclass.commands.terminal import Cache, Files, Jobs, Options


@terminal.reads_files
@terminal.uses_covariates
@terminal.uses_surveys
@terminal.uses_methods
@bootstraps
@with_flags(AdviceDesign, "Catch options")
@with_flags(ProjectionDesign, "Projection")
@harvests
@with_flags(ReportSettings, "Report", without={*ProjectionDesign.model_fields, "start_numbers"})
def report(
    files: Files,
    out: Annotated[Path, typer.Option(help="Folder for the report's files.")] = Path(),
    jobs: Jobs = None,
    cache: Cache = True,
    *,
    options: Options,
) -> None:
    """Write one stock's report as HTML, Word and Excel, and print the files' paths."""
    with terminal.progress_bar("Report") as progress:
        result = yearclass.report(
            files, out=out, jobs=jobs, cache=cache, progress=progress, **options
        )
    typer.echo(result.recommendation, err=True)
    for path in result.files.values():
        typer.echo(path)
