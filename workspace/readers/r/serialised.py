"""RData and rds files (R Internals, section 1.8), with bounds on nesting and size.

Functions and byte code are stepped over and never kept. The `rdata` package reads
the same format, too slowly for a national database, and is this module's test oracle.
"""

import re
import struct

import numpy as np

from engine.errors import InputError
from workspace.readers import limits
from workspace.readers.contract import File
from workspace.readers.r.objects import RObject
from workspace.readers.r.streams import BinaryStream, TextStream

MAGIC = re.compile(
    rb"(RD[XAB][23]\r?\n)?(X\n(?=\0\0\0[\x02\x03])|B\n(?=[\x02\x03]\0)|A\r?\n(?=[23]\r?\n\d{6}))"
)

SYMBOL, ENVIRONMENT, CHARACTERS, COMPLEX, STRINGS = 1, 4, 9, 15, 16
BYTE_CODE, POINTER, WEAK_REFERENCE, RAW, S4, ALTREP, NULL, REFERENCE = (
    21,
    22,
    23,
    24,
    25,
    238,
    254,
    255,
)
# Pairlists, closures, promises, calls and dots are all chains of cells.
CELLS = (2, 3, 5, 6, 17)
PRIMITIVES = (7, 8)
LISTS = (19, 20)
NUMBERS = {10: "i4", 13: "i4", 14: "f8"}
NAMED_ENVIRONMENTS = (247, 248, 249)
SINGLETONS = (241, 242, 250, 251, 252, 253, NULL)
CODE_CELLS, CODE_CELLS_WITH_ATTRIBUTES, CODE_REFERENCE, CODE_DEFINITION = (
    (2, 6),
    (239, 240),
    243,
    244,
)
HAS_ATTRIBUTES, HAS_TAG = 1 << 9, 1 << 10
# An object takes far more time and memory than a string in a vector.
OBJECT_COST = 10
# A model that TMB fitted has its inputs in an environment, under this name.
KEPT_VARIABLES = ("data",)


def is_serialised(file: File) -> bool:
    return MAGIC.match(file.content) is not None


def parse_serialised(file: File) -> dict[str, RObject]:
    """The objects of a workspace by name, or the one nameless object of an rds file."""
    try:
        magic = MAGIC.match(file.content)
        if magic is None:
            raise ValueError("not an R file")
        form, start = magic[2][:1], magic.end()
        stream = (
            TextStream(file.content, start)
            if form == b"A"
            else BinaryStream(file.content, start, ">" if form == b"X" else "<")
        )
        version, _, _ = (stream.integer() for _ in range(3))
        if version == 3:
            stream.characters(stream.integer())
        root = _StreamParser(stream, file.name).item(0)
    except (ValueError, IndexError, OverflowError, struct.error, RecursionError):
        raise InputError(f"{file.name}: this R file is damaged or cut off.") from None
    return dict(root.items()) if magic[1] else {"": root}


