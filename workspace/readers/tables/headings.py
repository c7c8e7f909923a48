"""One heading a column, from the rows of names, units and bounds above the data."""

import re
from collections.abc import Sequence

from workspace.readers.tables.cells import Cell, clean_text, is_number
from workspace.readers.tables.grid import Row, cell_at
from workspace.readers.tables.header import Header
from workspace.readers.tables.names import Meaning, meaning_of
from workspace.readers.tables.quantiles import split_quantile
from workspace.readers.tables.years import as_year


def first_data_row(rows: Sequence[Row], header: Header) -> int:
    """The first row below the headings that is not one of units or quantiles."""
    start = header.row + 1
    while header.year is not None and start < len(rows):
        row = rows[start]
        year = cell_at(row, header.year)
        numbered = all(re.fullmatch(r"\(\d\d?\)|", clean_text(cell)) for cell in row)
        dated = is_number(year) or as_year(year)
        if dated and not numbered and not (_is_scale(year) and not all(map(is_number, row))):
            break
        if rows[start + 1 : start + 2] and _is_subtitle(row, rows[start + 1], header.year):
            break
        if not numbered and any(is_number(cell) and not _is_scale(cell) for cell in row):
            break
        start += 1
    return start


def headings_of(rows: Sequence[Row], header: Header, start: int, spaced: bool) -> list[str]:
    """With the rows down to `start`, and the row above if that names stocks or quantities.

    Between spaces a blank cell leaves no trace, so only rows of the same length can be matched.
    """
    if header.row < 0:
        return [""] * len(rows[0])
    headings = [clean_text(cell).lstrip("# ") for cell in rows[header.row]]
    if header.row_names:
        headings.insert(0, "")
    for row in rows[header.row + 1 : start]:
        lower = [clean_text(cell).strip("()[]") for cell in row]
        if not spaced and any(lower[1:]):
            width = max(len(lower), len(headings))
            lower, headings = _padded(lower, width), _padded(headings, width)
        if len(lower) == len(headings) and not all(
            re.fullmatch(r"[-=:+]*|[1-9]\d?", c) for c in lower
        ):
            pairs = zip(_spanned(headings), headings, lower, strict=True)
            headings = [_joined(upper, own, below) for upper, own, below in pairs]
    recruitment = [text for text in headings if meaning_of(text).role == "recruitment"]
    if header.row > 0 and (not recruitment or len(set(recruitment)) < len(recruitment)):
        above = [clean_text(cell) for cell in rows[header.row - 1]]
        above = _spanned(above if above[0] else _padded(above, len(headings)))
        if len(above) == len(headings) and len(set(above) - {""}) > 1:
            joined = [
                text if column == header.year else f"{upper} {text}".strip()
                for column, (upper, text) in enumerate(zip(above, headings, strict=True))
            ]
            if any(meaning_of(text).role == "recruitment" for text in joined):
                return joined
    return headings


def _joined(spanning: str, own: str, below: str) -> str:
    """A heading with the cell below it, which is a unit, a bound, or the quantity of a stock."""
    if not below:
        return own
    if meaning_of(below).role in ("recruitment", "ssb") and not meaning_of(spanning).role:
        return f"{spanning} {below}".strip()
    return f"{spanning} ({below})" if spanning else below


def _padded(cells: list[str], width: int) -> list[str]:
    return cells + [""] * (width - len(cells))


def _spanned(cells: list[str]) -> list[str]:
    """Headings with each merged cell repeated over the blanks to its right."""
    filled: list[str] = []
    for cell in cells:
        filled.append(cell or (filled[-1] if filled else ""))
    return filled


def _is_subtitle(row: Row, below: Row, year: int) -> bool:
    """Whether a row has only a name, as over the first of several stocks under one header."""
    words = [clean_text(cell) for cell in row]
    alone = year == 0 and words[0][:1].isalpha() and not any(words[1:])
    return alone and meaning_of(words[0]) == Meaning() and as_year(below[0]) is not None


def _is_scale(cell: Cell) -> bool:
    """Whether a number is a unit, as (1000), or a quantile, as a sheet stores 5%."""
    text = clean_text(cell).strip("()[]'")
    return bool(re.fullmatch(r"1?0{3,}", text)) or split_quantile(text)[0] is not None
