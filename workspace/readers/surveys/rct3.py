"""An RCT3 input: assessed recruitment and survey indices, a row a year class.

After a title comes a line with the number of surveys, of year classes, and the column of the
assessed values. The series' names follow the rows, or in the newer layout precede them.
"""

import re

import numpy as np

from engine.errors import InputError
from engine.stock import Stock
from engine.surveys.attaching import with_indices
from workspace.readers import limits
from workspace.readers.collector import Collector
from workspace.readers.contract import File
from workspace.readers.surveys.lines import Line, lines_of
from workspace.readers.surveys.series import series_of
from workspace.readers.tables.cells import clean_text

FORMAT = "RCT3 input"
MAX_SURVEYS = 100


def is_rct3_input(text: str) -> bool:
    lines = lines_of(text[:10_000])
    at = _counts_line(lines)
    if at is None:
        return False
    surveys = int(lines[at].leading[0])
    rows = [line.leading for line in lines[at + 1 :] if _is_row(line)][:3]
    consecutive = len(rows) == 3 and rows[2][0] - rows[1][0] == rows[1][0] - rows[0][0] == 1
    return consecutive and max(map(len, rows)) == surveys + 2


def read_rct3_input(text: str, file: File, found: Collector) -> None:
    """The file gives no ages, so an index counts as known in the year its year class recruits."""
    limits.require_within(text.count("\n"), limits.MAX_ROWS, "lines", file.name)
    lines = lines_of(text)
    at = _counts_line(lines) or 0
    surveys, count, column = map(int, lines[at].leading)
    # Some files go on to further blocks, each under a title and a line of counts.
    further = _counts_line(lines[at + 1 :], within=len(lines), surveys=surveys)
    body = lines[at + 1 :][: None if further is None else further - 1]
    if further is not None:
        found.note(f"{file.name} has several blocks, of which the first is read.")
    rows = [line for line in body if _is_row(line)]
    if len(rows) != count:
        raise InputError(
            f"{file.name}: {len(rows)} year classes, but its heading promises {count}."
        )
    for line in rows:
        if len(line.values(file.name, surveys + 2)) != surveys + 2:
            raise InputError(
                f"{file.name}, line {line.number}: {len(line.leading)} values, but {surveys + 2} "
                "are due. Write -11 for one that is missing."
            )
    table = np.array([line.leading for line in rows])
    years, assessed = table[:, 0], table[:, column - 1]
    title = clean_text(re.sub(r"(?i)^RCT3\b\W*((input|data)\W+)*(for\b)?", "", lines[0].name))
    name = title if at and title else file.stem
    assessed = np.where(assessed < 0, np.nan, assessed)
    stock = Stock.from_rows(name, years, assessed, by_year_class=True)
    names = _names([line for line in body if not _is_row(line)], lines[at], surveys, column)
    columns = np.delete(table, [0, column - 1], axis=1).T
    indices = [
        each
        for survey, values in zip(names, columns, strict=True)
        for each in series_of(survey, None, 1, years.astype(np.int64), values, file.basename, found)
    ]
    found.add(with_indices(stock, indices), FORMAT)


def _counts_line(lines: list[Line], within: int = 4, surveys: int | None = None) -> int | None:
    for at, line in enumerate(lines[:within]):
        if len(line.leading) == 3 and all(value.is_integer() for value in line.leading):
            count, years, column = line.leading
            sized = 1 <= count <= MAX_SURVEYS and years >= 3 and 2 <= column <= count + 2
            if sized and surveys in (None, count):
                return at
    return None


def _is_row(line: Line) -> bool:
    return bool(line.leading) and 1000 < line.leading[0] < 10_000 and len(line.words) > 1


def _names(lines: list[Line], counts: Line, surveys: int, column: int) -> list[str]:
    """One a line, or all on one. The assessed series and the year class may be named too."""
    listed = [line.name for line in lines]
    spread = [word for line in lines for word in line.words]
    tabbed = [each.strip("\"' ") for line in lines for each in re.split(r"[\t,;]+", line.text)]
    for names in (listed, tabbed, spread, counts.words[3:]):
        if len(names) == surveys + 2:
            names = names[1:]
        if len(names) == surveys + 1:
            names = names[: column - 2] + names[column - 1 :]
        if len(names) == len(set(names)) == surveys and all(names):
            return names
    return [f"Survey {number}" for number in range(1, surveys + 1)]
