"""The lines of a free-format file, whose numbers are parted by spaces, tabs or commas."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile

import numpy as np

from engine.errors import InputError
from workspace.readers.tables.cells import clean_text

_NUMBER = re.compile(r"(?i)[-+]?(\d+\.?\d*|\.\d+)([ed][-+]?\d+)?|NA|NaN|#N/A")


@dataclass(frozen=True)
class Line:
    """A line that holds something, and its number in the file."""

    number: int
    text: str
    decimal_comma: bool = False

    @cached_property
    def words(self) -> list[str]:
        text = re.sub(r"(?<=\d),(?=\d)", ".", self.text) if self.decimal_comma else self.text
        words = re.findall(r"\"[^\"]*\"|'[^']*'|[^\s,;]+", re.sub(r"\s#(?!N/A).*", "", text))
        return [bare for word in words if (bare := word.strip("\"' "))]

    @cached_property
    def leading(self) -> list[float]:
        """The numbers before the first word that is none. NA is NaN."""
        return [_number(word) for word in takewhile(_NUMBER.fullmatch, self.words)]

    @property
    def is_numeric(self) -> bool:
        return len(self.leading) == len(self.words)

    @property
    def name(self) -> str:
        """The whole line as one name."""
        return clean_text(self.text.strip("\"',;# \t"))

    def values(self, place: str, due: int) -> list[float]:
        """The leading numbers. A remark may follow them once there are as many as are `due`."""
        if len(self.leading) < min(due, len(self.words)):
            word = self.words[len(self.leading)][:40]
            raise InputError(f"{place}, line {self.number}: '{word}' is not a number.")
        if np.isinf(self.leading).any():
            raise InputError(f"{place}, line {self.number}: a number is too large.")
        return self.leading


def lines_of(text: str) -> list[Line]:
    """Commas are decimal marks where they stand inside numbers that something else parts."""
    text = text.replace("\u2212", "-").replace("\x1a", "")
    comma = bool(re.search(r"(?m)^[ \t]*-?[\d,]*\d[ \t;]+(\S+[ \t;]+)*?-?\d+,\d+([ \t;]|$)", text))
    lines = (Line(n, line.strip(), comma) for n, line in enumerate(text.split("\n"), 1))
    return [line for line in lines if line.words and not line.text.startswith("```")]


def _number(word: str) -> float:
    return np.nan if word[0] in "Nn#" else float(word.upper().replace("D", "E"))
