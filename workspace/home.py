"""The one folder that holds all state."""

import os
from contextlib import suppress
from pathlib import Path

import platformdirs

from engine.errors import InputError

_OWN = (
    "yearclass.sqlite",
    "backups",
    "bootstraps",
    "cache",
    "logs",
    "lost+found",
    "progress",
    "runs",
)


def folder(*parts: str) -> Path:
    """A private folder under `YEARCLASS_HOME`, made if need be."""
    setting = os.environ.get("YEARCLASS_HOME")
    path = Path(setting or platformdirs.user_data_dir("yearclass", appauthor=False))
    path = path.expanduser().absolute()
    try:
        path.mkdir(mode=0o700, parents=True, exist_ok=True)
        for part in parts:
            path /= part
            path.mkdir(mode=0o700, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"The data folder {path} cannot be made: {error.strerror}. Set YEARCLASS_HOME."
        ) from None
    return path


def make_private() -> None:
    """Close a data folder that was made by other means, unless it also holds others' files."""
    home = folder()
    with suppress(OSError):
        if all(entry.name.startswith(_OWN) for entry in home.iterdir()):
            home.chmod(0o700)
