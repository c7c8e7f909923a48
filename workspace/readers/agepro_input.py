"""AGEPRO's input file, which `workspace.agepro` runs and no reader of stocks can use."""

import re

from workspace.readers.collector import Collector
from workspace.readers.contract import File, UnrecognisedFile


def is_agepro_input(text: str) -> bool:
    return re.match(r"(?i)\s*AGEPRO\s+VERSION", text[:1024]) is not None


def refuse_agepro_input(text: str, file: File, found: Collector) -> None:
    raise UnrecognisedFile(
        f"{file.name}: this AGEPRO file holds a projection, not a series of recruitment. "
        "Run it with yearclass project."
    )
