"""The files of a TAF folder: which to read, and the table by year and age in each."""

import re
from collections.abc import Sequence

import numpy as np

from engine.errors import InputError
from workspace.readers.collector import Collector
from workspace.readers.contract import File, UnrecognisedFile
from workspace.readers.decoding import decode, opening
from workspace.readers.labelled import Labelled, number_in, numbered
from workspace.readers.lowestoft_files import is_lowestoft
from workspace.readers.tables.cells import clean_text
from workspace.readers.tables.delimited import split_text
from workspace.readers.tables.layout import to_table
from workspace.readers.tables.rows import data_rows
from workspace.readers.tables.table import Table

QUANTITIES = {
    "natage": "numbers",
    "fatage": "f",
    "natmort": "m",
    "wstock": "stock_weight",
    "wcatch": "catch_weight",
    "maturity": "maturity",
    "propf": "f_before_spawning",
    "propm": "m_before_spawning",
    "catage": "catch_numbers",
    "landfrac": "landed_fraction",
    "latage": "landings_numbers",
    "datage": "discards_numbers",
    "wlandings": "landings_weight",
    "wdiscards": "discards_weight",
}
NAME = re.compile(rf"(?i)(summary|survey[^/]*|{'|'.join(QUANTITIES)})\.csv(\.\w+)?")
# Best first: the report's tables are rounded.
FOLDERS = ("output", "data", "report")
WORKING = (*FOLDERS, "boot", "bootstrap", "model")
NOT_AGES = re.compile(r"(?i)total|sum|fbar.*|avg.*|mean.*|f ?\(?\d+\W\d+\)?")


def is_taf_table(file: File) -> bool:
    """By its name. A Lowestoft file, or a tidy table of surveys, may have such a name too."""
    if NAME.fullmatch(file.basename) is None:
        return False
    headings = set(re.findall(r"\w+", opening(file).partition("\n")[0].casefold()))
    return not is_lowestoft(file) and not {"survey", "age", "index"} <= headings


def is_lone_table(table: Table) -> bool:
    stem = File(table.place, b"").stem.casefold()
    return stem in QUANTITIES and all(number_in(each) is not None for each in table.headings[1:2])


def refuse_lone_table(table: Table, name: str, found: Collector) -> None:
    raise UnrecognisedFile(
        f"{table.place}: this is one of a TAF assessment's tables at age. Give its whole folder, "
        "with natage.csv and summary.csv."
    )


def root_of(folder: str) -> str:
    """The assessment's own folder."""
    parent, _, last = folder.rpartition("/")
    return parent if last.casefold() in FOLDERS else folder


def without_working_files(names: list[str]) -> list[str]:
    """Of an assessment with results, drop the model's files and the tables of other things."""
    files = [File(name, b"") for name in names]
    roots = {
        root_of(file.folder)
        for file in files
        if file.stem.casefold() == "natage" and root_of(file.folder) != file.folder
    }

    def is_working(file: File) -> bool:
        parts = file.folder.split("/")
        inside = any(
            part.casefold() in WORKING and "/".join(parts[:depth]) in roots
            for depth, part in enumerate(parts)
        )
        return inside and not (is_taf_table(file) and root_of(file.folder) in roots)

    return [file.name for file in files if not is_working(file)]


def ranked(files: Sequence[File]) -> dict[str, File]:
    """The best file of each name."""
    order = {folder: rank for rank, folder in enumerate(FOLDERS)}
    ordered = sorted(
        files, key=lambda file: order.get(file.folder.rpartition("/")[2].casefold(), 0)
    )
    return {file.stem.casefold(): file for file in reversed(ordered)}


def table_in(file: File, found: Collector) -> Table:
    text = decode(file, found.options.encoding).text
    return to_table(split_text(text, file.name, found.options), found.options)


def by_age(file: File, found: Collector) -> Labelled:
    """A row a year and a column an age. One row with no year holds for all, and gets the year 0."""
    text = decode(file, found.options.encoding).text
    if text.strip().count("\n") == 1:
        return _constant(text, file, found)
    table = table_in(file, found)
    year = next(iter(table.with_role("year")), 0)
    # R's row names stand before the year.
    others = [
        n for n in range(year + 1, len(table.headings)) if any(table.texts(n)) or table.headings[n]
    ]
    columns = [n for n in others if not NOT_AGES.fullmatch(table.headings[n])]
    if not columns or any(number_in(table.headings[n]) is None for n in columns):
        raise InputError(f"{file.name} does not have a row a year and a column an age")
    rows = data_rows(table, year, columns, found)
    years = table.years(year, rows, file.stem)
    values = np.array([table.numbers(n, rows, file.stem, years) for n in columns]).T
    ages = numbered([table.headings[n] for n in columns], "ages")
    return Labelled(years, ages, np.where(values < 0, np.nan, values))


def _constant(text: str, file: File, found: Collector) -> Labelled:
    separator = next((each for each in "\t;" if each in text), ",")
    labels, cells = (
        [clean_text(c.strip('"')) for c in line.split(separator)]
        for line in text.strip("\n").split("\n")[:2]
    )
    table = Table(
        file.name, labels, [[cell] for cell in cells], [2], separator, found.options.decimal
    )
    columns = [n for n, label in enumerate(labels[: len(cells)]) if number_in(label) is not None]
    year = np.zeros(1, dtype=np.int64)
    values = np.array([table.numbers(n, [0], file.stem, year) for n in columns]).T
    return Labelled(year, numbered([labels[n] for n in columns], f"ages of {file.name}"), values)
