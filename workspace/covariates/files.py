"""Files of covariates: a row a year, a row a month or day, or a year's twelve months across."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from engine.covariates.monthly import FileSeries
from engine.errors import InputError
from engine.records import Floats, Integers
from workspace.covariates.dates import MONTH_HEADINGS, month_in, separator_of, with_plain_dates
from workspace.readers import File, ReadOptions
from workspace.readers.archives import Unpacker
from workspace.readers.collector import Collector, some_of
from workspace.readers.contract import UnrecognisedFile
from workspace.readers.decoding import decode
from workspace.readers.outliers import far_from_the_rest
from workspace.readers.tables import columns
from workspace.readers.tables.delimited import split_text
from workspace.readers.tables.names import without_brackets
from workspace.readers.tables.naming import by_stock
from workspace.readers.tables.rows import data_rows
from workspace.readers.tables.sections import sections
from workspace.readers.tables.signs import signed
from workspace.readers.tables.table import Table
from workspace.readers.tables.workbook import Workbook, is_workbook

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
    notes: list[str] = []
    if is_workbook(file):
        book = Workbook(file)
        grids = list(book.grids(book.visible).values())
        if book.hidden:
            notes.append(f"{file.basename}: hidden sheets are left out: {some_of(book.hidden)}.")
    else:
        text = decode(file).text
        grids = [split_text(text, file.basename, options, separator_of(text))]
    series: dict[tuple[str, str], FileSeries] = {}
    for grid, dated in map(with_plain_dates, grids):
        found = Collector(options.replace(year_column=dated))
        try:
            parts = sections(grid, found)
        except UnrecognisedFile:
            continue
        for part in parts:
            caption = part.title if parts[1:] and part.title else grid.place.rpartition("sheet ")[2]
            with suppress(UnrecognisedFile):
                for each in _series_of(part.table, file.stem, found):
                    _add(series, each, caption)
        notes += found.notes
    if not series:
        raise InputError(
            f"{file.basename}: no covariate was found. It needs a column of years, or of years "
            "and months, or of dates, and one or more of numbers."
        )
    return CovariateFile(tuple(series.values()), tuple(dict.fromkeys(notes)))


def _add(series: dict[tuple[str, str], FileSeries], new: FileSeries, caption: str) -> None:
    """A series of a name that is taken is told apart by its caption."""
    name, number = new.name, 1
    while (new.stock, name) in series:
        name = f"{new.name} ({caption})" if number == 1 else f"{new.name} ({caption} {number})"
        number += 1
    series[new.stock, name] = replace(new, name=name)


def _series_of(table: Table, name: str, found: Collector) -> list[FileSeries]:
    year = columns.year_column(table, found)
    month, owner = table.find(*MONTH_HEADINGS), next(iter(table.with_role("stock")), None)
    numeric = [
        column
        for column in table.with_role("", "recruitment", "ssb")
        if column not in (year, month, table.find("day")) and columns.is_numeric(table, column)
    ]
    if not numeric:
        raise UnrecognisedFile(table.place)
    for column in table.with_role(""):
        cell = table.first(column, range(len(table.lines)))
        if column not in (year, month, table.find("day"), *numeric) and re.fullmatch(
            r"\W*[\d.,]+\W*\w{0,2}", cell
        ):
            found.note(
                f"{table.place}: {table.labels[column]} is left out, as most of it is not numbers: "
                f"'{cell}'."
            )
    rows, series = data_rows(table, year, numeric, found), []
    across = _months_across(table, numeric)
    for stock, own in by_stock(table, owner, year, rows, "", found).items():
        months = _months(table, year, month, own)
        subject = stock or name
        years = table.years(year, own, subject, repeats=months is not None)
        if months is not None and month not in (None, year) and table.find("day") is None:
            _require_distinct(table, own, years, months)
        values = {n: _values(table, n, own, subject, years, found) for n in numeric}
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
    places = {month_in(table.headings[column]): column for column in numeric}
    if not any(table.headings) and len(numeric) == 12:
        return numeric
    return [places[month] for month in range(1, 13)] if places.keys() >= {*range(1, 13)} else []


def _months(table: Table, year: int, month: int | None, rows: list[int]) -> Integers | None:
    """Each row's month, or None for a table with a row a year."""
    if month is not None and month != year:
        texts = table.texts(month)
        for row in rows:
            if month_in(texts[row]) is None:
                raise InputError(f"{table.where(row)}: '{texts[row][:40]}' is not a month.")
        return np.array([month_in(texts[row]) for row in rows])
    if len(set(table.all_years(year)[rows])) == len(rows):
        return None
    dates = [re.fullmatch(r"\d{4}-(\d\d)-\d\d.*", table.texts(year)[row]) for row in rows]
    return np.array([int(date[1]) for date in dates if date]) if all(dates) else None


def _require_distinct(table: Table, rows: list[int], years: Integers, months: Integers) -> None:
    seen: dict[tuple[int, int], int] = {}
    for row, year, month in zip(rows, years.tolist(), months.tolist(), strict=True):
        if seen.setdefault((year, month), row) != row:
            raise InputError(
                f"{table.where(row)}: month {month} of {year} is there twice. Give one row a "
                "month, and a column for each place."
            )


def _values(
    table: Table, column: int, rows: list[int], subject: str, years: Integers, found: Collector
) -> Floats:
    values = signed(table, column, rows, table.numbers(column, rows, subject, years), found)
    coded = np.isin(values, _MISSING_CODES)
    # A series that really reaches such numbers has others like them.
    if coded.any() and not (values[~coded] < values[coded].max() / 2).any():
        found.note(f"{table.place}: {values[coded][0]:g} was read as a missing value.")
        values = np.where(coded, np.nan, values)
    if odd := far_from_the_rest(table.labels[column], years, values):
        found.note(f"{table.place}: {odd}")
    return values
