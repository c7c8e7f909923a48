"""A TAF folder as one stock: the summary's series, with the tables at age that agree with it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import combinations_with_replacement

import numpy as np

from engine.errors import InputError
from engine.records import Floats, Integers
from engine.stock import Stock
from engine.surveys.indices import SurveyIndex
from engine.years import on_years
from workspace.readers import limits
from workspace.readers.collector import Collector
from workspace.readers.contract import AmbiguousFile, File
from workspace.readers.labelled import Labelled
from workspace.readers.matrices import SSB_TOLERANCE, stock_from_matrices, without_at_age
from workspace.readers.reported import (
    Matrices,
    index_at_age,
    power_of_ten,
    with_assumed,
    with_matrices,
    with_surveys,
)
from workspace.readers.tables import columns
from workspace.readers.tables.long import read_long
from workspace.readers.taf.tables import QUANTITIES, by_age, ranked, root_of, table_in

FORMAT = "TAF folder"
# A working group may replace so many of the model's last recruitments in its summary.
REPLACED = 3


def read_folders(files: Sequence[File], found: Collector) -> list[File]:
    """Read each folder that has stock numbers, and return the files of the others."""
    folders = defaultdict(list)
    for file in files:
        folders[root_of(file.folder)].append(file)
    others = []
    for root, own in folders.items():
        named = ranked(own)
        is_read_by_column = found.options.recruitment_column and "summary" not in named
        if "natage" not in named or is_read_by_column:
            others += own
            continue
        name = root.rpartition("/")[2].removesuffix(".zip").strip(".") or "TAF assessment"
        with found.attempt(name):
            others += _read(named, name, found)
    return others


def _read(files: Mapping[str, File], name: str, found: Collector) -> list[File]:
    tables = {}
    for stem in sorted(files.keys() & QUANTITIES.keys()):
        try:
            tables[QUANTITIES[stem]] = by_age(files[stem], found)
        except (AmbiguousFile, limits.LimitExceeded):
            raise
        except InputError as error:
            if stem == "natage" and "summary" not in files:
                return list(files.values())
            found.note(f"{files[stem].basename} is left out: {str(error).rstrip('.')}.", name)
    before = len(found.stocks)
    if "summary" in files:
        summary = table_in(files["summary"], found)
        read_long(summary, columns.year_column(summary, found), name, found)
    else:
        ages = tables["numbers"].ages
        years, values = _laid(tables, tables["numbers"].calendar, ages)
        found.add(stock_from_matrices(name, years, ages, values, found), FORMAT)
    if len(found.stocks) == before + 1:
        stock = found.stocks.pop()
        if "summary" in files and "numbers" in tables:
            stock = _with_tables(stock, tables, found)
        surveys = [file for stem, file in sorted(files.items()) if stem.startswith("survey")]
        found.add(with_surveys(stock, lambda: _indices(surveys, found), found), FORMAT)
    return []


def _with_tables(stock: Stock, tables: Mapping[str, Labelled], found: Collector) -> Stock:
    numbers = tables["numbers"]
    match = _recruits_among(numbers, stock)
    if match is None:
        return without_at_age(stock, "no age of natage has the summary's recruitment", found)
    age, delay, unit = match
    stock = stock.replace(recruitment_age=age, by_year_class=delay > 0)
    ages = numbers.ages[numbers.ages >= age]
    years, values = _laid(tables, np.union1d(numbers.calendar, stock.years[:1]), ages)
    for key in values.keys() & {"numbers", "catch_numbers", "landings_numbers", "discards_numbers"}:
        values[key] = values[key] * unit
    summed = on_years(stock.years, stock.recruitment, years - delay)
    replaced = np.abs(values["numbers"][:, 0] / summed - 1) > SSB_TOLERANCE
    stock = with_assumed(stock, (years - delay)[replaced], "it is not the model's estimate", found)
    values["numbers"][replaced, 0] = summed[replaced]
    if "f" in tables and (tables["f"].on(years, numbers.ages)[:, numbers.ages < age] > 0).any():
        return without_at_age(stock, "ages below that of recruitment are fished", found)
    if stock.ssb is not None and {"stock_weight", "maturity"} <= values.keys():
        mature = np.nansum(values["numbers"] * values["stock_weight"] * values["maturity"], axis=1)
        unit = power_of_ten(on_years(stock.years, stock.ssb, years), mature)
        values |= {key: values[key] * unit for key in values if key.endswith("weight")}
        for key in ("f_before_spawning", "m_before_spawning"):
            values.setdefault(key, np.zeros(values["numbers"].shape))
    fbar = _fbar_ages(stock, years, ages, values["f"]) if "f" in values else None
    return with_matrices(stock, lambda: Matrices(years, ages, values, True, fbar), found)


def _recruits_among(numbers: Labelled, stock: Stock) -> tuple[int, int, float] | None:
    """The age that has the recruits, the years by which it lags the summary, and its unit there."""
    calendar = numbers.calendar
    for age, column in zip(
        numbers.ages.tolist(), numbers.on(calendar, numbers.ages).T, strict=True
    ):
        for delay in (0, age):
            counted = on_years(calendar, column, stock.years + delay)
            both = (counted > 0) & (stock.recruitment > 0)
            unit = power_of_ten(stock.recruitment, counted)
            same = np.abs(counted[both] * unit / stock.recruitment[both] - 1) <= SSB_TOLERANCE
            if 2 * same.sum() > len(same) and same[:-REPLACED].all():
                return age, delay, unit
    return None


def _laid(
    tables: Mapping[str, Labelled], assessed: Integers, ages: Integers
) -> tuple[Integers, dict[str, Floats]]:
    """On the years from the first assessed to the last of any table, which may be a forecast's."""
    last = max(table.years.max() for table in tables.values())
    years, values = np.arange(assessed.min(), last + 1), {}
    for key, table in tables.items():
        is_constant = table.years.tolist() == [0]
        laid = table.on(table.years if is_constant else years, ages)
        if key.endswith("_numbers") and table.ages[-1] > ages[-1] and not is_constant:
            laid[:, -1] += np.nansum(table.on(years, table.ages[table.ages > ages[-1]]), axis=1)
        values[key] = np.broadcast_to(laid, (len(years), len(ages))).copy()
    return years, values


def _fbar_ages(stock: Stock, years: Integers, ages: Integers, f: Floats) -> tuple[int, int] | None:
    """The one span of ages whose mean F is a column of the summary."""
    for column in (each for each in stock.covariates if each.name.casefold().startswith("f")):
        reported = on_years(column.years, column.values, years)
        known = (reported > 0) & ~np.isnan(f).any(axis=1)
        spans = [
            (int(ages[first]), int(ages[last]))
            for first, last in combinations_with_replacement(range(len(ages)), 2)
            if np.allclose(f[known, first : last + 1].mean(axis=1), reported[known], 0, 0.001)
        ]
        if len(spans) == 1 and known.any():
            return spans[0]
    return None


def _indices(files: Sequence[File], found: Collector) -> list[SurveyIndex]:
    """TAF gives no timing, so each survey counts from its year's end."""
    indices = []
    for file in files:
        try:
            table = by_age(file, found)
        except limits.LimitExceeded:
            raise
        except InputError:
            found.note(f"{file.name} is left out, as it is no table of indices by year and age.")
            continue
        for age, values in zip(table.ages.tolist(), table.values.T, strict=True):
            indices += index_at_age(file.stem, age, table.years, values, file.basename)
    return indices
