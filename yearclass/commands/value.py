"""Commands that show covariates, and judge whether forecasts are worth acting on."""

from typing import Annotated

import typer

from engine.value.settings import ValueSettings
from yearclass.api.covariates import covariates as covariates_of
from yearclass.api.value import value as value_of
from yearclass.commands.flags import with_flags
from yearclass.commands.terminal import (
    Draws,
    Files,
    Jobs,
    Methods,
    Options,
    Out,
    Seed,
    make_folder,
    print_table,
    progress_bar,
    reads_files,
    uses_covariates,
    uses_methods,
    write_tables,
)


@reads_files
@uses_covariates
@uses_methods
def covariates(files: Files, out: Out = None, *, options: Options) -> None:
    """Show each covariate's coverage. With --out, also write its effects and weights."""
    if out:
        make_folder(out)
    result = covariates_of(files, **options)
    print_table(result.coverage)
    if out:
        write_tables(out, result.tables())


@reads_files
@uses_covariates
@uses_methods
@with_flags(ValueSettings, "Scoring")
def value(
    files: Files,
    methods: Methods = None,
    horizons: Annotated[str, typer.Option(help="Lead times in years, joined by commas.")] = "1",
    min_train: Annotated[int, typer.Option(help="Years in the first training window.")] = 20,
    window: Annotated[str, typer.Option(help="expanding or sliding.")] = "expanding",
    vintages: Annotated[
        bool, typer.Option("--vintages", help="Train on assessments as they were published.")
    ] = False,
    portfolio: Annotated[
        str | None, typer.Option(help="Stocks to add up, joined by commas, or all.")
    ] = None,
    event: Annotated[str, typer.Option(help="What brings the loss: low, medium or high.")] = "low",
    cost: Annotated[float | None, typer.Option(help="What protecting costs you a year.")] = None,
    loss: Annotated[float | None, typer.Option(help="What the event costs unprotected.")] = None,
    draws: Draws = 1000,
    seed: Seed = 1,
    jobs: Jobs = None,
    cache: Annotated[bool, typer.Option(help="Reuse and keep finished units.")] = True,
    out: Out = None,
    *,
    options: Options,
) -> None:
    """Print the skill of each method's past forecasts. With --out, also write their value."""
    if out:
        make_folder(out)
    options |= {"horizons": horizons, "min_train": min_train, "window": window, "draws": draws}
    options |= {"vintages": vintages, "seed": seed, "jobs": jobs, "cache": cache}
    options |= {"portfolio": portfolio, "event": event, "cost": cost, "loss": loss}
    with progress_bar("Backtest") as progress:
        result = value_of(files, methods, progress=progress, **options)
    if out:
        write_tables(out, result.tables())
    print_table(result.skill)
    for row in () if result.decisions is None else result.decisions.itertuples():
        typer.echo(f"{row.stock}, {row.method}, horizon {row.horizon}: {row.verdict}", err=True)
