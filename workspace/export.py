"""Tables as they leave the product."""

import os
from pathlib import Path

import pandas as pd

from engine.errors import InputError


def to_csv(table: pd.DataFrame) -> bytes:
    """Tidy UTF-8 CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    guarded = {
        name: column.mask(column.str.match(r"[=+\-@\t\r]", na=False), "'" + column)
        for name, column in table.items()
        if isinstance(column.dtype, pd.StringDtype)
    }
    return table.assign(**guarded).to_csv(index=False, lineterminator="\n").encode()


def write_whole(path: Path, content: bytes) -> None:
    """Write a file so that it is either complete or as it was."""
    partial = path.with_name(f"{path.name}.{os.getpid()}.partial")
    try:
        with partial.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        partial.unlink(missing_ok=True)
        raise InputError(f"{path} cannot be written: {error.strerror}.") from None
