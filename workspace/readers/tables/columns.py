"""Which column is the year, the stock, recruitment and SSB. A toss-up is put to the user."""

from collections.abc import Sequence
from typing import NoReturn

import numpy as np

from workspace.readers.collector import Collector, some_of
from workspace.readers.contract import AmbiguousFile, UnrecognisedFile
from workspace.readers.tables.cells import is_missing, is_number
from workspace.readers.tables.names import squashed, without_brackets
from workspace.readers.tables.table import Table

NONE, ALL = "none", "all"
SPELLED = {"recruitment": "recruitment", "ssb": "SSB", "year": "the year", "stock": "the stock"}


def ask(table: Table, role: str, cause: str, columns: Sequence[int], *others: str) -> NoReturn:
    """Stop, and name the flag that picks among `columns`."""
    labels = [table.labels[column] for column in columns]
    every = f", or --{role}-column {ALL} if each column is a stock" if ALL in others else ""
    raise AmbiguousFile(
        f"{table.place}: {cause}. Choose among {some_of(labels, 8)} with --{role}-column{every}.",
        f"{role}_column",
        (*labels, *others),
    )


def given(table: Table, role: str, found: Collector) -> int | None:
    """The column that the user named for `role`, by heading or by position."""
    asked = getattr(found.options, f"{role}_column")
    if asked is None or declined(role, found):
        return None
    for spell in (str, squashed, lambda label: squashed(without_brackets(label))):
        columns = [n for n, label in enumerate(table.labels) if spell(label) == spell(asked)]
        if len(columns) == 1:
            return columns[0]
    if asked.isdecimal() and len(asked) < 6 and 1 <= int(asked) <= len(table.labels):
        return int(asked) - 1
    ask(table, role, f"there is no single column '{asked}'", range(len(table.labels)))


def declined(role: str, found: Collector) -> bool:
    """Whether the user said that no column has this role."""
    asked = getattr(found.options, f"{role}_column") or ""
    return role in ("ssb", "stock") and asked.casefold() == NONE


def record(table: Table, found: Collector, **chosen: int | None) -> None:
    """Keep the first table's columns and their roles, for the menus that change them."""
    if found.chosen is None:
        found.columns = table.labels
        found.chosen = {
            f"{key}_column": table.labels[n] for key, n in chosen.items() if n is not None
        }


def is_numeric(table: Table, column: int) -> bool:
    """Whether a column holds numbers, allowing for some text among them."""
    cells = table.columns[column]
    filled = [cell for cell in cells if not is_missing(cell)]
    sample = filled[:: len(filled) // 50 + 1]
    return 2 * sum(map(is_number, sample)) >= len(sample) > 0


def year_column(table: Table, found: Collector) -> int:
    if (column := given(table, "year", found)) is not None:
        return column
    named = table.with_role("year", "year_class")
    named = [n for n in named if not is_return_year(table, n)] or named
    likely = named or [n for n in table.with_role("", "row") if _runs_like_years(table, n)]
    if not likely:
        raise UnrecognisedFile(f"{table.place}: no column holds years. Name it with --year-column.")
    if likely[1:]:
        ask(table, "year", "more than one column could be the year", likely)
    if not named:
        found.note(f"{table.place}: the years were taken from {table.labels[likely[0]]}.")
    return likely[0]


def is_return_year(table: Table, column: int) -> bool:
    """Whether a column of years is that in which salmon came back, and not their brood's."""
    return squashed(table.headings[column]).startswith(("ret", "run"))


def quantity_columns(table: Table, role: str) -> list[int]:
    """The columns whose headings say recruitment, or SSB, and not its error or logarithm."""
    meanings = table.meanings
    return [n for n in table.with_role(role) if not meanings[n].spread and not meanings[n].derived]


def quantity_column(table: Table, role: str, taken: Sequence[int], found: Collector) -> int | None:
    """The column of recruitment or SSB, if a heading says so."""
    if (column := given(table, role, found)) is not None or declined(role, found):
        return column
    logarithms = [n for n in table.with_role(role) if table.meanings[n].logarithm]
    named = [n for n in quantity_columns(table, role) or logarithms if n not in taken]
    likely = [n for n in named if not table.meanings[n].rest or is_numeric(table, n)]
    # A column that repeats one value is a detail, such as the recruits' age.
    if likely[1:]:
        likely = [n for n in likely if len(set(table.columns[n])) > 1] or likely
    # A heading that is the plain word outranks one that merely contains it.
    plain = [column for column in likely if not table.meanings[column].rest]
    if (plain or likely)[1:]:
        others = (NONE,) if role == "ssb" else ()
        ask(table, role, f"more than one column could be {SPELLED[role]}", likely, *others)
    if likely and likely != plain:
        label = table.labels[(plain or likely)[0]]
        found.note(
            f"{table.place}: {SPELLED[role]} was taken from {label}. --{role}-column picks another."
        )
    return next(iter(plain or likely), None)


def _runs_like_years(table: Table, column: int) -> bool:
    years = table.all_years(column)
    years = years[(years >= 1700) & (years <= 2200)]
    return len(years) > 1 and (np.abs(np.diff(years)) == 1).sum() >= (len(table.lines) - 1) / 2
