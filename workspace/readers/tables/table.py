"""A table with a heading over each column, and its cells read as years, numbers or text."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from engine.errors import InputError
from engine.records import Floats, Integers
from workspace.readers.contract import AmbiguousFile
from workspace.readers.tables.cells import Cell, as_number, clean_text, is_missing
from workspace.readers.tables.decimals import Evidence, decimal_mark, evidence, unclear_rows
from workspace.readers.tables.names import Meaning, meaning_of, squashed
from workspace.readers.tables.years import as_year


@dataclass
class Table:
    """Columns are addressed by position and rows by index. `lines` are what the user sees."""

    place: str
    headings: Sequence[str]
    columns: Sequence[Sequence[Cell]]
    lines: Sequence[int]
    separator: str = ""
    decimal: str | None = None
    # The lines of text above the headings.
    title: str = ""
    # Rows whose cells cannot be matched to the headings, and why.
    faults: Mapping[int, str] = field(default_factory=dict)
    # Rows with a cell to the right of the last heading.
    overlong: Collection[int] = ()
    _numbers: dict[int, Floats] = field(default_factory=dict, init=False)
    _texts: dict[int | None, list[str]] = field(default_factory=dict, init=False)
    _years: dict[int, Integers] = field(default_factory=dict, init=False)
    _largest: dict[int, float] = field(default_factory=dict, init=False)

    @cached_property
    def meanings(self) -> list[Meaning]:
        return [meaning_of(heading) for heading in self.headings]

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """The headings, made distinct, as a user picks them."""
        counts = Counter(self.headings)
        return tuple(
            heading if heading and counts[heading] == 1 else f"{heading} column {position}".strip()
            for position, heading in enumerate(self.headings, 1)
        )

    def find(self, *keys: str) -> int | None:
        """The column of the first of these headings, ignoring case and punctuation."""
        return next((self._keys[key] for key in map(squashed, keys) if key in self._keys), None)

    def has(self, *keys: str) -> bool:
        return all(self.find(key) is not None for key in keys)

    def need(self, *keys: str) -> int:
        """As `find`, for a column that must be there."""
        column = self.find(*keys)
        if column is None:
            raise InputError(f"{self.place}: there is no column {keys[0]}.")
        return column

    def with_role(self, *roles: str) -> list[int]:
        return [column for column, meaning in enumerate(self.meanings) if meaning.role in roles]

    def texts(self, column: int | None) -> list[str]:
        """A column as text. A column that is not there is blank."""
        if column not in self._texts:
            cells = [""] * len(self.lines) if column is None else self.columns[column]
            cleaned = {cell: clean_text(cell) for cell in set(cells)}
            self._texts[column] = [cleaned.get(cell, "") for cell in cells]
        return self._texts[column]

    def first(self, column: int | None, rows: Iterable[int]) -> str:
        """The first value that a column gives in these rows, or nothing."""
        cells = () if column is None else (self.columns[column][row] for row in rows)
        return next((clean_text(cell) for cell in cells if not is_missing(cell)), "")

    def groups(self, rows: Iterable[int], *columns: int | None) -> dict[tuple[str, ...], list[int]]:
        """Rows by their text in `columns`, in order of first appearance."""
        texts = [self.texts(column) for column in columns]
        groups = defaultdict(list)
        for row in rows:
            groups[tuple([text[row] for text in texts])].append(row)
        return groups

    def all_years(self, column: int) -> Integers:
        """A column as years, with -1 for a cell that holds none."""
        if column not in self._years:
            cells = self.columns[column]
            years = {cell: year for cell in set(cells) if (year := as_year(cell)) is not None}
            self._years[column] = np.array([years.get(cell, -1) for cell in cells], dtype=np.int64)
        return self._years[column]

    def all_numbers(self, column: int) -> Floats:
        """A column as numbers, with NaN for a missing value and infinity for text."""
        if column not in self._numbers:
            mark = self.decimal or self._decimal_mark(column)
            values = (as_number(cell, mark) for cell in self.columns[column])
            self._numbers[column] = np.array([np.inf if v is None else v for v in values], float)
        return self._numbers[column]

    def largest(self, column: int) -> float:
        """The largest number in a column, or 0."""
        if column not in self._largest:
            values = self.all_numbers(column)
            self._largest[column] = float(values[np.isfinite(values)].max(initial=0))
        return self._largest[column]

    def years(
        self, column: int, rows: Sequence[int], stock: str, repeats: bool = False
    ) -> Integers:
        """The years of one stock's rows, which must be sound, and distinct unless `repeats`."""
        years = self.all_years(column)[rows]
        seen: dict[int, int] = {}
        for row, year in zip(rows, years.tolist(), strict=True):
            if row in self.faults:
                when = f" for {year}" if year >= 0 else ""
                raise InputError(f"{stock}: the row{when} {self.faults[row]} ({self.where(row)}).")
            if year < 0:
                text = self.texts(column)[row][:40]
                fault = f"'{text}' is not a year" if text else "the year is missing"
                raise InputError(f"{stock}: {fault} ({self.where(row)}).")
            if not repeats and seen.setdefault(year, row) != row:
                lines = f"lines {self.lines[seen[year]]} and {self.lines[row]}"
                raise InputError(
                    f"{stock}: duplicate year {year} ({self.place}, {lines}). Give one row a year."
                )
        if 99 in years and 0 in years and years.max() == 99 and 50 not in years:
            raise InputError(
                f"{stock}: the years run from 99 to 00 ({self.place}). Write them in full."
            )
        return years

    def numbers(self, column: int, rows: Sequence[int], stock: str, years: Integers) -> Floats:
        """The values of one stock's rows. Text among them is an error."""
        values = self.all_numbers(column)[rows]
        for index in np.flatnonzero(np.isinf(values))[:1]:
            text = self.texts(column)[rows[index]][:40]
            raise InputError(
                f"{stock}: {self.labels[column]} in {years[index]} is '{text}', "
                f"which is not a number ({self.where(rows[index])})."
            )
        return values

    def where(self, row: int) -> str:
        return f"{self.place}, line {self.lines[row]}"

    @cached_property
    def _keys(self) -> dict[str, int]:
        return {squashed(text): column for column, text in reversed(list(enumerate(self.headings)))}

    @cached_property
    def _evidence(self) -> Evidence:
        # Codes such as area 27.4 are not numbers, and say nothing of the mark.
        measured = [
            column
            for column in self.with_role("", "recruitment", "ssb")
            if not any(word in squashed(self.headings[column]) for word in ("area", "version"))
        ]
        return evidence(cell for column in measured for cell in self.columns[column])

    def _decimal_mark(self, column: int) -> str:
        cells = self.columns[column]
        if mark := decimal_mark(cells, self.separator, lambda: self._evidence):
            return mark
        row = unclear_rows(cells)[0]
        raise AmbiguousFile(
            f"{self.where(row)}: '{cells[row]}' in {self.labels[column]} could have a decimal mark "
            "or a thousands mark. Give the decimal mark with --decimal . or --decimal ,",
            "decimal",
            (".", ","),
        )
