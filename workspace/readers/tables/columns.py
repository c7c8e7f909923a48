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
    likely = named or [n for n in table.with_role("", "row") if _runs_like_years(table, n)]
    if not likely:
        raise UnrecognisedFile(f"{table.place}: no column holds years. Name it with --year-column.")
    if likely[1:]:
        ask(table, "year", "more than one column could be the year", likely)
    if not named:
        found.note(f"{table.place}: the years were taken from {table.labels[likely[0]]}.")
    return likely[0]


def quantity_columns(table: Table, role: str) -> list[int]:
    """The columns whose headings say recruitment, or SSB, and not its error or logarithm."""
    meanings = table.meanings
    return [n for n in table.with_role(role) if not meanings[n].spread and not meanings[n].derived]


def quantity_column(table: Table, role: str, taken: Sequence[int], found: Collector) -> int | None:
    """The column of recruitment or SSB, if a heading says so."""
    if (column := given(table, role, found)) is not None or declined(role, found):
        return column
    named = [column for column in quantity_columns(table, role) if column not in taken]
    likely = [n for n in named if not table.meanings[n].rest or is_numeric(table, n)]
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


def stock_column(
    table: Table, year: int, rows: list[int], taken: Sequence[int], found: Collector
) -> int | None:
    """The column that names the stocks, if there is one."""
    if (column := given(table, "stock", found)) is not None or declined("stock", found):
        return column
    for roles in (("stock",), ("label", "species")):
        named = [n for n in table.with_role(*roles) if n not in taken and table.first(n, rows)]
        sizes = {column: len(table.groups(rows, column)) for column in named}
        if roles != ("stock",):
            # "Cod" under species, or "SAM" under model, describes a stock and does not name it.
            named = [n for n in named if sizes[n] > 1 or squashed(table.headings[n]) == "name"]
            named = [column for column in named if sizes[column] < len(rows)]
        if named[1:] and len(table.groups(rows, *named)) > min(sizes[n] for n in named):
            ask(table, "stock", "more than one column could name the stock", named)
        if named:
            return min(
                named, key=lambda n: (squashed(table.headings[n]) != "stock", is_numeric(table, n))
            )
    vintage = table.with_role("assessment_year")
    if len(table.groups(rows, year, *vintage)) < 0.75 * len(rows):
        free = [n for n in range(len(table.labels)) if n != year and n not in taken]
        dividing = [
            column
            for column in free
            if len(table.groups(rows, column)) <= len(rows) / 3
            and len(table.groups(rows, year, column, *vintage)) == len(rows)
        ]
        if dividing:
            ask(table, "stock", "the years repeat, and no column is headed stock", dividing)
    return None


def spread_columns(table: Table, recruitment: int, ssb: int | None) -> dict[str, int]:
    """The columns of uncertainty, under the names that `Stock.uncertainty` gives them."""
    meanings = table.meanings
    chosen = {recruitment: "recruitment"} | ({} if ssb is None else {ssb: "ssb"})
    bare = [n for n, meaning in enumerate(meanings) if meaning.spread and not meaning.role]
    # A bare "Low" follows its quantity, unless the table runs Low, Recruitment, High.
    low_leads = bool(bare) and bare[0] == min(chosen) - 1
    spreads: dict[str, int] = {}
    for column, meaning in enumerate(meanings):
        if not meaning.spread or meaning.derived or column in chosen:
            continue
        if meaning.role:
            same = (meaning.role, meaning.rest)
            owner = next((n for n in chosen if (meanings[n].role, meanings[n].rest) == same), -1)
        else:
            owner, step = column, 1 if low_leads and meaning.spread == "low" else -1
            while owner in bare:
                owner += step
        if owner in chosen:
            spreads.setdefault(f"{chosen[owner]}_{meaning.spread}", column)
    return spreads


def _runs_like_years(table: Table, column: int) -> bool:
    years = table.all_years(column)
    years = years[(years >= 1700) & (years <= 2200)]
    return len(years) > 1 and (np.abs(np.diff(years)) == 1).sum() >= (len(table.lines) - 1) / 2
