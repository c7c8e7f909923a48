"""Results kept on disk under everything that they depend on. It may be deleted at any time."""

import gc
import hashlib
import logging
import shutil
import sqlite3
from functools import cache
from importlib import metadata
from pathlib import Path
from types import TracebackType
from typing import Self

import diskcache

import engine
from engine.errors import InputError
from workspace.home import folder

# Every library that computes or holds a number of a result.
LIBRARIES = (
    "hmmlearn",
    "numba",
    "numpy",
    "pandas",
    "pyarrow",
    "ruptures",
    "scikit-learn",
    "scipy",
    "statsmodels",
)

_log = logging.getLogger(__name__)
_FAULTS = (OSError, sqlite3.Error, diskcache.Timeout, InputError)


def fingerprint(*parts: str) -> str:
    """A key that differs whenever any part does."""
    return hashlib.sha256("\0".join(parts).encode()).hexdigest()


@cache
def code_digest() -> str:
    """A digest of all the code that a result can depend on, so no edit can leave a stale one."""
    layers = (Path(engine.__file__).parent, Path(__file__).parent)
    sources = [path.read_text("utf-8") for each in layers for path in sorted(each.rglob("*.py"))]
    return fingerprint(*sources, *map(_installed, LIBRARIES))[:12]


def full_version() -> str:
    """The release and the digest of its code, as runs and reports record them."""
    return f"{engine.__version__}+{code_digest()}"


def _installed(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return ""


def open_store(*place: str) -> diskcache.Cache:
    """A diskcache in the workspace, made afresh if its index is ruined."""
    try:
        return diskcache.Cache(folder(*place), size_limit=2**31)
    except sqlite3.DatabaseError as error:
        if isinstance(error, sqlite3.OperationalError):
            raise
    # Windows deletes no open file, and the index stays open until the failed cache is collected.
    gc.collect()
    shutil.rmtree(folder(*place))
    return diskcache.Cache(folder(*place), size_limit=2**31)


class Cache:
    """Bytes by key. A damaged entry or an unusable disk is a miss, never an error."""

    def __init__(self, enabled: bool = True) -> None:
        self._store: diskcache.Cache | None = None
        try:
            if enabled:
                self._store = open_store("cache", "results")
        except _FAULTS as error:
            self._give_up(error)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: object, traceback: TracebackType | None) -> None:
        if self._store is not None:
            self._store.close()

    def get(self, key: str) -> bytes | None:
        """The bytes stored under `key`, if they are still whole."""
        try:
            entry = None if self._store is None else self._store.get(key)
        except _FAULTS as error:
            self._give_up(error)
            return None
        if isinstance(entry, bytes) and entry[:32] == hashlib.sha256(entry[32:]).digest():
            return entry[32:]
        return None

    def put(self, key: str, content: bytes) -> None:
        """Store the bytes with their checksum."""
        try:
            if self._store is not None:
                self._store.set(key, hashlib.sha256(content).digest() + content)
        except _FAULTS as error:
            self._give_up(error)

    def _give_up(self, error: Exception) -> None:
        _log.warning("Going on without the cache: %s", error)
        self._store = None
