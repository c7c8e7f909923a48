"""The bracketed sections of an input file, read a line at a time, with errors that say where."""

import re

import numpy as np

from engine.errors import InputError
from engine.numbers import counted
from engine.records import Floats

NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?", re.ASCII | re.IGNORECASE)
LARGEST = 1e30


class AgeproSection:
    """A section's lines that are not blank."""

    def __init__(self, file: str, name: str, line: int) -> None:
        self.file, self.name = file, name
        self.lines: list[tuple[int, str]] = []
        # What within the section is being read, for errors to name.
        self.subject = ""
        # What AGEPRO would run without a word, though it may not be what was meant.
        self.cautions: list[str] = []
        self._line, self._next = line, 0

    def error(self, reason: str) -> InputError:
        """An error at the line last read."""
        return InputError(self._placed(reason))

    def caution(self, reason: str) -> None:
        """Remember a doubt about the line last read. The first of a section speaks for the rest."""
        self.cautions = self.cautions or [self._placed(reason)]

    def _placed(self, reason: str) -> str:
        return f"{self.file}, line {self._line}, [{self.name}]{self.subject}: {reason}."

    def text(self, what: str) -> str:
        """The next line."""
        if self._next == len(self.lines):
            raise self.error(f"the section ends before {what}")
        self._line, text = self.lines[self._next]
        self._next += 1
        return text

    def values(self, what: str) -> Floats:
        """Every number on the next line, up to a comment."""
        words = self.text(what).partition("#")[0].split()
        for word in words:
            if not NUMBER.fullmatch(word):
                raise self.error(f"{word[:30]!r} in {what} is not a number")
        values = np.array([float(word.lower().replace("d", "e")) for word in words])
        if (np.abs(values) > LARGEST).any():
            raise self.error(f"a number in {what} is too large")
        return values

    def row(self, count: int, what: str, low: float = 0, high: float = LARGEST) -> Floats:
        """The next line, which must hold `count` numbers from `low` to `high`."""
        return self.checked(self.values(what), count, what, low, high)

    def checked(
        self, values: Floats, count: int, what: str, low: float = 0, high: float = LARGEST
    ) -> Floats:
        """The first `count` values, if they are in range. AGEPRO reads no further either."""
        if len(values) != count:
            mismatch = f"{what} should have {counted(count, 'number')} and has {len(values)}"
            if len(values) < count:
                raise self.error(mismatch)
            self.caution(f"{mismatch}. As in AGEPRO, the rest are ignored")
        values = values[:count]
        for value in values[(values < low) | (values > high)][:1]:
            bound = f"below {low:g}" if value < low else f"above {high:g}"
            raise self.error(f"{value:g} in {what} is {bound}")
        return values

    def rows(
        self, rows: int, count: int, what: str, low: float = 0, high: float = LARGEST
    ) -> Floats:
        """The next `rows` lines as a matrix."""
        return np.array([self.row(count, what, low, high) for _ in range(rows)]).reshape(
            rows, count
        )

    def whole(self, value: float, what: str, low: int, high: int) -> int:
        """A value that must be a whole number in a range."""
        if value != round(value) or not low <= value <= high:
            raise self.error(f"{what} should be a whole number from {low} to {high}, not {value:g}")
        return int(value)

    def positive(self, value: float, what: str) -> float:
        """A value that must be above zero."""
        if value < 1 / LARGEST:
            raise self.error(f"{what} should be above zero")
        return float(value)

    def probabilities(self, rows: int, count: int, what: str) -> Floats:
        """Rows that each add up to 1, but for rounding."""
        matrix = []
        for _ in range(rows):
            row = self.row(count, what, 0, 1)
            if abs(row.sum() - 1) > 0.011:
                raise self.error(f"{what} add up to {row.sum():g}, not 1")
            matrix.append(row / row.sum())
        return np.array(matrix)

    def finish(self) -> None:
        """Refuse lines that nothing has read, since they mean that the counts are wrong."""
        if self._next < len(self.lines):
            self.text("")
            raise self.error("this line is more than the counts in [GENERAL] allow")


def split_sections(file: str, text: str) -> dict[str, AgeproSection]:
    """The sections by name, after the line that gives the version."""
    sections: dict[str, AgeproSection] = {}
    current = None
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        heading = re.fullmatch(r"\[\s*(\w{1,30})\s*\]", line)
        if heading:
            current = AgeproSection(file, heading[1].upper(), number)
            if current.name in sections:
                raise current.error("the section is given twice")
            sections[current.name] = current
        elif line and current and (current.name == "CASEID" or not line.startswith("#")):
            current.lines.append((number, line))
    return sections
