"""A Lowestoft fleet file, which SAM calls survey.dat.

After a title and 100 plus the number of fleets, each fleet has its name; its first and last year;
sex, effort code and the start and end of the survey as shares of the year; its first and last age;
and a row a year of effort and catch at age (Darby and Flatman 1994, the VPA user guide).
"""

import re

import numpy as np

from engine.errors import InputError
from engine.records import Floats
from engine.stock import MAX_SPAN
from workspace.readers import limits
from workspace.readers.collector import Collector
from workspace.readers.contract import File
from workspace.readers.surveys.lines import Line, lines_of
from workspace.readers.surveys.series import holds_logarithms, series_of

_OPENING_LINES = 12


def is_fleet_file(text: str) -> bool:
    lines = lines_of(text[:5000])[:_OPENING_LINES]
    first = next((n for n in range(1, len(lines)) if _opens_fleet(lines, n)), None)
    return first is not None and len(lines[first - 1].leading) == 1


def read_fleet_file(text: str, file: File, found: Collector) -> None:
    """Each index is catch over effort, and exists once its survey has ended.

    Fleets with an age of -1 count biomass, and are left out.
    """
    limits.require_within(text.count("\n"), limits.MAX_ROWS, "lines", file.name)
    lines = lines_of(text)
    starts = [n for n in range(1, len(lines)) if _opens_fleet(lines, n)]
    names: list[str] = []
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        title, span, season, oldest = lines[start : start + 4]
        name = title.name if title.name not in names else f"{title.name} ({len(names) + 1})"
        names.append(name)
        years = np.arange(int(span.leading[0]), int(span.leading[1]) + 1)
        ages = range(int(oldest.leading[0]), int(oldest.leading[1]) + 1)
        if min(ages, default=-1) < 0:
            continue
        timing = season.leading[3]
        if not 0 <= min(season.leading[2:4]) <= max(season.leading[2:4]) <= 1:
            raise InputError(
                f"{file.name}, line {season.number}: the survey's start and end should be shares "
                "of the year, from 0 to 1."
            )
        rows = _rows(lines[start + 4 : end], len(years), len(ages), name, file.name)
        effort, catches = rows[:, :1], rows[:, 1:]
        # A year with no effort, or with nothing at any of several ages, had no survey.
        made = (effort > 0) & ((catches > 0).any(axis=1, keepdims=True) | (len(ages) == 1))
        if holds_logarithms(found.options, name):
            indices = np.where(effort > 0, catches, np.nan)
        else:
            indices = np.where(made & (catches >= 0), catches / np.where(made, effort, 1), np.nan)
        for age, values in zip(ages, indices.T, strict=True):
            series = series_of(name, age, timing, years, values, file.basename, found)
            found.indices.add(series, folder=file.folder)
    promised = int(lines[starts[0] - 1].leading[0]) - 100
    if len(starts) < promised:
        found.note(f"{file.name} promises {promised} fleets and has {len(starts)}. Is it cut off?")


def _opens_fleet(lines: list[Line], at: int) -> bool:
    if at + 3 >= len(lines) or not re.search(r"[^\W\d]", lines[at].text) or lines[at].is_numeric:
        return False
    span, season, ages = (line.leading for line in lines[at + 1 : at + 4])
    if (len(span), len(ages)) != (2, 2) or len(season) != 4:
        return False
    whole = all(value == round(value) for value in (*span, *ages) if np.isfinite(value))
    sized = 0 <= span[1] - span[0] < MAX_SPAN and 0 <= ages[1] - ages[0] < limits.MAX_AGES
    return whole and sized and span[0] > 1000


def _rows(lines: list[Line], years: int, ages: int, name: str, place: str) -> Floats:
    """Effort and catches. Rows may wrap, or go on to ages that the heading leaves out."""
    while lines and not lines[-1].leading:
        lines = lines[:-1]
    rows = [line.values(place, due=ages + 1) for line in lines]
    widths = {len(row) for row in rows}
    if len(rows) == years and min(widths) > ages:
        return np.array([row[: ages + 1] for row in rows])
    if max(widths, default=0) <= ages and sum(map(len, rows)) == years * (ages + 1):
        return np.concatenate(rows).reshape(years, ages + 1)
    for line, row in zip(lines, rows, strict=True):
        if len(row) <= ages:
            raise InputError(
                f"{place}, line {line.number}: {len(row)} values, but effort and {ages} ages are "
                "due."
            )
    raise InputError(f"{place}: {name} has {len(rows)} rows, but its heading promises {years}.")
