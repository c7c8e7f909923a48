"""The integers, doubles and strings of R's serialisation, in its binary and its text form."""

import codecs
import io
import struct
from typing import Any

import numpy as np
from numpy.typing import NDArray

from workspace.readers.r.objects import NA_INTEGER

LATIN1_FLAG = 1 << 14
STRING = 9
LONGEST_STEP = 2**16


def _text(raw: bytes, flags: int) -> str:
    if not flags & LATIN1_FLAG:
        try:
            return raw.decode()
        except UnicodeDecodeError:
            pass
    return raw.decode("cp1252", errors="replace")


def _repeats(content: bytes, record: bytes, position: int, most: int) -> int:
    """How often `record` follows from `position`, in steps that double, and so perhaps not all."""
    count, step = 0, 1
    while count + step <= most and content.startswith(
        record * step, position + count * len(record)
    ):
        count += step
        step = min(2 * step, max(LONGEST_STEP // len(record), 1))
    return count


class BinaryStream:
    """XDR, which is big-endian, or the little-endian form. Raises `ValueError` on damage."""

    def __init__(self, content: bytes, position: int, order: str) -> None:
        self._content, self._position, self._order = content, position, order
        self._pair = struct.Struct(f"{order}ii")

    def integer(self) -> int:
        return int.from_bytes(self.raw(4), "big" if self._order == ">" else "little", signed=True)

    def raw(self, size: int) -> bytes:
        start = self._advance(size)
        return self._content[start : self._position]

    def characters(self, size: int) -> bytes:
        return self.raw(size)

    def array(self, kind: str, count: int) -> NDArray[Any]:
        dtype = np.dtype(self._order + kind)
        return np.frombuffer(self._content, dtype, count, self._advance(count * dtype.itemsize))

    def strings(self, count: int) -> list[str]:
        """The elements of a character vector. Tables hold millions, mostly repeats."""
        content, position, unpack = self._content, self._position, self._pair.unpack_from
        known: dict[bytes, str] = {}
        strings: list[str] = []
        previous = None
        while len(strings) < count:
            flags, size = unpack(content, position)
            if flags & 0xFF != STRING:
                raise ValueError("not a string")
            start = position + 8
            position = start + size if size > 0 else start
            raw = content[start:position]
            if (text := known.get(raw)) is None:
                text = known[raw] = _text(raw, flags)
            strings.append(text)
            if text is previous:
                record = content[start - 8 : position]
                repeats = _repeats(content, record, position, count - len(strings))
                strings += [text] * repeats
                position += repeats * len(record)
            previous = text
        self._advance(position - self._position)
        return strings

    def _advance(self, size: int) -> int:
        if not 0 <= size <= len(self._content) - self._position:
            raise ValueError("past the end")
        self._position += size
        return self._position - size


class TextStream:
    """The form that `save(ascii = TRUE)` writes: a value a line."""

    def __init__(self, content: bytes, position: int) -> None:
        self._lines = io.BytesIO(content)
        self._lines.seek(position)

    def integer(self) -> int:
        word = self._word()
        return NA_INTEGER if word == b"NA" else int(word)

    def raw(self, size: int) -> bytes:
        return bytes(int(self._word(), 16) for _ in range(size))

    def characters(self, size: int) -> bytes:
        escaped = self._word().replace(b"\\?", b"?")
        return codecs.decode(escaped, "unicode_escape").encode("latin-1")[:size]

    def array(self, kind: str, count: int) -> NDArray[Any]:
        if kind == "i4":
            return np.array([self.integer() for _ in range(count)], dtype=np.int32)
        words = (self._word().decode().replace("NA", "nan") for _ in range(count))
        return np.array([float.fromhex(word) if "x" in word else float(word) for word in words])

    def strings(self, count: int) -> list[str]:
        strings = []
        for _ in range(count):
            flags, size = self.integer(), self.integer()
            strings.append(_text(self.characters(size), flags) if size >= 0 else "")
        return strings

    def _word(self) -> bytes:
        if not (line := self._lines.readline()).endswith(b"\n"):
            raise ValueError("past the end")
        return line.rstrip(b"\r\n")
