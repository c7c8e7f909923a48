"""The command that writes the report on a stock."""

from pathlib import Path
from typing import Annotated, Any

import typer

from engine.projection.settings import ProjectionDesign
from yearclass.api.report import report as write_report
from yearclass.commands import terminal
from yearclass.commands.flags import with_flags
from yearclass.commands.terminal import Draws, Files, Jobs, Options, Seed

Text = str | None


def _flag(text: str, panel: str, default: str | bool = False) -> Any:
    return typer.Option(help=text, rich_help_panel=panel, show_default=default, metavar="VALUE")


_CHOICE, _BACKTEST, _REGIMES = "Choice of method", "Backtest", "Regimes"
_HARVEST = "Harvest: one value, or one a year"


@terminal.reads_files
@terminal.uses_covariates
@terminal.uses_methods
@with_flags(ProjectionDesign, "Projection")
def report(
    files: Files,
    out: Annotated[Path, typer.Option(help="Folder for the report's files.")] = Path(),
    methods: Annotated[Text, _flag("Keys joined by commas.", _BACKTEST, "all")] = None,
    horizons: Annotated[Text, _flag("Years ahead, joined by commas.", _BACKTEST, "1,5")] = None,
    min_train: Annotated[Text, _flag("Years in the first window.", _BACKTEST, "20")] = None,
    window: Annotated[Text, _flag("expanding or sliding.", _BACKTEST, "expanding")] = None,
    vintages: Annotated[
        bool, typer.Option(help="Train on assessments as published.", rich_help_panel=_BACKTEST)
    ] = False,
    horizon: Annotated[Text, _flag("The horizon that decides.", _CHOICE, "the shortest")] = None,
    use: Annotated[Text, _flag("A method to use in place of the recommended.", _CHOICE)] = None,
    compare: Annotated[Text, _flag("Methods to show beside it.", _CHOICE, "the usual")] = None,
    pelt: Annotated[Text, _flag("mean or mean_and_variance.", _REGIMES, "mean")] = None,
    simulations: Annotated[Text, _flag("Series with no shift; 0 skips.", _REGIMES, "499")] = None,
    f_multiplier: Annotated[Text, _flag("A multiple of recent F.", _HARVEST)] = None,
    f: Annotated[Text, _flag("F, as the mean over the ages of F.", _HARVEST)] = None,
    catch: Annotated[Text, _flag("A catch, in the unit of SSB.", _HARVEST)] = None,
    rule: Annotated[Text, _flag("The target F of a hockey-stick rule.", _HARVEST)] = None,
    bootstrap: Annotated[Text, _flag("A file of starting numbers.", "Projection")] = None,
    draws: Draws = 1000,
    seed: Seed = 1,
    jobs: Jobs = None,
    cache: Annotated[bool, typer.Option(help="Reuse and keep finished units.")] = True,
    *,
    options: Options,
) -> None:
    """Write one stock's report as HTML, Word and Excel, and print the files' paths."""
    # Each of these flags is the function's keyword of the same name.
    given = {name: value for name, value in locals().items() if name not in ("files", "options")}
    with terminal.progress_bar("Report") as progress:
        result = write_report(files, progress=progress, **given, **options)
    typer.echo(result.recommendation, err=True)
    for path in result.files.values():
        typer.echo(path)
