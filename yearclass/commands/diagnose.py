"""The command that says what drives a stock."""

import yearclass
from engine.regimes.settings import DiagnosisSettings
from yearclass.commands.flags import with_flags
from yearclass.commands.terminal import Files, Options, print_table, reads_files


@reads_files
@with_flags(DiagnosisSettings, "Options")
def diagnose(files: Files, *, options: Options) -> None:
    """Find each stock's shape, driver and regime shifts."""
    print_table(yearclass.diagnose(files, **options))