class _StreamParser:
    def __init__(self, stream: BinaryStream | TextStream, place: str) -> None:
        self._stream, self._place = stream, place
        self._references: list[RObject] = []
        self._values = 0

    def item(self, depth: int, flags: int | None = None) -> RObject:
        self._enter(depth)
        flags = self._stream.integer() if flags is None else flags
        kind = flags & 0xFF
        if kind in SINGLETONS:
            return RObject()
        if kind == REFERENCE:
            return self._references[((flags >> 8) or self._stream.integer()) - 1]
        if kind in CELLS:
            return self._cells(flags, depth + 1)
        if kind == ALTREP:
            return self._compact(depth + 1)
        if kind == SYMBOL:
            self._references.append(RObject(self._stream.strings(1)))
            return self._references[-1]
        if kind in NAMED_ENVIRONMENTS:
            self._stream.integer()
            self._stream.strings(self._length())
            self._references.append(RObject())
            return RObject()
        if kind == ENVIRONMENT:
            return self._environment(depth + 1)
        value = self._value(kind, depth + 1)
        return RObject(value, dict(self.item(depth + 1).items()) if flags & HAS_ATTRIBUTES else {})

    def _value(self, kind: int, depth: int) -> object:
        stream = self._stream
        if kind in NUMBERS:
            return stream.array(NUMBERS[kind], self._length())
        if kind == STRINGS:
            return stream.strings(self._spend(self._length()))
        if kind in LISTS:
            count = self._length()
            self._require(self._values + count * OBJECT_COST)
            return [self.item(depth) for _ in range(count)]
        if kind == COMPLEX:
            stream.array("f8", 2 * self._length())
        elif kind == RAW:
            stream.raw(self._length())
        elif kind in (*PRIMITIVES, CHARACTERS):
            if (size := stream.integer()) >= 0:
                stream.characters(size)
        elif kind in (POINTER, WEAK_REFERENCE):
            self._references.append(RObject())
            for _ in range(2 if kind == POINTER else 0):
                self.item(depth)
        elif kind == BYTE_CODE:
            stream.integer()
            self._skip_code(depth)
        elif kind != S4:
            raise ValueError("unknown type")
        return None

    def _environment(self, depth: int) -> RObject:
        """Its variables are an attribute, which no search follows: they may lead back to it."""
        environment = RObject()
        self._references.append(environment)
        self._stream.integer()
        _, frame, table, _ = (self.item(depth) for _ in range(4))
        chains = [frame, *(chain for _, chain in table.items())]
        pairs = [pair for chain in chains for pair in chain.items() if pair[0] in KEPT_VARIABLES]
        if pairs:
            names, values = (list(each) for each in zip(*pairs, strict=True))
            environment.attributes["variables"] = RObject(values, {"names": RObject(names)})
        return environment

    def _cells(self, flags: int, depth: int) -> RObject:
        """A chain of cells as a named list. It is followed in a loop, as it may be very long."""
        is_data = flags & 0xFF == CELLS[0]
        names, values = [], []
        while flags & 0xFF in CELLS:
            if flags & HAS_ATTRIBUTES:
                self.item(depth)
            names.append(self.item(depth).text() if flags & HAS_TAG else "")
            values.append(self.item(depth))
            flags = self._stream.integer()
        if flags & 0xFF != NULL:
            values.append(self.item(depth, flags))
        return RObject(values, {"names": RObject(names)}) if is_data else RObject()

    def _compact(self, depth: int) -> RObject:
        """ALTREP: a sequence such as 1:50, numbers to be read as text, or a wrapped vector."""
        kind, state, attributes = (self.item(depth) for _ in range(3))
        name = kind.items()[0][1].text()
        value = None
        if name in ("compact_intseq", "compact_realseq"):
            count, first, step = state.vector().tolist()
            value = first + step * np.arange(self._spend(max(int(count), 0)))
        elif name == "deferred_string":
            numbers = state.items()[0][1]
            self._spend(len(numbers.vector()))
            value = numbers.strings()
        elif name.startswith("wrap_"):
            value = state.items()[0][1].value
        return RObject(value, dict(attributes.items()))

    def _skip_code(self, depth: int) -> None:
        self.item(depth)
        for _ in range(self._stream.integer()):
            kind = self._stream.integer()
            if kind == BYTE_CODE:
                self._skip_code(depth + 1)
            else:
                self._skip_call(kind, depth + 1)

    def _skip_call(self, kind: int, depth: int) -> None:
        while kind in (*CODE_CELLS, *CODE_CELLS_WITH_ATTRIBUTES, CODE_DEFINITION):
            if kind == CODE_DEFINITION:
                _, kind = self._stream.integer(), self._stream.integer()
            if kind in CODE_CELLS_WITH_ATTRIBUTES:
                self.item(depth)
            self.item(depth)
            self._skip_call(self._stream.integer(), depth + 1)
            kind = self._stream.integer()
        if kind == CODE_REFERENCE:
            self._stream.integer()
        else:
            self.item(depth)

    def _length(self) -> int:
        length = self._stream.integer()
        if length < 0:
            raise ValueError("negative or very long")
        return length

    def _enter(self, depth: int) -> None:
        limits.require_within(depth, limits.MAX_R_NESTING, "levels of nesting", self._place)
        self._spend(OBJECT_COST)

    def _spend(self, count: int) -> int:
        self._values += count
        self._require(self._values)
        return count

    def _require(self, values: int) -> None:
        limits.require_within(values, limits.MAX_R_VALUES, "values", self._place)
