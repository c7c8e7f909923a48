"""Files of covariates: a row a year, a row a month or day, or a year's twelve months across."""

import re
from dataclasses import dataclass, replace

import numpy as np

from engine.covariates.monthly import FileSeries, month_number
from engine.errors import InputError
from engine.records import Floats, Integers
from workspace.readers import File, ReadOptions
from workspace.readers.archives import Unpacker
from workspace.readers.collector import Collector
from workspace.readers.contract import UnrecognisedFile
from workspace.readers.decoding import decode
from workspace.readers.tables import columns
from workspace.readers.tables.delimited import split_text
from workspace.readers.tables.layout import to_table
from workspace.readers.tables.names import meaning_of, squashed, without_brackets
from workspace.readers.tables.rows import by_stock, data_rows
from workspace.readers.tables.table import Table
from workspace.readers.tables.workbook import Workbook, is_workbook

_MONTH_HEADINGS = ("month", "mon", "mo", "mm", "mth", "mnth", "mois", "mes", "monat", "maaned")
_DATE_HEADINGS = ("date", "time", "datetime", "yearmonth", "month", "period")
_YEAR_AND_MONTH = re.compile(r'(?m)(?<![^\s,;"|])((?:1[89]|2[01])\d\d)[-/](\d\d)(?![^\s,;"|])')
_ISO_DATE = re.compile(r"\d{4}-(\d\d)-\d\d.*")
_LOCAL_DATE = re.compile(r"(\d\d?)[./](\d\d?)[./]\d{4}")
# What climate indices write for a missing value.
_MISSING_CODES = (-99, -99.9, -99.99, -999, -999.9, -999.99, -9999)


@dataclass(frozen=True)
class CovariateFile:
    """A file's series, and the choices made in reading it that the user should know of."""

    series: tuple[FileSeries, ...]
    notes: tuple[str, ...]

    def for_stock(self, name: str) -> list[FileSeries]:
        """The series that apply to a stock: its own rows, if the file has several stocks'."""
        owners = list(dict.fromkeys(each.stock for each in self.series))
        own = [each for each in self.series if each.stock.casefold() in ("", name.casefold())]
        if own or len(owners) == 1:
            return own or list(self.series)
        raise InputError(
            f"{self.series[0].source} has no rows for {name}, only for {', '.join(owners[:8])}."
        )


def read_covariate_file(file: File, decimal: str | None = None) -> CovariateFile:
    """Read a text table, or every sheet of a workbook that has a column of years or dates."""
    file, options = Unpacker().decompressed(file), ReadOptions(decimal=decimal)
    if is_workbook(file):
        book = Workbook(file)
        grids = list(book.grids(book.sheets).values())
    else:
        text = decode(file).text
        dated = _date_heading(re.split(r"[\s,;|]+", text[:2000]))
        text = _YEAR_AND_MONTH.sub(r"\1-\2-01", text) if dated else text
        grids = [split_text(text, file.basename, options.replace(year_column=dated))]
    series: dict[tuple[str, str], FileSeries] = {}
    notes: list[str] = []
    for grid in grids:
        dated = _date_heading([str(cell) for row in grid.rows[:10] for cell in row])
        found = Collector(options.replace(year_column=dated))
        try:
            read = _series_of(to_table(grid, found.options), file.stem, found, notes)
        except UnrecognisedFile:
            continue
        for each in read:
            taken = (each.stock, each.name) in series
            name = f"{each.name} ({grid.place.rpartition('sheet ')[2]})" if taken else each.name
            series[each.stock, name] = replace(each, name=name)
    if not series:
        raise InputError(
            f"{file.basename}: no covariate was found. It needs a column of years, or of years "
            "and months, or of dates, and one or more of numbers."
        )
    return CovariateFile(tuple(series.values()), tuple(dict.fromkeys(notes)))


def _date_heading(words: list[str]) -> str | None:
    """The heading of the dates, in a table that has none of years."""
    keys = [squashed(word) for word in words]
    if any(meaning_of(word).role == "year" for word in words):
        return None
    return next((key for key in _DATE_HEADINGS if key in keys), None)


