"""The command that gives a working group's catch options."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from engine.advice.settings import UNUSED, AdviceDesign
from engine.projection.settings import ProjectionSettings
from workspace.export import write_whole
from yearclass.api.advice import advice_results, joined, table_names
from yearclass.commands import terminal
from yearclass.commands.flags import with_flags
from yearclass.commands.harvest import bootstraps
from yearclass.commands.terminal import Files, Options

if TYPE_CHECKING:
    from workspace.analyses.advice import AdviceResult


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
    if out and not table:
        _write_documents(out, results)


def _write_documents(folder: Path, results: Sequence["AdviceResult"]) -> None:
    """Each stock's table for its leading method. Several stocks' files take their names."""
    from components.blocks import file_stem
    from components.report.advice import written
    from components.report.names import EXCEL, WORD
    from workspace.analyses.advice_sheet import AdviceSheet

    for place, result in enumerate(results, 1):
        sheet = AdviceSheet.of(result)
        stock = file_stem(str(place), result.terms.stock.name) if len(results) > 1 else ""
        for extension in (WORD, EXCEL):
            name = "_".join(filter(None, ["advice", stock]))
            write_whole(folder / f"{name}.{extension}", written(sheet, extension))
