"""Survey indices in a table: a row a survey, year and age; a column an age; or RCT3's layout."""

import re

import numpy as np

from engine.errors import InputError
from engine.records import Floats, Integers
from workspace.readers.collector import Collector, some_of
from workspace.readers.contract import UnrecognisedFile
from workspace.readers.surveys.series import series_of
from workspace.readers.tables.cells import is_missing
from workspace.readers.tables.columns import is_numeric
from workspace.readers.tables.rows import data_rows
from workspace.readers.tables.table import Table

_SURVEY = ("survey", "survey_name", "fleet", "fleet_name", "qname", "index_name")
_INDEX = ("index", "survey_index", "cpue", "obs", "observed", "observation", "value", "data")
_AGE_HEADING = re.compile(r"(?i)(?:age|a|x)?[ ._]?(\d\d?)")


def is_survey_table(table: Table) -> bool:
    """Whether it names a survey, an age and an index, and has no recruitment."""
    named = table.has("survey", "age", "index")
    return named and not table.with_role("recruitment", "ssb")


def read_survey_table(table: Table, name: str, found: Collector) -> None:
    """Without a column of surveys, all rows are of one that is called `name`."""
    year = next(iter(table.with_role("year")), None)
    if year is None and table.with_role("year_class") and not table.has("age"):
        _read_by_year_class(table, found)
        return
    age, timing = table.find("age"), table.find("timing", "time", "survey_timing")
    across = {
        column: int(match[1])
        for column, heading in enumerate(table.headings)
        if age is None and (match := _AGE_HEADING.fullmatch(heading))
    }
    index = table.find(*_INDEX)
    if year is None or not (across or (age is not None and index is not None)):
        missing = "year" if year is None else "age" if age is None else "index"
        raise UnrecognisedFile(
            f"{table.place}: there is no column {missing}. Survey indices need the columns "
            "survey, year, age, timing and index, and stock if there are several."
        )
    columns = list(across) if index is None or across else [index]
    survey = table.find(*_SURVEY)
    owner = next((each for each in table.with_role("stock") if each != survey), None)
    rows = data_rows(table, year, columns, found)
    if timing is None:
        found.note(f"{table.place} gives no timing, so each survey counts from its year's end.")
    for (stock, named), own in _groups(table, rows, owner, survey).items():
        named = named or name
        years = table.years(year, own, named, repeats=True)
        ages = None if age is None else _ages(table, age, own, named, years)
        timings = (
            np.ones(len(own)) if timing is None else _timings(table, timing, own, named, years)
        )
        for column in columns:
            values = table.numbers(column, own, named, years)
            of_age = np.full(len(own), across[column]) if ages is None else ages
            for each in np.unique(of_age).tolist():
                at = np.flatnonzero(of_age == each)
                table.years(year, [own[row] for row in at], f"{named}, age {each}")
                # Of timings that vary, the latest: no value may count before it existed.
                when = float(np.fmax.reduce(timings[at]))
                series = series_of(named, each, when, years[at], values[at], table.place, found)
                found.indices.add(series, stock)


def _read_by_year_class(table: Table, found: Collector) -> None:
    """RCT3's own table: every other column of numbers is an index of no stated age."""
    year = table.with_role("year_class")[0]
    assessed = table.find("vpa")
    columns = [n for n in table.with_role("") if n != assessed and is_numeric(table, n)]
    rows = data_rows(table, year, columns, found) if columns else []
    owner = next(iter(table.with_role("stock")), None)
    for (stock,), own in _groups(table, rows, owner).items():
        years = table.years(year, own, stock or table.place)
        for column in columns:
            survey = table.labels[column]
            values = table.numbers(column, own, survey, years)
            found.indices.add(series_of(survey, None, 1, years, values, table.place, found), stock)


def _groups(
    table: Table, rows: list[int], *columns: int | None
) -> dict[tuple[str, ...], list[int]]:
    """Rows by stock and survey. Merged cells give a name only in their first row."""
    filled = []
    for column in columns:
        texts, names, current = table.texts(column), [], ""
        spellings: dict[str, str] = {}
        for row in rows:
            current = spellings.setdefault(texts[row].casefold(), texts[row]) or current
            names.append(current)
        if column is not None and any(names) and not names[0]:
            lines = some_of(
                [str(table.lines[r]) for r, n in zip(rows, names, strict=True) if not n]
            )
            raise InputError(f"{table.place}: {table.labels[column]} is blank on line {lines}.")
        filled.append(names)
    groups: dict[tuple[str, ...], list[int]] = {}
    for row, *key in zip(rows, *filled, strict=True):
        groups.setdefault(tuple(key), []).append(row)
    return groups


def _ages(table: Table, column: int, rows: list[int], survey: str, years: Integers) -> Integers:
    ages = table.numbers(column, rows, survey, years)
    for row in np.flatnonzero((ages != np.round(ages)) | (ages < 0) | (ages > 100))[:1]:
        cell = table.columns[column][rows[row]]
        fault = "the age is missing" if is_missing(cell) else f"'{cell}' is not an age"
        raise InputError(f"{table.where(rows[row])}: {fault}. Give it in whole years.")
    return ages.astype(np.int64)


def _timings(table: Table, column: int, rows: list[int], survey: str, years: Integers) -> Floats:
    timings = table.numbers(column, rows, survey, years)
    for row in np.flatnonzero((timings < 0) | (timings > 1))[:1]:
        raise InputError(
            f"{table.where(rows[row])}: the timing is {timings[row]:g}. Give it as a share of the "
            "year, from 0 to 1: mid-February is 0.125."
        )
    return timings
