"""A piece of a long computation, and its result as bytes."""

from typing import Any

import pandas as pd
import pyarrow as pa

from engine.records import Record
from workspace.cache import code_digest, fingerprint

# The only types that a message from a broker may name.
UNIT_TYPES: dict[str, type["Unit"]] = {}


class Unit(Record):
    """A piece of work, whose fields alone settle its table and so make its key in the cache.

    A unit may travel to another machine as JSON, so `compute` reads no file and no library.
    """

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        UNIT_TYPES[cls.__name__] = cls

    def compute(self) -> pd.DataFrame:
        """The result. A failure that the data cause is a row in it, never an exception."""
        raise NotImplementedError

    def key(self) -> str:
        """Differs whenever the result could."""
        return fingerprint(code_digest(), type(self).__name__, self.model_dump_json())


def encoded_result(unit: Unit) -> bytes:
    """The unit's table as Arrow bytes, which unlike a pickle cannot run code when loaded."""
    table = pa.table({name: pa.array(column) for name, column in unit.compute().items()})
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, table.schema) as writer:
        writer.write_table(table)
    return bytes(sink.getvalue().to_pybytes())
