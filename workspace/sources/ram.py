"""The RAM Legacy Stock Assessment Database, from its latest release on Zenodo."""

import re
from collections.abc import Sequence
from functools import partial
from urllib.parse import quote, urlsplit

from engine.errors import InputError
from workspace.readers import Reading
from workspace.readers.collector import narrowed
from workspace.readers.limits import MAX_FILE_BYTES, MEGABYTE
from workspace.readers.public import read_ram
from workspace.readers.ram import LICENCE
from workspace.sources.client import Client, parse_json
from workspace.sources.service import Unavailable, Unreachable
from workspace.sources.source import Offer, PublicSource
from workspace.sources.transfer import Download

# A known release. Zenodo leads from its record to the latest.
RECORD, VERSION, MD5 = 14043031, "4.66", "ed6d7cd3f7da1fdcbc60015c3d65014b"
MAX_RECORD_BYTES = 4 * MEGABYTE
LABEL = "Downloading RAM Legacy"


def _read(client: Client, names: Sequence[str] = (), _vintages: bool = True) -> Reading:
    client.progress("Looking for the latest release", 0, 0)
    reading = client.get(_archive(client), read_ram, slot="archive")
    return narrowed(reading, names) if names else reading


def _archive(client: Client) -> Download:
    base = client.source.address
    record = Download(f"{base}/api/records/{RECORD}/versions/latest", MAX_RECORD_BYTES)
    try:
        return client.get(record, partial(_listed_archive, base))
    except Unavailable as failure:
        if not isinstance(failure, Unreachable):
            client.note(f"The latest release is not known, as {failure}. {VERSION} was asked for.")
    name = quote(f"RAMLDB v{VERSION}.zip")
    return Download(f"{base}/records/{RECORD}/files/{name}?download=1", MAX_FILE_BYTES, MD5, LABEL)


def _listed_archive(base: str, content: bytes) -> Download:
    try:
        archives = [each for each in parse_json(content)["files"] if each["key"].endswith(".zip")]
        # The variant with model fits mixes in series that no assessment reported.
        chosen = min(archives, key=lambda each: "model" in each["key"].casefold())
        url = chosen["links"]["self"]
        if not url.startswith(f"{base}/"):
            # A mirror's copy of the record still points at Zenodo.
            link = urlsplit(url)
            url = f"{base}/{link.path.lstrip('/')}?{link.query}".rstrip("?")
        md5 = re.fullmatch(r"(?:md5:)?([0-9a-f]{32})", str(chosen.get("checksum")).casefold())
    except (LookupError, TypeError, ValueError, AttributeError):
        raise InputError("the record lists no zip archive") from None
    known = MD5 if chosen["key"] == f"RAMLDB v{VERSION}.zip" else ""
    return Download(url, MAX_FILE_BYTES, md5[1] if md5 else known, LABEL)


SOURCE = PublicSource(
    key="ram",
    title="RAM Legacy",
    summary="Assessed stocks from all oceans, in one download.",
    licence=LICENCE,
    credit="Ricard et al. (2012), and doi:10.5281/zenodo.2542918.",
    default_address="https://zenodo.org",
    offers=lambda client: [Offer.of(stock) for stock in _read(client).stocks],
    read=_read,
    advice="A zip downloaded from doi:10.5281/zenodo.2542918 can be imported like any other file.",
)
