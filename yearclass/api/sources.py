"""The public functions that bring stocks from RAM Legacy, ICES SAG and NOAA Stock SMART.

The HTTP library is imported on first use.
"""

from collections.abc import Callable, Iterable
from dataclasses import astuple
from pathlib import Path

import pandas as pd

from engine.errors import InputError
from workspace import library
from workspace.readers import Reading, ram, read_paths
from workspace.readers.collector import narrowed, some_of
from yearclass.api.inputs import PathLike, Progress, log

ALL = "all"


def search(source: str, text: str = "", *, progress: Progress | None = None) -> pd.DataFrame:
    """The stocks that a source offers. Nothing is saved.

    Parameters:
        source: "ram", "ices" or "noaa".
        text: Words that must all be in a stock's name or description.
        progress: Called with the work done and the work in all, which is 0 where it is not known.
    """
    from workspace import sources

    found = sources.search(source, text, _unlabelled(progress))
    for message in found.notes:
        log.warning(message)
    if not found.offers:
        log.warning(f"No stock matches '{text}'.")
    columns = ["stock", "description", "species", "region", "assessments", "assessment_year"]
    table = pd.DataFrame(map(astuple, found.offers), columns=columns)
    return table.astype({"assessment_year": "Int64"})


def fetch(
    source: str,
    stocks: str | Iterable[str] | None = None,
    *,
    file: PathLike | None = None,
    vintages: bool = True,
    replace: bool = False,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Save a source's stocks in the library.

    Parameters:
        source: "ram", "ices" or "noaa".
        stocks: One name, a list, or "all". By default all, but ICES must be told.
        file: A RAM Legacy zip to read instead of downloading.
        vintages: Take past assessments too.
        replace: Replace a stock of the same name. Otherwise a name in use is numbered.
        progress: Called with the work done and the work in all, which is 0 where it is not known.
    """
    from workspace import sources

    origin = sources.source_named(source)
    names = [stocks] if isinstance(stocks, str) else list(stocks or ())
    if not names and (stocks is not None or origin.key == "ices"):
        raise InputError(
            f"Name the stocks with --stock, or give --stock {ALL}. --search TEXT lists them."
        )
    names = [] if ALL in names else names
    if file is None:
        reading = sources.fetch(source, names, vintages, _unlabelled(progress))
    elif origin.key == "ram":
        reading = _downloaded_ram(Path(file), names)
    else:
        raise InputError("--file is for the RAM Legacy zip. Use yearclass import for other files.")
    imported = library.add(reading.stocks, replace)
    for message in (*reading.problems, *reading.notes):
        log.warning(message)
    if renamed := [each.name for each in imported if each.outcome == "renamed"]:
        log.warning(
            f"The library has other data under some names, so these were saved as "
            f"{some_of(renamed)}. Use --replace to replace them."
        )
    log.warning(f"Licence: {origin.licence}. Cite {origin.credit}")
    rows = [
        (each.name, each.id, each.outcome, len(stock.vintages), stock.source, stock.licence)
        for each, stock in zip(imported, reading.stocks, strict=True)
    ]
    return pd.DataFrame(rows, columns=["stock", "id", "outcome", "vintages", "source", "licence"])


def _downloaded_ram(path: Path, names: list[str]) -> Reading:
    reading = read_paths([path])
    if reading.format != ram.FORMAT:
        raise InputError(f"{path}: this is not the {ram.FORMAT}. Use yearclass import for it.")
    return narrowed(reading, names) if names else reading


def _unlabelled(progress: Progress | None) -> Callable[[str, int, int], None]:
    return lambda _label, done, total: progress(done, total) if progress else None
