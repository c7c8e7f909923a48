"""Uploads kept on disk between the preview and the decision to save them."""

import json
import re
import secrets
import shutil
import time
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import IO

from engine.errors import InputError
from workspace.export import write_whole
from workspace.home import folder
from workspace.readers import File, Reading, ReadOptions, read_files

KEEP_SECONDS = 24 * 3600


def stage(files: Sequence[tuple[str, IO[bytes]]]) -> str:
    """Keep named streams for a day, and return their token. The names never become paths."""
    for old in folder("cache", "uploads").iterdir():
        if time.time() - old.stat().st_mtime > KEEP_SECONDS:
            shutil.rmtree(old, ignore_errors=True)
    token = secrets.token_hex(16)
    place = folder("cache", "uploads", token)
    for number, (_, stream) in enumerate(files):
        write_whole(place / str(number), stream.read())
    write_whole(place / "names.json", json.dumps([name for name, _ in files]).encode())
    return token


@lru_cache(maxsize=2)
def read_staged(token: str, options: ReadOptions) -> Reading:
    """Read the staged files."""
    place = _place(token)
    try:
        names = json.loads((place / "names.json").read_bytes())
        files = [File(name, (place / str(n)).read_bytes()) for n, name in enumerate(names)]
    except OSError:
        raise InputError("The upload has expired. Drop the file again.") from None
    return read_files(files, options)


def discard(token: str) -> None:
    """Remove the staged files."""
    shutil.rmtree(_place(token), ignore_errors=True)


def _place(token: str) -> Path:
    if not re.fullmatch(r"[0-9a-f]{32}", token):
        raise InputError("The upload is not known. Drop the file again.")
    return folder("cache", "uploads") / token
