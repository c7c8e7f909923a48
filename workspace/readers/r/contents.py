"""The assessments and tables among the objects of an R file."""

import re
from collections.abc import Iterator, Mapping

from engine.errors import InputError
from engine.stock import Stock
from workspace.readers import limits
from workspace.readers.asar import is_converted_output
from workspace.readers.collector import Collector, some_of
from workspace.readers.contract import AmbiguousFile, File, UnrecognisedFile
from workspace.readers.format_kinds import Database, RIndex, RModel
from workspace.readers.formats import formats
from workspace.readers.named.r_objects import read_if_any_series
from workspace.readers.r.objects import RObject
from workspace.readers.tables.cells import clean_text
from workspace.readers.tables.kinds import read_table
from workspace.readers.tables.stock_list import is_stock_list

MODELS = formats(RModel)
# How far down lists of lists a model is looked for.
SEARCH_DEPTH = 4
Model = tuple[tuple[str, ...], RObject, RModel]


def read_objects(objects: Mapping[str, RObject], file: File, found: Collector) -> None:
    """Read the fitted models in a file, or its data frames if it has no model."""
    for database in formats(Database):
        if database.main in objects:
            present = [key for key in database.tables if key in objects]
            tables = {key: objects[key].table(f"{file.name}, {key}") for key in present}
            if tables[database.main]:
                database.read({key: table for key, table in tables.items() if table}, found)
                return
    everything = [each for key, item in objects.items() for each in _walk((key,), item)]
    models = [(path, item, kind) for path, item in everything if (kind := _kind(item))]
    surveys = [(path, item, kind) for path, item in everything for kind in _index_kinds(item)]
    for path, item, survey in surveys:
        survey.read(item, clean_text(path[-1]), file.basename, found)
    if not models and not surveys:
        try:
            _read_frames(everything, file, found)
        except (UnrecognisedFile, AmbiguousFile) as error:
            if _is_about_a_table(error, objects) or not read_if_any_series(objects, file, found):
                raise
    models = _without_parts(models, file, found)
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
                read = kind.read(item, name, found)
                for stock in [read] if isinstance(read, Stock) else read:
                    found.add(stock, kind.name)
            except (ValueError, IndexError, OverflowError):
                raise InputError(f"the parts of this {kind.name} do not fit together.") from None


def _is_about_a_table(error: InputError, objects: Mapping[str, RObject]) -> bool:
    """Whether the file is one data frame, or the query is one that no list of series settles."""
    frames = [bool(item.slot("row.names") or item.labels(1)) for item in objects.values()]
    columns = ("year_column", "recruitment_column", "ssb_column")
    return frames == [True] or (isinstance(error, AmbiguousFile) and error.option not in columns)


def _without_parts(models: list[Model], file: File, found: Collector) -> list[Model]:
    """A workspace often holds one assessment several times over: as a fit, a curve and peels."""
    peeled = {_estimates(item.slot("fit")) for _, item, _ in models} - {b""}
    whole = [each for each in models if not each[2].partial and _estimates(each[1]) not in peeled]
    if whole and (parts := [" ".join(path) for path, _, kind in models if kind.partial]):
        found.note(f"{file.name}: left out as parts of an assessment: {some_of(parts)}.")
    return whole or models


def _estimates(fit: RObject) -> bytes:
    return fit["sdrep"]["value"].vector().tobytes()


def _kind(item: RObject) -> RModel | None:
    return next((kind for kind in MODELS if kind.matches(item)), None)


def _index_kinds(item: RObject) -> list[RIndex]:
    return [kind for kind in formats(RIndex) if kind.matches(item)]


def _walk(path: tuple[str, ...], item: RObject) -> Iterator[tuple[tuple[str, ...], RObject]]:
    yield path, item
    if len(path) < SEARCH_DEPTH and not _kind(item):
        for position, (key, inner) in enumerate(item.items(), 1):
            if inner.items() or _kind(inner) or _index_kinds(inner) or inner.labels(1):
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
            if (table.with_role("recruitment") or table.has(asked) or is_converted_output(table))
            and not is_stock_list(table)
        ]
    before = len(found.stocks)
    failures: list[InputError] = []
    for label, table in tables:
        try:
            read_table(table, label if tables[1:] else file.stem, found)
        except (UnrecognisedFile, AmbiguousFile) as error:
            failures.append(error)
    if not tables:
        known = ", ".join(dict.fromkeys(kind.name for kind in MODELS))
        raise UnrecognisedFile(
            f"{file.name}: this R file holds no {known} or table of recruitment, and no series by "
            "year. Save the fitted model, or a data frame of year, recruitment and SSB."
        )
    if failures and len(found.stocks) == before:
        raise failures[0]
    for failure in failures:
        found.note(f"{failure} It is left out.")
