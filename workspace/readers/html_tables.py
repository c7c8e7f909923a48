"""The tables of a web page, as stockassessment.org writes a SAM run's, or Excel saves a sheet."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from engine.errors import InputError
from workspace.readers import limits
from workspace.readers.contract import UnrecognisedFile
from workspace.readers.labelled import number_in
from workspace.readers.tables.cells import clean_text
from workspace.readers.tables.grid import Grid

Rows = list[list[str]]
MAX_SPAN = 200
# The corner of SAM's tables by year and age, and a heading of its forecasts.
BY_AGE = re.compile(r"(?i)year\W+age")
FORECAST = re.compile(r"(?i)\w+: ?median")
SAM_RECRUITS = re.compile(r"R ?\(age \d+\)")
NUMBERS = re.compile(r"(?i)stock numbers")


def is_html(text: str) -> bool:
    opens = re.match(r"(?i)\s*<(!doctype html|!--|\?xml|[a-z]+[\s>])", text[:1000])
    return opens is not None and re.search(r"(?i)<table[\s>]", text) is not None


def html_cells(text: str, place: str) -> Grid:
    """The tables one below another. Lines count their rows."""
    limits.require_within(text.count("<"), limits.MAX_CELLS, "tags", place)
    # Merged cells could make a small page into a vast table.
    parser = _TableParser(place, min(len(text), limits.MAX_CELLS))
    try:
        # The parser is slow on a tag that is never closed.
        parser.feed(text[: text.rfind(">") + 1])
    except AssertionError:
        raise InputError(f"{place}: this web page is damaged.") from None
    if parser.open:
        raise InputError(f"{place}: a table is never closed. Is the file cut off?")
    tables = [rows for rows in parser.tables if not _has(rows, BY_AGE) and not _has(rows, FORECAST)]
    tables = tables or [_recruits(rows) for rows in parser.tables if _is_numbers(rows)]
    if not tables:
        raise UnrecognisedFile(
            f"{place}: this page has no table of recruitment. Of a SAM run, give the summary "
            "table, tab1.html."
        )
    spaced = [row for rows in tables for row in (*_with_copies_marked(rows), [], [])]
    return Grid(
        place, [row for row in spaced if row], [n for n, row in enumerate(spaced, 1) if row]
    )


def _has(rows: Rows, heading: re.Pattern[str]) -> bool:
    return any(heading.fullmatch(cell) for row in rows[:5] for cell in row)


def _is_numbers(rows: Rows) -> bool:
    return _has(rows, BY_AGE) and NUMBERS.search(" ".join(rows[0])) is not None


def _with_copies_marked(rows: Rows) -> Rows:
    """After its last observation, SAM's random walk repeats the recruitment of the year before."""
    tops = [n for n, row in enumerate(rows[:5]) if row[1:2] and SAM_RECRUITS.fullmatch(row[1])]
    first = len(rows)
    while tops and first > tops[0] + 2 and _repeats(rows[first - 1], rows[first - 2]):
        first -= 1
    if first == len(rows):
        return rows
    top, width = tops[0], len(rows[tops[0]])
    marks = ["assumed", *("yes" if n >= first else "no" for n in range(top + 1, len(rows)))]
    padded = ([*row, *[""] * (width - len(row))] for row in rows[top:])
    return rows[:top] + [[*row, mark] for row, mark in zip(padded, marks, strict=True)]


def _repeats(row: list[str], before: list[str]) -> bool:
    """The same recruitment within other bounds."""
    return len(row) > 3 and row[1:2] == before[1:2] and row[2:4] != before[2:4]


def _recruits(rows: Rows) -> Rows:
    """The youngest age of SAM's stock numbers. Its other ages are no stocks."""
    top = next(n for n, row in enumerate(rows) if any(map(BY_AGE.fullmatch, row)))
    age = number_in([*rows[top], "", ""][1])
    return [["Year", "Recruits" if age is None else f"Recruits (age {age})"]] + [
        row[:2] for row in rows[top + 1 :]
    ]


@dataclass
class _OpenTable:
    rows: Rows = field(default_factory=list)
    # The pieces of text in the cell that is being read, and the columns and rows that it covers.
    cell: list[str] | None = None
    span: tuple[int, int] = (1, 1)
    # For each column, the first row that a cell from above no longer covers.
    covered: dict[int, int] = field(default_factory=dict)

    def close_cell(self) -> int:
        """Returns how many cells that adds."""
        if self.cell is None:
            return 0
        row, (columns, rows) = self.rows[-1], self.span
        before = len(row)
        while self.covered.get(len(row), 0) > len(self.rows):
            row.append("")
        if rows > 1:
            self.covered |= dict.fromkeys(
                range(len(row), len(row) + columns), len(self.rows) + rows
            )
        row += [clean_text(" ".join("".join(self.cell).split())), *[""] * (columns - 1)]
        self.cell = None
        return len(row) - before


class _TableParser(HTMLParser):
    def __init__(self, place: str, most_cells: int) -> None:
        super().__init__()
        self.tables: list[Rows] = []
        self.open: list[_OpenTable] = []
        self._place, self._cells, self._skipped = place, 0, ""
        self._most_cells = most_cells

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.open.append(_OpenTable())
        elif tag in ("script", "style"):
            self._skipped = tag
        elif self.open and tag in ("tr", "td", "th", "caption"):
            table = self._close_cell()
            if tag in ("tr", "caption") or not table.rows:
                table.rows.append([])
            if tag != "tr":
                given = dict(attrs)
                table.cell, table.span = (
                    [],
                    (_span(given.get("colspan")), _span(given.get("rowspan"))),
                )
        elif self.open and (cell := self.open[-1].cell) is not None:
            if tag == "sup":
                # A raised digit is a footnote, unless it is a power of ten.
                is_power = re.search(r"(?<![\d.,])10$", "".join(cell[-2:])[-4:])
                cell.append("^" if is_power else "*")
                self._skipped = "" if is_power else tag
            elif tag in ("br", "p", "div"):
                cell.append(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in (self._skipped, "td", "th", "tr"):
            self._skipped = ""
        if self.open and tag in ("table", "tr", "td", "th", "caption"):
            table = self._close_cell()
            if tag == "table":
                self.open.pop()
                if rows := [row for row in table.rows if any(row)]:
                    self.tables.append(rows)

    def handle_data(self, data: str) -> None:
        if self.open and not self._skipped and (cell := self.open[-1].cell) is not None:
            cell.append(data)

    def _close_cell(self) -> _OpenTable:
        self._cells += self.open[-1].close_cell()
        if self._cells > self._most_cells:
            raise InputError(
                f"{self._place}: the cells of this page span too many rows and columns."
            )
        return self.open[-1]


def _span(text: str | None) -> int:
    return max(min(int(text), MAX_SPAN), 1) if text and re.fullmatch(r"[0-9]{1,4}", text) else 1
