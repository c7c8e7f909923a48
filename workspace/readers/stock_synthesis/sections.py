"""The sections of a Report.sso. Only those asked for are split into words."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.errors import InputError
from workspace.readers import limits

# Releases differ in the case of headings, and in these spellings.
SYNONYMS = {"year": "yr", "gender": "sex"}
NOT_A_VALUE = ("_", "-", "NA")
PREAMBLE_LINES = 200


@dataclass(frozen=True)
class SynthesisSection:
    """One table of the report: its headings in lower case, and the words of each row."""

    name: str
    headings: list[str]
    rows: list[list[str]]

    def words(self, heading: str) -> list[str]:
        if heading.lower() not in self.headings:
            raise InputError(f"{self.name} has no column {heading}.")
        column = self.headings.index(heading.lower())
        if any(len(row) <= column for row in self.rows):
            raise InputError(f"a row of {self.name} stops short of {heading}.")
        return [row[column] for row in self.rows]

    def numbers(self, heading: str) -> list[float]:
        return [number(word, self.name) for word in self.words(heading)]

    def where(self, heading: str, word: str) -> "SynthesisSection":
        """The rows that have `word` under `heading`."""
        rows = [row for row, own in zip(self.rows, self.words(heading), strict=True) if own == word]
        return SynthesisSection(self.name, self.headings, rows)


def number(word: str, section: str) -> float:
    try:
        return np.nan if word in NOT_A_VALUE else float(word)
    except ValueError:
        raise InputError(f"'{word[:40]}' in {section} is not a number.") from None


class SynthesisReport:
    """The text of a report."""

    def __init__(self, text: str) -> None:
        self._text = text
        # A spreadsheet saves a report with tabs for its spaces.
        self._top = text[: 2 * limits.MEGABYTE].replace("\t", " ")

    def search(self, pattern: str) -> re.Match[str] | None:
        """Look for a setting near the top of the report."""
        return re.search(pattern, self._top, re.MULTILINE)

    def search_all(self, pattern: str) -> list[re.Match[str]]:
        """Every match near the top of the report."""
        return list(re.finditer(pattern, self._top, re.MULTILINE))

    def lines(self, name: str) -> Iterator[list[str]]:
        """The words of each line below a section's title, to the end of the report."""
        # Release 3.30.16 puts a space before each title.
        title = re.search(rf"\n[ \t]?{name}(?![\w(])", self._text)
        start = self._text.find("\n", title.end()) + 1 if title else 0
        while start and (end := self._text.find("\n", start)) >= 0:
            if words := self._text[start:end].split():
                yield words
            start = end + 1

    def section(self, name: str, heading: str, opening: str = r"\d") -> SynthesisSection | None:
        """The table that has `heading`, down to the first line that does not match `opening`."""
        lines = self.lines(name)
        for _, words in zip(range(PREAMBLE_LINES), lines, strict=False):
            headings = [SYNONYMS.get(word, word) for word in map(str.lower, words)]
            if heading.lower() in headings and not words[0].startswith("#"):
                break
        else:
            return None
        rows, belongs = [], re.compile(opening).match
        for words in lines:
            if belongs(words[0]):
                rows.append(words)
                limits.require_within(len(rows), limits.MAX_ROWS, "rows", name)
            elif not words[0].startswith("#"):
                return SynthesisSection(name, headings, rows)
        raise InputError(f"the report stops within {name}. Is it cut off?")
