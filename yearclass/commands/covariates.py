"""The command that shows covariates and their effects."""

from yearclass.api.covariates import covariates as covariates_of
from yearclass.commands.terminal import (
    Files,
    Options,
    Out,
    make_folder,
    print_table,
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
