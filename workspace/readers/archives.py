"""Compressed files and zip archives, unpacked in memory within the limits."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from engine.errors import InputError
from workspace.readers import limits
from workspace.readers.contract import File

# Each library has its own ways of saying that the bytes are damaged.
DAMAGE = (OSError, EOFError, ValueError, RuntimeError, zlib.error, lzma.LZMAError)


def _zstandard(source: io.BytesIO) -> Any:
    import pyarrow

    return pyarrow.CompressedInputStream(source, "zstd")


OPENERS: dict[bytes, Callable[[io.BytesIO], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9]1AY": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
    rb"\x28\xb5\x2f\xfd": _zstandard,
}


@contextmanager
def unpacking(place: str) -> Iterator[None]:
    """Turn any failure to unpack into a message."""
    try:
        yield
    except (*DAMAGE, zipfile.BadZipFile):
        raise InputError(f"{place}: it cannot be unpacked. Is it damaged or cut off?") from None


def is_zip(file: File) -> bool:
    return file.content.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def open_zip(file: File) -> zipfile.ZipFile:
    with unpacking(file.name):
        archive = zipfile.ZipFile(io.BytesIO(file.content))
    limits.require_within(len(archive.infolist()), limits.MAX_FILES, "files", file.name)
    if any(member.flag_bits & 1 for member in archive.infolist()):
        raise InputError(f"{file.name}: the archive needs a password. Unpack it first.")
    return archive


def is_clutter(name: str) -> bool:
    """Whether a path is a hidden file, a lock file or a copy that macOS adds to archives."""
    return re.search(r"(^|[/\\])(\.[^./\\]|~\$|__MACOSX)", name) is not None


class Unpacker:
    """Unpacks the files of one import against one allowance."""

    def __init__(self) -> None:
        self._bytes = 0
        self._files = 0

    def decompressed(self, file: File) -> File:
        """The file without its gzip, bzip2, xz or Zstandard wrapping, if it has any."""
        depth = 0
        while openers := [way for magic, way in OPENERS.items() if re.match(magic, file.content)]:
            depth += 1
            limits.require_within(depth, limits.MAX_ARCHIVE_DEPTH, "layers of packing", file.name)
            with unpacking(file.name), openers[0](io.BytesIO(file.content)) as stream:
                file = File(file.name, self._drain(stream, file.name))
        return file

    def members(self, file: File, names: list[str]) -> list[File]:
        """The named members of a zip archive."""
        archive = open_zip(file)
        self._files += len(names)
        limits.require_within(self._files, limits.MAX_FILES, "files", file.name)
        self._require_room(sum(archive.getinfo(name).file_size for name in names), file.name)
        members = []
        for name in names:
            with unpacking(file.name), archive.open(name) as stream:
                members.append(File(f"{file.name}/{name}", self._drain(stream, file.name)))
        return members

    def _drain(self, stream: Any, place: str) -> bytes:
        content = io.BytesIO()
        while chunk := stream.read(4 * limits.MEGABYTE):
            self._require_room(len(chunk), place)
            self._bytes += content.write(chunk)
        return content.getvalue()

    def _require_room(self, size: int, place: str) -> None:
        limit = limits.MAX_UNPACKED_BYTES
        limits.require_size(self._bytes + size, limit, "the unpacked size", place)
