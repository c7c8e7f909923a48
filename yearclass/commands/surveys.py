"""The command that shows what survey indices say."""

import yearclass
from engine.forecast import Simulation
from yearclass.commands import terminal
from yearclass.commands.flags import with_flags
from yearclass.commands.terminal import Files, Options, Out


@terminal.reads_files
@terminal.uses_surveys
@terminal.uses_methods
@with_flags(Simulation, "Forecast")
def surveys(files: Files, out: Out = None, *, options: Options) -> None:
    """Print RCT3's table. With --out, also write what the blend makes of each index."""
    if out:
        terminal.make_folder(out)
    result = yearclass.surveys(files, **options)
    terminal.print_table(result.rct3)
    if out:
        terminal.write_tables(out, result.tables())
