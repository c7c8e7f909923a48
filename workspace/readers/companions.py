"""Files of standard errors and draws, matched to the stocks that they belong to."""

from collections.abc import Mapping

from engine.errors import InputError
from workspace.readers.collector import Collector
from workspace.readers.contract import File
from workspace.readers.format_kinds import Companion


def attach(kind: Companion, file: File, sources: Mapping[int, File], found: Collector) -> None:
    """Add `file` to the nearest stock by name, of those at the positions in `sources`."""

    def nearness(position: int) -> tuple[bool, bool]:
        source = sources[position]
        return source.folder == file.folder, source.stem.casefold() == file.stem.casefold()

    nearest = max(map(nearness, sources))
    positions = [each for each in sources if nearness(each) == nearest]
    if positions[1:]:
        found.note(f"{file.name} is left out, as it could belong to several stocks.")
        return
    stock = found.stocks[positions[0]]
    try:
        found.stocks[positions[0]] = kind.attach(stock, file, found)
    except InputError as error:
        reason = str(error) if str(error).endswith((".", "?")) else f"{error}."
        found.note(f"{file.basename} is left out: {reason}", stock.name)
