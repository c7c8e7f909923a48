"""Tables that come as a list of records, as from a JSON service."""

import json
import re
from collections.abc import Mapping, Sequence

from engine.errors import InputError
from workspace.readers import limits
from workspace.readers.contract import UnrecognisedFile
from workspace.readers.tables.cells import Cell
from workspace.readers.tables.table import Table


def is_json(text: str) -> bool:
    return re.match(r'\s*(\[\s*)?\{\s*"', text[:1000]) is not None


def parse_json(text: str, place: str) -> Table:
    """A JSON list of records, or one record that holds such a list."""
    limits.require_within(text.count(","), limits.MAX_CELLS, "cells", place)
    try:
        content = json.loads(text)
    except (ValueError, RecursionError):
        raise InputError(f"{place}: this is not valid JSON. Is it cut off?") from None
    return table_of_records(content if isinstance(content, list) else [content], place)


def table_of_records(records: Sequence[object], place: str) -> Table:
    """One row a record, with names in any case. A record's list of `Lines` gives a row each."""
    rows: list[dict[str, object]] = []
    for record in records:
        fields = _fields(record, place)
        lines = fields.pop("lines", None)
        if isinstance(lines, list):
            limits.require_within(len(lines) * len(fields), limits.MAX_CELLS, "cells", place)
            rows += [fields | _fields(line, place) for line in lines]
        else:
            rows.append(fields)
    headings = list(dict.fromkeys(key for row in rows for key in row))
    limits.require_within(len(rows) * len(headings), limits.MAX_CELLS, "cells", place)
    columns = [[_cell(row.get(heading)) for row in rows] for heading in headings]
    return Table(place, headings, columns, range(1, len(rows) + 1), decimal=".")


def _fields(record: object, place: str) -> dict[str, object]:
    if not isinstance(record, Mapping):
        raise UnrecognisedFile(f"{place}: this is not a list of records with named fields.")
    return {str(key).strip().casefold(): value for key, value in record.items()}


def _cell(value: object) -> Cell:
    if isinstance(value, float):
        return value
    return str(value).strip() if isinstance(value, str | int) else ""
