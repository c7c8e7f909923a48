"""Values typed with their error, as 4210 (0.21), 4210 ± 421 or 4210 (3300-5100)."""

import re
from dataclasses import replace

from workspace.readers.collector import Collector
from workspace.readers.tables.cells import (
    FOOTNOTE_MARKS,
    LONGEST_ANNOTATED,
    WITH_ERROR,
    Cell,
    as_number,
    figure,
    is_number,
    plain,
)
from workspace.readers.tables.names import meaning_of
from workspace.readers.tables.table import Table

NAMED_ERROR = re.compile(
    r"(?i)[(\[]? ?(?:±|\+/?-)? ?(?:[12](?:\.96)? ?)?(?:\d\d ?% ?)?"
    r"\b(?:c\.?v|s\.?[de]|std|c\.?i|ic|range|interval)\b\.?(?: ?%)? ?[)\]]?"
)
INTERVAL = re.compile(r"(.*?\d) ?(?:-|;|, |to) ?(\d.*)")
LARGEST_CV = 2


def with_errors_apart(table: Table, found: Collector) -> Table:
    """The table with a column of its own for each error whose kind is clear."""
    headings, columns = list(table.headings), list(table.columns)
    for column in table.with_role("recruitment", "ssb"):
        errors = [_error(cell) for cell in table.columns[column]]
        if not any(errors) or table.meanings[column].derived:
            continue
        heading, example = table.headings[column], next(filter(None, errors))
        headings[column] = " ".join(NAMED_ERROR.sub(" ", heading).split())
        parts = _parts(table, column, errors)
        width = re.search(r"\d\d ?%", heading)
        for spread, cells in parts.items():
            headings.append(f"{headings[column]} {spread} {width[0] if width else ''}".strip())
            columns.append(cells)
        kept = {"cv": "a CV", "sd": "a standard deviation", "low": "bounds"}
        found.note(
            f"{table.place}: in {heading}, '{example}' and the like were kept as "
            f"{kept[next(iter(parts))]}."
            if parts
            else f"{table.place}: in {heading}, '{example}' and the like were left out. To keep "
            "them, add (SD) or (CV) to the heading."
        )
    same = headings == list(table.headings)
    return table if same else replace(table, headings=headings, columns=columns)


def _error(cell: Cell) -> str:
    if not isinstance(cell, str) or len(cell) > LONGEST_ANNOTATED or not cell.strip("0123456789."):
        return ""
    match = WITH_ERROR.fullmatch(plain(cell).rstrip(FOOTNOTE_MARKS + "abcdef "))
    # One digit in brackets is a footnote.
    footnote = match and re.fullmatch(r"[(\[]\d[)\]]", match[2])
    return match[2] if match and not footnote and is_number(cell) else ""


def _parts(table: Table, column: int, errors: list[str]) -> dict[str, list[Cell]]:
    """The errors by their kind. A bare ± could be an SD or half an interval, so gives none."""
    heading, example = table.headings[column], next(filter(None, errors))
    bare = [re.sub(r"^\D*?(?=[.,]?\d)|[ %)\]]+$", "", error) for error in errors]
    intervals = [INTERVAL.fullmatch(text) for text in bare]
    if all(match or not text for match, text in zip(intervals, bare, strict=True)):
        return {
            spread: [figure(match[side]) if match else "" for match in intervals]
            for side, spread in ((1, "low"), (2, "high"))
        }
    named = meaning_of(heading).spread or meaning_of(re.sub(r"[\W\d]", " ", example)).spread
    in_brackets = not re.search("[±+]", example)
    sizes = [as_number(text.replace(",", "."), ".") or 0.0 for text in bare]
    if re.search(r"(?i)\bc\.?i\b|(?:2|1\.96) ?s\.?[de]", heading):
        return {}
    if named == "sd":
        return {"sd": list(bare)}
    if "%" in example + heading and (named == "cv" or in_brackets):
        return {"cv": [size / 100 for size in sizes]}
    small = max(size for size in sizes if size == size) < LARGEST_CV
    large_values = table.largest(column) > 100 * LARGEST_CV
    return (
        {"cv": list(sizes)} if small and (named == "cv" or (in_brackets and large_values)) else {}
    )
