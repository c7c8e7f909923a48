"""Assessment files as users have them, recognised by content and read into stocks."""

import io
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from engine.errors import InputError
from engine.stock import Stock
from workspace.readers.contract import AmbiguousFile, File, Reading, ReadOptions

__all__ = ["AmbiguousFile", "File", "ReadOptions", "Reading", "read_files", "read_paths"]

AS_IN_FILE = ReadOptions()


def read_files(files: Sequence[File], options: ReadOptions = AS_IN_FILE) -> Reading:
    """Read uploads or pasted cells."""
    stocks, problems = [], []
    details = options.model_dump(
        include={"recruitment_age", "by_year_class", "recruitment_unit", "ssb_unit"},
        exclude_none=True,
    )
    for file in files:
        try:
            table = pd.read_csv(io.BytesIO(file.content))
        except ValueError:
            raise InputError(f"{file.name}: this is not a table.") from None
        if not {"year", "recruitment"} <= set(table):
            raise InputError(f"{file.name}: a year and a recruitment column are needed.")
        if "stock" not in table:
            table["stock"] = Path(file.name).stem
        for name, rows in table.groupby("stock", sort=False):
            if options.stock not in (None, name):
                continue
            try:
                series = rows["year"], rows["recruitment"], rows.get("ssb")
                stocks.append(Stock.from_rows(str(name), *series, **details))
            except InputError as error:
                problems.append(str(error))
            except ValueError as error:
                problems.append(f"{name}: {error}.")
    if not stocks:
        raise InputError(problems[0] if problems else f"There is no stock {options.stock}.")
    return Reading(tuple(stocks), "Table", tuple(problems))


def read_paths(paths: Sequence[Path], options: ReadOptions = AS_IN_FILE) -> Reading:
    """Read files on disk."""
    try:
        return read_files([File(path.name, path.read_bytes()) for path in paths], options)
    except OSError as error:
        raise InputError(f"{error.filename}: {error.strerror}.") from None
