"""A bootstrap of starting numbers: a row a replicate and a column an age, as in AGEPRO's .BSN."""

import hashlib
import re
from functools import lru_cache
from pathlib import Path

import numpy as np

from engine.errors import InputError
from engine.records import Floats
from workspace.export import write_whole
from workspace.home import folder
from workspace.readers import limits
from workspace.readers.contract import File
from workspace.readers.decoding import decode
from workspace.readers.disk import load

_NUMBER = re.compile(r"\+?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?", re.ASCII | re.IGNORECASE)
# Rows are parted at the first of these that the last row has.
_SEPARATORS = (";", "\t", ", ", " ", ",")
_ROW_LABELS = ("", "iter", "iteration", "replicate", "draw", "boot")


def read_file(path: Path) -> File:
    """One file's bytes, within the limits of any import."""
    if path.is_dir():
        raise InputError(f"{path}: this is a folder, not a file.")
    return load([path])[0][0]


def parse_numbers(file: File) -> Floats:
    """Read plain rows of numbers, with or without a heading of ages and R's row names."""
    numbered = enumerate(decode(file).text.split("\n"), 1)
    lines = [(n, line) for n, line in numbered if line.strip(" \t;,") and line.lstrip()[0] != "#"]
    if not lines:
        raise InputError(f"{file.name}: the file is empty.")
    separator = next((each for each in _SEPARATORS if each in lines[-1][1].strip()), " ")
    limits.require_within(len(lines), limits.MAX_ROWS, "rows", file.name)
    rows = [(n, _cells(line, separator)) for n, line in lines]
    heading = rows[0][1]
    if _is_heading(heading) and len(rows) > 1:
        labelled = heading[0].lower() in _ROW_LABELS or len(heading) == len(rows[1][1]) - 1
        rows = [(n, cells[labelled:]) for n, cells in rows[1:]]
    for number, cells in rows:
        place = f"{file.name}, line {number}"
        if len(cells) != len(rows[0][1]):
            raise InputError(f"{place}: there are {len(cells)} ages, and {len(rows[0][1])} above.")
        for cell in cells:
            if not _NUMBER.fullmatch(cell) or float(cell) > 1e30:
                raise InputError(f"{place}: {cell[:30]!r} is not a number of fish.")
    return np.array([cells for _, cells in rows], dtype=np.float64)


def _cells(line: str, separator: str) -> list[str]:
    cells = line.split() if separator.isspace() else line.rstrip(" ;,").split(separator.strip())
    cells = [cell.strip().strip('"') for cell in cells]
    # Where semicolons part the cells, a comma is a decimal mark.
    return [cell.replace(",", ".") for cell in cells] if separator == ";" else cells


def _is_heading(cells: list[str]) -> bool:
    """Words, or ages counted up one by one."""
    ages = [cell.removesuffix("+") for cell in cells if cell.lower() not in _ROW_LABELS]
    if all(age.isascii() and age.isdigit() and len(age) < 4 for age in ages):
        return len(ages) > 2 and bool((np.diff([int(age) for age in ages]) == 1).all())
    return not any(_NUMBER.fullmatch(cell.removeprefix("-")) for cell in cells)


def keep(file: File) -> str:
    """Store an uploaded bootstrap, and return the key by which a link can name it."""
    parse_numbers(file)
    key = hashlib.sha256(file.content).hexdigest()[:16]
    write_whole(folder("bootstraps") / f"{key}.txt", file.content)
    return key


def kept(key: str) -> Floats:
    """The numbers that `keep` stored."""
    path = folder("bootstraps") / f"{key}.txt"
    if not re.fullmatch(r"[0-9a-f]{16}", key) or not path.is_file():
        raise InputError("The bootstrap of this link is not in this workspace. Upload it again.")
    return _parsed(path)


@lru_cache(maxsize=2)
def _parsed(path: Path) -> Floats:
    return parse_numbers(read_file(path))