def _series_of(table: Table, name: str, found: Collector, notes: list[str]) -> list[FileSeries]:
    year = columns.year_column(table, found)
    month, owner = table.find(*_MONTH_HEADINGS), next(iter(table.with_role("stock")), None)
    numeric = [
        column
        for column in table.with_role("", "recruitment", "ssb")
        if column not in (year, month, table.find("day")) and columns.is_numeric(table, column)
    ]
    if not numeric:
        raise UnrecognisedFile(table.place)
    rows, series = data_rows(table, year, numeric, found), []
    across = _months_across(table, numeric)
    for stock, own in by_stock(table, owner, year, rows, "", found).items():
        months = _months(table, year, month, own)
        subject = stock or name
        years = table.years(year, own, subject, repeats=months is not None)
        if months is not None and month not in (None, year) and table.find("day") is None:
            _require_distinct(table, own, years, months)
        values = {n: _values(table, n, own, subject, years, notes) for n in numeric}
        if across:
            stacked = np.concatenate([values[column] for column in across])
            calendar = np.tile(years, 12), np.repeat(np.arange(1, 13), len(years))
            series.append(
                FileSeries(name, "", table.place, calendar[0], stacked, calendar[1], stock)
            )
        for column in numeric:
            if column not in across and not np.isnan(values[column]).all():
                label, unit = table.labels[column], table.meanings[column].unit
                label = without_brackets(label) if unit else label
                series.append(
                    FileSeries(label, unit, table.place, years, values[column], months, stock)
                )
    return series


def _months_across(table: Table, numeric: list[int]) -> list[int]:
    """The columns of January to December, if the table has them."""
    places = {month_number(table.headings[column]): column for column in numeric}
    if not any(table.headings) and len(numeric) == 12:
        return numeric
    return [places[month] for month in range(1, 13)] if places.keys() >= {*range(1, 13)} else []


def _months(table: Table, year: int, month: int | None, rows: list[int]) -> Integers | None:
    """Each row's month, or None for a table with a row a year."""
    if month is not None and month != year:
        texts = table.texts(month)
        for row in rows:
            if month_number(texts[row]) is None:
                raise InputError(f"{table.where(row)}: '{texts[row][:40]}' is not a month.")
        return np.array([month_number(texts[row]) for row in rows])
    if len(set(table.all_years(year)[rows])) == len(rows):
        return None
    dates = [table.texts(year)[row] for row in rows]
    if all(iso := [_ISO_DATE.fullmatch(date) for date in dates]):
        fields = np.array([[int(match[1])] for match in iso if match])
    elif all(local := [_LOCAL_DATE.fullmatch(date) for date in dates]):
        fields = np.array([[int(match[1]), int(match[2])] for match in local if match])
    else:
        return None
    # Of day and month, the month is the one that varies and stays within 1 to 12.
    likely = [each for each in fields.T if 1 <= each.min() < each.max() <= 12]
    if len(likely) != 1:
        raise InputError(f"{table.place}: the months are unclear. Write dates as 1990-12-31.")
    return np.asarray(likely[0])


def _require_distinct(table: Table, rows: list[int], years: Integers, months: Integers) -> None:
    seen: dict[tuple[int, int], int] = {}
    for row, year, month in zip(rows, years.tolist(), months.tolist(), strict=True):
        if seen.setdefault((year, month), row) != row:
            raise InputError(
                f"{table.where(row)}: month {month} of {year} is there twice. Give one row a "
                "month, and a column for each place."
            )


def _values(
    table: Table, column: int, rows: list[int], subject: str, years: Integers, notes: list[str]
) -> Floats:
    values = table.numbers(column, rows, subject, years)
    coded = np.isin(values, _MISSING_CODES)
    # A series that really reaches such numbers has others like them.
    if coded.any() and not (values[~coded] < values[coded].max() / 2).any():
        notes.append(f"{table.place}: {values[coded][0]:g} was read as a missing value.")
        return np.where(coded, np.nan, values)
    return values
