"""What a working group sends to ICES's Stock Assessment Graphs: the XML file, or its workbook."""

import html
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from engine.errors import InputError
from workspace.readers import limits
from workspace.readers.collector import Collector
from workspace.readers.contract import File
from workspace.readers.ices import BIOMASS_POINTS, FISHING_POINTS, read_sag
from workspace.readers.tables.cells import Cell, clean_text, is_missing, is_number
from workspace.readers.tables.grid import Grid, cell_at
from workspace.readers.tables.names import squashed
from workspace.readers.tables.table import Table
from workspace.readers.units import measures_spawners

# Scripts paste these files together, and leave & and < in their text, which XML parsers refuse.
FIELD = re.compile(r"<(\w{1,60})(?:\s[^<>]{0,500})?>([^<]*+)</\1\s*>")
YEAR_TAG = re.compile(r"(?i)</?Fish_Data(?:\s[^<>]{0,500})?>")
POINTS = {squashed(each): each for each in (BIOMASS_POINTS | FISHING_POINTS).values()}
POINTS["btrigger"] = "MSYBtrigger"
LABELS = ("fishstock", "stockcode", "assessmentyear")
SEARCHED_ROWS = 150
# Rows above the headings, in which the template names each series and its unit.
CAPTION_ROWS = 5


def is_upload_xml(text: str) -> bool:
    opens = text[:1000].lstrip().startswith("<")
    return opens and re.search(r"<Assessment[\s>]", text[:5000]) is not None


def read_upload_xml(text: str, file: File, found: Collector) -> None:
    limits.require_within(text.count("<"), limits.MAX_CELLS, "tags", file.name)
    # An opening with no end hides the rest, and is not searched for again.
    parts = re.split(r"(?=<Assessment[\s>])", re.sub(r"(?s)<!--.*?(?:-->|\Z)", "", text))
    for part in parts[1:]:
        pieces = YEAR_TAG.split(part)
        if len(pieces) % 2 == 0 or "</Assessment" not in pieces[-1]:
            raise InputError(f"{file.name}: the XML stops within an assessment. Is it cut off?")
        years = [_fields(piece) for piece in pieces[1::2]]
        headings = list(dict.fromkeys(key for year in years for key in year))
        limits.require_within(len(years) * len(headings), limits.MAX_CELLS, "cells", file.name)
        columns = {key: [year.get(key, "") for year in years] for key in headings}
        table = _table(file.name, columns, _fields("".join(pieces[::2])), range(1, len(years) + 1))
        _read(replace(table, decimal=found.options.decimal or "."), file.stem, found)


def is_template(grid: Grid) -> bool:
    return _header_row(grid) is not None


def read_template(grid: Grid, found: Collector) -> None:
    """The stock, its age and its reference points lie above columns of low, value and high."""
    top = _header_row(grid) or 0
    headings = [squashed(clean_text(cell)) for cell in grid.rows[top]]
    year = headings.index("year")
    body = [
        n for n in range(top + 1, len(grid.rows)) if not is_missing(cell_at(grid.rows[n], year))
    ]
    stated, chosen = _stated(grid.rows[:top]), {"Year": year}
    near = [n for n in range(top) if grid.lines[n] >= grid.lines[top] - CAPTION_ROWS]
    for column, heading in enumerate(headings):
        if heading in ("catches", "landings"):
            chosen.setdefault(heading.title(), column)
        elif heading in ("value", "values") and column > 0:
            kind, unit = _caption([grid.rows[n] for n in near], column)
            if (name := _series_named(kind)) and name not in chosen:
                chosen[name] = column
                stated |= {f"{name}Units": unit, f"{name}Description": kind}
                for side, beside, word in (("Low", column - 1, "low"), ("High", column + 1, "upp")):
                    if word in str(cell_at(headings, beside)):
                        chosen[f"{side}_{name}"] = beside
    columns = {key: [cell_at(grid.rows[n], column) for n in body] for key, column in chosen.items()}
    table = _table(grid.place, columns, stated, [grid.lines[n] for n in body])
    name = File(grid.place.partition(", sheet ")[0], b"").stem
    _read(replace(table, separator=grid.separator, decimal=found.options.decimal), name, found)


def _read(table: Table, name: str, found: Collector) -> None:
    if not table.has("Year", "Recruitment"):
        raise InputError(f"{table.place}: this ICES assessment reports no recruitment.")
    read_sag(table, name, found)


def _fields(text: str) -> dict[str, Cell]:
    return {match[1]: html.unescape(match[2]).strip() for match in FIELD.finditer(text)}


def _table(
    place: str,
    columns: Mapping[str, Sequence[Cell]],
    stated: Mapping[str, Cell],
    lines: Sequence[int],
) -> Table:
    """As ICES's downloads have it: what is stated once is repeated in every row."""
    limits.require_within(len(stated) * len(lines), limits.MAX_CELLS, "cells", place)
    repeated = {key: [cell] * len(lines) for key, cell in stated.items() if key not in columns}
    return Table(place, [*columns, *repeated], [*columns.values(), *repeated.values()], lines)


def _header_row(grid: Grid) -> int | None:
    labelled = False
    for index, row in enumerate(grid.rows[:SEARCHED_ROWS]):
        if not labelled and index > 10:
            break
        words = [squashed(cell) for cell in row[:60] if isinstance(cell, str)]
        if labelled and {"year", "cilower", "ciupper"} <= set(words):
            return index
        labelled = labelled or bool(set(LABELS) & set(words))
    return None


def _stated(rows: Sequence[Sequence[Cell]]) -> dict[str, Cell]:
    """The stock and year stand below their labels. Reference points and the age stand beside."""
    stated: dict[str, Cell] = {}
    age_column = None
    for row, below in zip(rows, [*rows[1:], ()], strict=True):
        for column, cell in enumerate(row):
            word, beside = squashed(clean_text(cell)), cell_at(row, column + 1)
            if word in LABELS:
                stated.setdefault(word, cell_at(below, column))
            elif word in POINTS and is_number(beside):
                stated.setdefault(POINTS[word], beside)
            elif word == "age":
                age_column = column
            elif word == "recruitment" and age_column == column + 1 and is_number(beside):
                stated.setdefault("RecruitmentAge", beside)
    return stated


def _caption(rows: Sequence[Sequence[Cell]], column: int) -> tuple[str, str]:
    """The kind and the unit that are written over a series and its bounds."""
    kind = unit = ""
    for row in rows:
        texts = [clean_text(cell_at(row, n)) for n in range(column - 1, column + 2)]
        text = " ".join(each for each in texts if each and not each.endswith(":"))
        if any(squashed(clean_text(cell)) in ("unit", "units") for cell in row):
            unit = text
        else:
            kind = text or kind
    return kind, unit


def _series_named(kind: str) -> str:
    words = kind.casefold()
    if "recruit" in words:
        return "Recruitment"
    if re.match(r"f\b|fbar|fishing|harvest", words):
        return "FishingPressure"
    if "total biomass" in words:
        return "TBiomass"
    return "StockSize" if measures_spawners(kind) or re.search("biomass|abundance", words) else ""
