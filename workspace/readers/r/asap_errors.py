"""What ASAP writes beside its .rdat: standard errors in .std, and draws of numbers in .BSN."""

import re

import numpy as np

from engine.assessment.replicates import dated_numbers
from engine.errors import InputError
from engine.records import Floats
from engine.stock import Stock
from workspace.readers import limits
from workspace.readers.collector import Collector
from workspace.readers.contract import File
from workspace.readers.decoding import decode, opening

# ADMB prints five figures.
ROUNDING = 1e-3


def is_std(file: File) -> bool:
    return re.match(r"\s*index\s+name\s+value\s+std", opening(file, 200)) is not None


def is_bsn(file: File) -> bool:
    return file.basename.casefold().endswith(".bsn")


def std_beside(file: File) -> str | None:
    return _beside(file, "std")


def bsn_beside(file: File) -> str | None:
    return _beside(file, "bsn")


def _beside(file: File, extension: str) -> str | None:
    stem, _, ending = file.basename.casefold().rpartition(".")
    return f"{stem}.{extension}" if ending == "rdat" else None


def with_std(stock: Stock, file: File, found: Collector) -> Stock:
    """Keep the standard errors of SSB and recruits, if the values beside them are the stock's."""
    rows, uncertainty = _rows(file), dict(stock.uncertainty)
    for quantity, label, series in (
        ("recruitment", "recruits", stock.recruitment),
        ("ssb", "SSB", stock.ssb),
    ):
        pairs = [row[2:4] for row in rows if len(row) >= 4 and row[1] == label]
        values, sd = _numbers(pairs).reshape(-1, 2).T
        if (
            series is None
            or values.shape != series.shape
            or not np.allclose(values, series, ROUNDING)
        ):
            raise InputError(f"its values of {label} are not the stock's. Is it of another run?")
        uncertainty[f"{quantity}_sd"] = sd
    found.note(f"standard errors are from {file.basename}.", stock.name)
    return stock.replace(uncertainty=uncertainty)


def with_bsn(stock: Stock, file: File, found: Collector) -> Stock:
    """Keep the draws of numbers at age, a row each."""
    rows = _rows(file)
    if stock.at_age is None:
        raise InputError("the stock has no at-age data")
    if len(rows) < 2 or len({len(row) for row in rows}) > 1:
        raise InputError("it needs two or more rows, all of one length")
    errors = dated_numbers(_numbers(rows), stock.at_age, "the assessment's draws of numbers at age")
    found.note(
        f"draws of the numbers at age in {errors.year} are from {file.basename}.", stock.name
    )
    return stock.replace(stated_errors=errors)


def _rows(file: File) -> list[list[str]]:
    text = decode(file).text
    limits.require_within(text.count("\n"), limits.MAX_ROWS, "rows", file.name)
    return [words for line in text.split("\n") if (words := line.split())]


def _numbers(rows: list[list[str]]) -> Floats:
    try:
        numbers = np.array(rows, dtype=np.float64)
    except ValueError as error:
        raise InputError(f"{str(error).rpartition(': ')[2][:40]} is not a number") from None
    if not (np.isfinite(numbers) & (numbers >= 0)).all():
        raise InputError("a value is negative or missing")
    return numbers
