"""Tables with one column of values and another that says what each is, as R's melt writes."""

from collections import Counter

from workspace.readers import limits
from workspace.readers.collector import Collector
from workspace.readers.tables import columns
from workspace.readers.tables.by_age import HEADINGS
from workspace.readers.tables.cells import Cell, is_missing, is_number
from workspace.readers.tables.names import meaning_of, squashed
from workspace.readers.tables.table import Table

VALUES = ("value", "values", "val", "data", "estimate", "est", "tsvalue", "median", "mean")
IDENTIFYING = ("stock", "label", "species", "assessment_year")
MAX_VARIABLES = 200
# The row that holds each variable, in one year of one stock.
Entry = dict[str, int]


def unstacked(table: Table, found: Collector) -> Table | None:
    """The table with a column for each variable, or None if it is not stacked."""
    value, asked = table.find(*VALUES), found.options.recruitment_column
    if value is None or columns.quantity_columns(table, "recruitment"):
        return None
    variable = _variable_column(table, asked)
    if variable is None or (asked and table.has(asked)):
        return None
    year, names = columns.year_column(table, found), _one_spelling(table.texts(variable))
    rows = [row for row, name in enumerate(names) if name]
    age = table.find("age")
    if age is not None and any(squashed(name) in HEADINGS["numbers"] for name in set(names)):
        # FLR lists totals, such as the catch, among the values at age.
        rows = [row for row in rows if table.texts(age)[row] != "all"]
    spreads = [n for n, each in enumerate(table.meanings) if each.spread and not each.role]
    free = [n for n in range(len(table.labels)) if n not in (year, variable, value, *spreads)]
    keys = _key_columns(table, rows, year, variable, free)
    entries = _entries(table, rows, keys, names)
    variables = list(dict.fromkeys(names[row] for row in rows))
    limits.require_within(len(entries) * len(variables), limits.MAX_CELLS, "cells", table.place)
    roles = {name: meaning_of(name).role for name in variables}
    first = {role: name for name, role in reversed(roles.items())}
    leading = [entry.get(first.get("recruitment", ""), min(entry.values())) for entry in entries]

    def cells(column: int, name: str) -> list[Cell]:
        return [table.columns[column][entry[name]] if name in entry else "" for entry in entries]

    described = [n for n in free if n not in keys and table.meanings[n].role not in ("", "row")]
    wide = [
        (table.headings[n], [table.columns[n][row] for row in leading]) for n in (*keys, *described)
    ]
    wide += [(name, cells(value, name)) for name in variables]
    for name in variables:
        if roles[name] in ("recruitment", "ssb"):
            wide += [(f"{name} {table.meanings[n].spread}", cells(n, name)) for n in spreads]
    for heading, column, role in (
        ("recruitment_unit", table.find("units", "unit"), "recruitment"),
        ("ssb_unit", table.find("units", "unit"), "ssb"),
        ("recruitment_age", age, "recruitment"),
    ):
        if column is not None and column not in keys and role in first:
            stated = [
                "" if each in ("unique", "all") else each for each in cells(column, first[role])
            ]
            wide.append((heading, stated))
    found.note(f"{table.place}: {table.labels[variable]} was read as the name of each value.")
    return Table(
        table.place,
        [heading for heading, _ in wide],
        [column for _, column in wide],
        [table.lines[row] for row in leading],
        table.separator,
        table.decimal,
        table.title,
        _faults(table, entries, value, roles),
    )


def _variable_column(table: Table, asked: str | None) -> int | None:
    """The column of few words, one of which means recruitment or numbers at age."""
    wanted = (
        *(HEADINGS["numbers"] if table.has("age") else ()),
        *([squashed(asked)] if asked else ()),
    )
    for column in table.with_role("", "label"):
        if columns.is_numeric(table, column):
            continue
        words = set(table.texts(column))
        if len(words) <= min(MAX_VARIABLES, len(table.lines) / 2) and any(
            meaning_of(word).role == "recruitment" or squashed(word) in wanted for word in words
        ):
            return column
    return None


def _one_spelling(names: list[str]) -> list[str]:
    """Names that differ only in case or punctuation take the commonest form."""
    keys = {name: squashed(name) for name, _ in reversed(Counter(names).most_common())}
    usual = {key: name for name, key in keys.items()}
    return [usual[keys[name]] for name in names]


def _key_columns(
    table: Table, rows: list[int], year: int, variable: int, free: list[int]
) -> list[int]:
    """The year, what names the stock, and whatever else is needed to tell the values apart."""
    keys = [year, *(n for n in free if table.meanings[n].role in IDENTIFYING)]
    distinct = len(table.groups(rows, variable, *keys))
    for column in free:
        few = len(set(table.texts(column))) <= len(rows) / 3
        if distinct < len(rows) and few and column not in keys:
            finer = len(table.groups(rows, variable, column, *keys))
            # A column that parts only a few rows is hiding a duplicate.
            if finer >= 1.2 * distinct:
                keys, distinct = [*keys, column], finer
    return keys


def _entries(table: Table, rows: list[int], keys: list[int], names: list[str]) -> list[Entry]:
    """A value given twice opens a second entry, to be reported as a duplicate year."""
    entries: list[Entry] = []
    for members in table.groups(rows, *keys).values():
        seen: Counter[str] = Counter()
        repeats: dict[int, Entry] = {}
        for row in members:
            repeats.setdefault(seen[names[row]], {})[names[row]] = row
            seen[names[row]] += 1
        entries += repeats.values()
    return entries


def _faults(
    table: Table, entries: list[Entry], value: int, roles: dict[str, str]
) -> dict[int, str]:
    """An entry bears the number of one line, so a fault on another of its lines names its own."""
    faults = {}
    for index, entry in enumerate(entries):
        for name, row in entry.items():
            cell, line = table.columns[value][row], table.lines[row]
            if row in table.faults:
                faults[index] = f"and {name}, on line {line}, {table.faults[row]}"
            elif roles[name] == "ssb" and not (is_number(cell) or is_missing(cell)):
                faults[index] = f"and {name}, on line {line}, has '{str(cell)[:40]}' for a number"
    return faults
