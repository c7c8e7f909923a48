"""An R object of no known model: its vectors and matrices, named as R would index them."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import islice

import numpy as np

from engine.errors import InputError
from engine.records import Integers
from engine.stock import MAX_SPAN
from workspace.readers.collector import Collector
from workspace.readers.contract import File, SeriesList
from workspace.readers.named.blocks import MIN_YEARS, YEAR, Block, as_years, series_in
from workspace.readers.named.choosing import read_chosen
from workspace.readers.r.objects import RObject

MAX_DEPTH = 6
MAX_PARTS = 50_000
NOT_SLOTS = {"names", "dim", "dimnames", "class", "levels", "row.names", "tsp"}


def read_if_any_series(objects: Mapping[str, RObject], file: File, found: Collector) -> bool:
    """False if nothing in the objects goes with a list of years."""
    # The name of a lone object changes from one file to the next, and its parts' names do not.
    lone = len(objects) == 1
    parts = (
        part for key, item in objects.items() for part in _parts("" if lone else key, "", item)
    )
    blocks = (block for part in islice(parts, MAX_PARTS) for block in _blocks(*part))
    series = series_in(blocks, found.options.year_column)
    if series:
        read_chosen(SeriesList("R object", series), file, found)
    return bool(series)


def _parts(
    name: str, group: str, item: RObject, depth: int = 0
) -> Iterator[tuple[str, str, RObject]]:
    yield name, group, item
    if depth == MAX_DEPTH or _is_long_table(item):
        return
    for position, (key, inner) in enumerate(item.items(), 1):
        path = f"{name}${key}".lstrip("$") if key else f"{name}[[{position}]]"
        yield from _parts(path, name, inner, depth + 1)
    for key, inner in item.attributes.items():
        if key not in NOT_SLOTS:
            yield from _parts(f"{name}@{key}".lstrip("@"), name, inner, depth + 1)


def _is_long_table(item: RObject) -> bool:
    """Whether it is a data frame whose years repeat, so that no column is one series."""
    if not item.slot("row.names"):
        return False
    dated = [column for key, column in item.items() if re.fullmatch(YEAR, key)]
    return bool(dated) and _years_in(dated[0]) is None


def _years_in(item: RObject) -> Integers | None:
    if item.value is None or item.items() or len(item.value) > MAX_SPAN:
        return None
    levels = item.slot("levels").strings()
    in_order = item.vector().tolist() == list(range(1, len(levels) + 1))
    return as_years(levels if levels and in_order else item.strings())


def _blocks(name: str, group: str, item: RObject) -> Iterator[Block]:
    if (years := _years_in(item.slot("row.names"))) is not None:
        yield Block(
            f"row names of {name}".removesuffix(" of "), name, years[:, None].astype(np.float64)
        )
    if (years := _years_in(item)) is not None:
        yield Block(name, group, years[:, None].astype(np.float64))
    elif isinstance(item.value, np.ndarray) and item.value.size >= MIN_YEARS:
        with suppress(InputError):
            yield from [] if item.slot("levels") else _array(name, group, item)


def _array(name: str, group: str, item: RObject) -> Iterator[Block]:
    array = item.array()
    labels = [item.labels(axis) for axis in range(array.ndim)]
    labels[0] = labels[0] or (item.slot("names").strings() if array.ndim == 1 else [])
    start, _, frequency = [*item.slot("tsp").vector().tolist(), 0, 0, 0][:3]
    if frequency == 1 and len(array) <= MAX_SPAN:
        labels[0] = [str(start + row) for row in range(len(array))]
    # FLR's arrays have six dimensions, most of them of length one.
    axes = [
        own if len(own) == size else []
        for own, size in zip(labels, array.shape, strict=True)
        if size > 1
    ]
    if len(axes) > 2 or min(array.shape) == 0:
        return
    rows, columns = [*axes, []][:2]
    values = array.squeeze().reshape(len(array.squeeze()), -1)
    if (years := as_years(columns)) is not None:
        yield Block(name, group, values.T, rows, years)
    else:
        yield Block(name, group, values, columns, as_years(rows))
