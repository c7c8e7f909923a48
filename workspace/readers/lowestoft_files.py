"""The two kinds of file in a Lowestoft set: the index, and a quantity by year and age.

A quantity file has a title, then lines for sex and quantity code, first and last year, first and
last age, and the form of the values (Darby and Flatman 1994, the VPA user guide).
"""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from engine.errors import InputError
from engine.records import Floats, Integers
from engine.stock import MAX_SPAN
from workspace.readers import limits
from workspace.readers.contract import File
from workspace.readers.decoding import decode, opening

BY_YEAR_AND_AGE, BY_AGE, CONSTANT, BY_YEAR = 1, 2, 3, 5
Line = tuple[int, list[str]]


@dataclass(frozen=True)
class Index:
    """The stock's title, and the paths that the index lists."""

    title: str
    entries: tuple[str, ...]

    @property
    def basenames(self) -> set[str]:
        """Indexes outlive their folders and come from Windows, so only these can be trusted."""
        return {entry.rpartition("/")[2].casefold() for entry in self.entries}


@dataclass(frozen=True)
class Heading:
    """The five lines at the top of a quantity file."""

    title: str
    code: int
    years: Integers
    ages: Integers
    form: int


def is_lowestoft(file: File) -> bool:
    return parse_index(file) is not None or parse_heading(file) is not None


def parse_index(file: File) -> Index | None:
    """The index in `file`, or None if it is something else."""
    title, lines = _title_and_rest(opening(file))
    rest = [line.strip().strip("\"'") for _, line in lines]
    if len(rest) < 3 or not re.fullmatch(r"[12][\s,]*", rest[0]):
        return None
    entries = [entry for entry in rest[1:] if re.fullmatch(r"[^,;\t\0]{1,200}\.[A-Za-z]\w*", entry)]
    if len(entries) < max(2, len(rest) / 2):
        return None
    if not title.isascii():
        title = _title_and_rest(decode(file).text)[0]
    return Index(title.strip("\"', "), tuple(entry.replace("\\", "/") for entry in entries))


def listed_by(file: File) -> list[Path]:
    """The files that an index on disk names, matched in any case."""
    index = parse_index(file)
    if index is None:
        return []
    folder = Path(file.name).parent
    beside = [path for path in sorted(folder.iterdir()) if path.name.casefold() in index.basenames]
    present = {path.name.casefold() for path in beside}
    below = [
        folder / entry for entry in index.entries if Path(entry).name.casefold() not in present
    ]
    return beside + below


def parse_heading(file: File) -> Heading | None:
    """The heading of a quantity file, or None if it is something else."""
    title, lines = _title_and_rest(opening(file))
    pair, single = r"\s*(\d{1,4})[\s,]+(\d{1,4})(?![\d.])[^\d]*", r"\s*([1-5])(?![\d.])[^\d]*"
    patterns = (pair, pair, pair, single)
    matches = [re.fullmatch(p, line) for p, (_, line) in zip(patterns, lines, strict=False)]
    values = [int(value) for match in matches if match for value in match.groups()]
    if len(values) != 7:
        return None
    _, code, first, last, youngest, oldest, form = values
    if not (0 <= last - first < MAX_SPAN and 0 <= oldest - youngest < limits.MAX_AGES):
        return None
    return Heading(title, code, np.arange(first, last + 1), np.arange(youngest, oldest + 1), form)


def parse_values(file: File, heading: Heading) -> Floats:
    """The matrix of a quantity file, with NaN for NA and for negative codes of missing."""
    text = decode(file).text
    limits.require_within(text.count("\n"), limits.MAX_ROWS, "lines", file.name)
    lines = [(n, line.replace(",", " ").split()) for n, line in _title_and_rest(text)[1][4:]]
    years, ages = len(heading.years), len(heading.ages)
    shapes = {BY_YEAR_AND_AGE: (years, ages), BY_AGE: (1, ages), BY_YEAR: (years, 1)}
    if heading.form not in (*shapes, CONSTANT):
        raise InputError(f"{file.name}: form {heading.form} of a Lowestoft file is not known.")
    rows, columns = shapes.get(heading.form, (1, 1))
    cells = _cells([line for line in lines if line[1]], rows, columns, heading, file.name)
    values = np.array([_number(cell, line, file.name) for line, cell in cells])
    values[values < 0] = np.nan
    return np.broadcast_to(values.reshape(rows, columns), (years, ages))


def _title_and_rest(text: str) -> tuple[str, list[tuple[int, str]]]:
    lines = [(n, line) for n, line in enumerate(text.split("\n"), 1) if not line.startswith("```")]
    rest = [(n, line.partition("#")[0]) for n, line in lines[1:]]
    return lines[0][1].strip() if lines else "", [(n, line) for n, line in rest if line.strip()]


def _cells(
    lines: list[Line], rows: int, columns: int, heading: Heading, place: str
) -> list[tuple[int, str]]:
    every = [(number, cell) for number, cells in lines for cell in cells]
    lines = lines[:rows]
    widths = {len(cells) for _, cells in lines}
    # Long rows may wrap, and a file may hold more years or ages than its heading asks for.
    if len(every) == rows * columns and (len(widths) == 1 or max(widths) < columns):
        return every
    if len(lines) == rows and len(widths) == 1 and min(widths) >= columns:
        labels = [cells[0] for _, cells in lines]
        skip = int(min(widths) > columns and labels == [str(year) for year in heading.years])
        return [(number, cell) for number, cells in lines for cell in cells[skip : skip + columns]]
    for number, cells in lines:
        if len(cells) != columns:
            raise InputError(f"{place}, line {number}: {len(cells)} values, but {columns} are due.")
    raise InputError(f"{place}: {len(lines)} rows, but its heading promises {rows}. Is it cut off?")


def _number(cell: str, line: int, place: str) -> float:
    try:
        return np.nan if cell.upper() == "NA" else float(cell.upper().replace("D", "E"))
    except ValueError:
        raise InputError(f"{place}, line {line}: '{cell[:40]}' is not a number.") from None
