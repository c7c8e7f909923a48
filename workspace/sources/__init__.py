"""The public collections of stocks: what each offers, and its stocks fetched and read.

Nothing here writes to the library, so a fetch that fails or is cancelled leaves it as it was.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from engine.errors import InputError
from workspace.readers import Reading
from workspace.readers.tables.names import squashed
from workspace.sources import ices, noaa, ram
from workspace.sources.client import Client
from workspace.sources.service import Progress, unwatched
from workspace.sources.source import Catalogue, PublicSource

__all__ = ["SOURCES", "Catalogue", "PublicSource", "fetch", "search", "source_named"]

SOURCES = {source.key: source for source in (ram.SOURCE, ices.SOURCE, noaa.SOURCE)}
# The readers' advice on flags and rows, which only the owner of a file can follow.
_FOR_FILES = re.compile(r" (?:To use it as SSB, give --.*|Give one row a year\.)$")


def source_named(key: str) -> PublicSource:
    """The source with this key, in any case."""
    if key.casefold() not in SOURCES:
        raise InputError(f"There is no source '{key}'. Choose among {', '.join(SOURCES)}.")
    return SOURCES[key.casefold()]


def search(key: str, text: str = "", progress: Progress = unwatched) -> Catalogue:
    """The stocks on offer whose name, description, species or region has every word of `text`."""
    source = source_named(key)
    words = [squashed(word) for word in text.split()]
    with Client(source, progress) as client:
        offers = tuple(
            offer
            for offer in source.offers(client)
            if all(word in squashed(offer.searched_text) for word in words)
        )
        return Catalogue(offers, client.notes)


def fetch(
    key: str,
    names: Sequence[str] = (),
    vintages: bool = True,
    progress: Progress = unwatched,
    just_searched: bool = False,
) -> Reading:
    """The named stocks, or all. With `just_searched`, what that search fetched is used again."""
    source = source_named(key)
    with Client(source, progress, reuse_recent=just_searched) as client:
        reading = source.read(client, names, vintages)
    stocks = tuple(stock if vintages else stock.replace(vintages=()) for stock in reading.stocks)
    problems, notes = (
        tuple(_FOR_FILES.sub("", line) for line in lines)
        for lines in (reading.problems, reading.notes)
    )
    return replace(reading, stocks=stocks, problems=problems, notes=(*client.notes, *notes))
