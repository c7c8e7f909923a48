"""Columns that go with a stock's series: its description, flags, uncertainty and covariates."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from engine.covariates.covariate import Covariate
from engine.errors import InputError
from engine.records import Floats, Integers
from workspace.readers.collector import Collector
from workspace.readers.contract import AmbiguousFile
from workspace.readers.tables.cells import FALSE, TRUE, is_missing
from workspace.readers.tables.columns import is_numeric
from workspace.readers.tables.names import without_brackets
from workspace.readers.tables.signs import signed
from workspace.readers.tables.table import Table
from workspace.readers.tables.years import as_year
from workspace.readers.units import plain_unit, stated_age

WORDS = ("species", "region", "fao_area", "source", "licence", "description")
UNITS = ("recruitment_unit", "ssb_unit")
SWITCHES = ("by_year_class", "simulated")


def described(table: Table, rows: Sequence[int], name: str, found: Collector) -> dict[str, Any]:
    """The fields of `Stock` that these rows state, once or over and over."""
    details: dict[str, Any] = {}
    for column in table.with_role(*WORDS, *UNITS, *SWITCHES, "recruitment_age"):
        role, text = table.meanings[column].role, table.first(column, rows)
        if not text or getattr(found.options, role, None) is not None:
            continue
        if role in WORDS:
            details[role] = text
            continue
        texts = table.texts(column)
        for row in rows:
            if not is_missing(texts[row]) and texts[row].casefold() != text.casefold():
                raise InputError(
                    f"{name}: {table.labels[column]} changes from {text} to {texts[row]} "
                    f"({table.where(row)})."
                )
        if role in UNITS:
            details[role] = plain_unit(text)
        elif role in SWITCHES:
            details[role] = bool(flags(table, column, rows, name).any())
        elif (age := stated_age(text)) is not None:
            details[role] = age
        else:
            found.note(f"'{text}' is not one recruitment age; give --recruitment-age.", name)
    return details


def flags(table: Table, column: int, rows: Sequence[int], name: str) -> Any:
    """A column of true and false, yes and no, or 1 and 0. Blank is false."""
    texts = [table.texts(column)[row].casefold() for row in rows]
    for row, text in zip(rows, texts, strict=True):
        if text not in TRUE and text not in FALSE and not is_missing(text):
            raise InputError(
                f"{name}: {table.labels[column]} is '{text[:40]}', which is neither true nor "
                f"false ({table.where(row)})."
            )
    return np.array([text in TRUE for text in texts], dtype=bool)


def unfitted_years(
    table: Table, rows: Sequence[int], years: Integers, name: str, found: Collector
) -> dict[str, tuple[int, ...]]:
    """The years that columns of true and false mark as assumed, incomplete or excluded."""
    marked: dict[str, tuple[int, ...]] = {"assumed_years": (), "excluded_years": ()}
    for column in table.with_role("assumed", "excluded"):
        key = f"{table.meanings[column].role}_years"
        marked[key] += tuple(years[flags(table, column, rows, name)].tolist())
    for column in table.with_role("complete"):
        if incomplete := years[~flags(table, column, rows, name)].tolist():
            marked["assumed_years"] += tuple(incomplete)
            found.note(f"{table.place}: rows that are not complete are shown but not fitted.")
    return marked


def assessment_year(text: str, name: str) -> int | None:
    """The year of an assessment, or None where the cell is blank."""
    if (year := as_year(text)) is None and not is_missing(text):
        raise InputError(f"{name}: the assessment year '{text[:40]}' is not a year.")
    return year


def side_series(table: Table, column: int, rows: Sequence[int], found: Collector) -> Floats | None:
    """A column that the stock can do without: a fault in it is a note, and never a refusal."""
    try:
        values = table.all_numbers(column)[rows]
    except AmbiguousFile:
        label = table.labels[column]
        found.note(f"{table.place}: {label} is left out, as its decimal mark needs --decimal.")
        return None
    if np.isinf(values).any():
        found.note(f"{table.place}: text in {table.labels[column]} was read as missing.")
    return np.where(np.isinf(values), np.nan, values) if np.isfinite(values).any() else None


def uncertainty(
    table: Table, columns: Mapping[str, int], rows: Sequence[int], found: Collector
) -> dict[str, Floats]:
    series = {key: side_series(table, column, rows, found) for key, column in columns.items()}
    return {key: values for key, values in series.items() if values is not None}


def is_covariate(table: Table, column: int) -> bool:
    """Another version of recruitment or SSB is no covariate: it would give the answer away."""
    meaning = table.meanings[column]
    if not table.headings[column] or meaning.spread or not is_numeric(table, column):
        return False
    if meaning.role:
        return meaning.rest.startswith("age ")
    measure, _, ending = table.headings[column].rpartition("_")
    if ending.casefold() in ("se", "sd", "cv") and table.has(measure):
        return False
    counts_rows = table.texts(column)[:3] in (["0", "1", "2"], ["1", "2", "3"])
    return not (column == 0 and counts_rows)


def covariates(
    table: Table, columns: Iterable[int], rows: Sequence[int], years: Integers, found: Collector
) -> tuple[Covariate, ...]:
    """The columns that vary over this stock's years."""
    kept = []
    for column in columns:
        values = side_series(table, column, rows, found)
        try:
            values = values if values is None else signed(table, column, rows, values, found)
        except InputError as error:
            found.note(f"{error} The column is left out.")
            continue
        if values is not None and np.nanmin(values) < np.nanmax(values):
            unit, label = table.meanings[column].unit, table.labels[column]
            name = without_brackets(label) if unit else label
            kept.append(covariate(name, years, values, unit if name != label else ""))
    return tuple(kept)


def covariate(name: str, years: Integers, values: Floats, unit: str) -> Covariate:
    """A covariate of the years that have a value, in order."""
    order = np.argsort(years)
    order = order[~np.isnan(values[order])]
    return Covariate(name=name, years=years[order], values=values[order], unit=unit)
