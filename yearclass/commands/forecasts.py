"""Commands that forecast recruitment and test the forecasts."""

from typing import Annotated

import typer

import yearclass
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
def forecast(
    files: Files,
    methods: Methods = None,
    years: Annotated[int, typer.Option(help="Years after the last estimate.")] = 10,
    draws: Draws = 1000,
    seed: Seed = 1,
    *,
    options: Options,
) -> None:
    """Forecast recruitment."""
    print_table(yearclass.forecast(files, methods, years=years, draws=draws, seed=seed, **options))


@reads_files
@uses_covariates
@uses_methods
def backtest(
    files: Files,
    methods: Methods = None,
    horizons: Annotated[str, typer.Option(help="Years ahead, joined by commas.")] = "1,5",
    min_train: Annotated[int, typer.Option(help="Years in the first training window.")] = 20,
    window: Annotated[str, typer.Option(help="expanding or sliding.")] = "expanding",
    vintages: Annotated[
        bool, typer.Option("--vintages", help="Train on assessments as they were published.")
    ] = False,
    reference: Annotated[
        str | None, typer.Option(help="The method that skill is measured against.")
    ] = None,
    draws: Draws = 1000,
    seed: Seed = 1,
    jobs: Jobs = None,
    cache: Annotated[bool, typer.Option(help="Reuse and keep finished units.")] = True,
    out: Out = None,
    *,
    options: Options,
) -> None:
    """Forecast the past and score it. With no --out, print the summary."""
    if out:
        make_folder(out)
    with progress_bar("Backtest") as progress:
        result = yearclass.backtest(
            files,
            methods,
            horizons=horizons,
            min_train=min_train,
            window=window,
            vintages=vintages,
            reference=reference,
            draws=draws,
            seed=seed,
            jobs=jobs,
            cache=cache,
            progress=progress,
            **options,
        )
    if out is None:
        print_table(result.summary)
    else:
        write_tables(out, result.tables())
    for advice in result.recommendations:
        typer.echo(advice, err=True)
