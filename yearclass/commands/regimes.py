"""The command that looks for regime shifts."""

import yearclass
from yearclass.commands.terminal import (
    Cache,
    Files,
    Jobs,
    Options,
    Out,
    make_folder,
    print_or_write,
    progress_bar,
    reads_files,
    uses_detectors,
)


@reads_files
@uses_detectors
def regimes(
    files: Files, jobs: Jobs = None, cache: Cache = True, out: Out = None, *, options: Options
) -> None:
    """Find shifts with four detectors, and say how often chance would give them."""
    if out:
        make_folder(out)
    with progress_bar("Regimes") as progress:
        result = yearclass.regimes(files, jobs=jobs, cache=cache, progress=progress, **options)
    print_or_write(result.tables(), "detectors", out)
