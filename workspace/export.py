"""Tables as they leave the product."""

import os
from collections.abc import Iterator
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from engine.errors import InputError

_ROWS_AT_ONCE = 20_000
_EMPTY = '""'


def to_csv(table: pd.DataFrame) -> bytes:
    """Tidy UTF-8 CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    return b"".join(csv_pieces(table))


def csv_pieces(table: pd.DataFrame) -> Iterator[bytes]:
    """`to_csv`, some rows at a time.

    pandas would take a tenth of a large backtest's time to write the same, and Arrow's own writer
    quotes every word.
    """
    yield table.iloc[:0].to_csv(index=False, lineterminator="\n").encode()
    for start in range(0, len(table), _ROWS_AT_ONCE):
        rows = table.iloc[start : start + _ROWS_AT_ONCE]
        cells = [_cells(column).fill_null("") for _, column in rows.items()]
        lines = pc.binary_join_element_wise(*cells, ",").to_pylist()
        # A lone empty cell would be read as no row at all.
        yield "".join(f"{line or _EMPTY}\n" for line in lines).encode()


def _cells(column: pd.Series) -> pa.Array:
    if column.dtype == float:
        text = pa.array(column.to_numpy(), from_pandas=True).cast(pa.string())
        whole = pc.ascii_is_decimal(pc.ascii_ltrim(text, "-"))
        return pc.if_else(whole, pc.binary_join_element_wise(text, ".0", ""), text)
    text = pa.array(column.astype("str")).cast(pa.string())
    if isinstance(column.dtype, pd.StringDtype):
        text = pc.replace_substring_regex(text, r"^([=+\-@\t\r])", r"'\1", max_replacements=1)
    quoted = pc.binary_join_element_wise('"', pc.replace_substring(text, '"', '""'), '"', "")
    return pc.if_else(pc.match_substring_regex(text, '[",\r\n]'), quoted, text)


def write_whole(path: Path, content: bytes | Iterator[bytes]) -> None:
    """Write a file so that it is either complete or as it was."""
    partial = path.with_name(f"{path.name}.{os.getpid()}.partial")
    try:
        with partial.open("wb") as file:
            file.writelines([content] if isinstance(content, bytes) else content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        partial.unlink(missing_ok=True)
        raise InputError(f"{path} cannot be written: {error.strerror}.") from None
