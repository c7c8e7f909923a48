"""The assessments and tables among the objects of an R file."""

import re
from collections.abc import Callable, Iterator, Mapping

from engine.errors import InputError
from engine.stock import Stock
from workspace.readers import limits, ram
from workspace.readers.collector import Collector
from workspace.readers.contract import AmbiguousFile, File, UnrecognisedFile
from workspace.readers.r.asap import is_asap, read_asap
from workspace.readers.r.flstock import is_flstock, read_flstock
from workspace.readers.r.objects import RObject
from workspace.readers.r.sam import is_sam_fit, read_sam_fit
from workspace.readers.tables.cells import clean_text
from workspace.readers.tables.kinds import read_table
from workspace.readers.tables.stock_list import is_stock_list

Reader = Callable[[RObject, str, Collector], Stock]
MODELS: dict[str, tuple[Callable[[RObject], bool], Reader]] = {
    "FLStock": (is_flstock, read_flstock),
    "SAM fit": (is_sam_fit, read_sam_fit),
    "ASAP output": (is_asap, read_asap),
}
# How far down lists of lists a model is looked for.
SEARCH_DEPTH = 4


def read_objects(objects: Mapping[str, RObject], file: File, found: Collector) -> None:
    """Read the fitted models in a file, or its data frames if it has no model."""
    if ram.SERIES in objects:
        tables = {
            key: objects[key].table(f"{file.name}, {key}") for key in ram.TABLES if key in objects
        }
        if tables[ram.SERIES]:
            ram.read_database({key: table for key, table in tables.items() if table}, found)
            return
    everything = [each for key, item in objects.items() for each in _walk((key,), item)]
    models = [(path, item, kind) for path, item in everything if (kind := _kind(item))]
    if not models:
        _read_frames(everything, file, found)
    endings = [path[-1] for path, _, _ in models]
    distinct = len(set(endings)) == len(endings)
    for path, item, kind in models:
        if len(models) == 1 and len(path) == 1:
            name = clean_text(item.slot("name").text()) or re.sub(
                r"(?i)(?<=.)[_-]asap3?$", "", file.stem
            )
        elif distinct and not path[-1].isdecimal():
            name = clean_text(path[-1])
        else:
            name = clean_text(" ".join((path[0] or file.stem, *path[1:])))
        with found.attempt(name):
            try:
                found.add(MODELS[kind][1](item, name, found), kind)
            except (ValueError, IndexError, OverflowError):
                raise InputError(f"the parts of this {kind} do not fit together.") from None


def _kind(item: RObject) -> str:
    return next((kind for kind, (matches, _) in MODELS.items() if matches(item)), "")


def _walk(path: tuple[str, ...], item: RObject) -> Iterator[tuple[tuple[str, ...], RObject]]:
    yield path, item
    if len(path) < SEARCH_DEPTH and not _kind(item):
        for position, (key, inner) in enumerate(item.items(), 1):
            if inner.items() or is_flstock(inner) or inner.labels(1):
                yield from _walk((*path, key or str(position)), inner)


def _read_frames(
    everything: list[tuple[tuple[str, ...], RObject]], file: File, found: Collector
) -> None:
    tables = []
    for path, item in everything:
        label = clean_text(" ".join(path))
        table = item.table(f"{file.name}, {label}" if label else file.name)
        if table and table.lines:
            limits.require_within(len(table.lines), limits.MAX_ROWS, "rows", table.place)
            tables.append((label, table))
    if tables[1:]:
        # Among many objects, only a heading can say that a table is about recruitment.
        asked = found.options.recruitment_column or "metric"
        tables = [
            (label, table)
            for label, table in tables
            if (table.with_role("recruitment") or table.has(asked)) and not is_stock_list(table)
        ]
    before = len(found.stocks)
    failures: list[InputError] = []
    for label, table in tables:
        try:
            read_table(table, label if tables[1:] else file.stem, found)
        except (UnrecognisedFile, AmbiguousFile) as error:
            failures.append(error)
    if not tables:
        raise UnrecognisedFile(
            f"{file.name}: this R file holds no FLStock, SAM fit, ASAP output "
            "or table of recruitment."
        )
    if failures and len(found.stocks) == before:
        raise failures[0]
    for failure in failures:
        found.note(f"{failure} It is left out.")
