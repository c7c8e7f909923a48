"""The series that the user picked, kept for the next file that has much the same ones."""

import json
import re
from contextlib import suppress
from typing import Any

from engine.errors import InputError
from workspace import database
from workspace.home import folder
from workspace.readers.contract import Reading, SeriesList

KEPT = {"recruitment_column", "ssb_column", "year_column", "recruitment_age", "by_year_class"}
# The share of their series' names that two files of one shape have in common.
ALIKE = 0.8
MAX_SHAPES = 200


def remember(reading: Reading) -> None:
    """Keep what the user picked, if anything. A workspace that cannot be written is no error."""
    listed = reading.series
    if listed is None or listed.picked is None:
        return
    choice = listed.picked.model_dump(include=KEPT, exclude_none=True)
    with suppress(InputError, OSError), database.writing() as connection:
        connection.execute(
            "INSERT OR REPLACE INTO picked_series (kind, names, choice) VALUES (?, ?, ?)",
            (listed.kind, json.dumps(sorted(_shape(listed))), json.dumps(choice)),
        )
        connection.execute(
            "DELETE FROM picked_series WHERE id NOT IN "
            "(SELECT id FROM picked_series ORDER BY id DESC LIMIT ?)",
            (MAX_SHAPES,),
        )


def recalled(listed: SeriesList) -> dict[str, Any]:
    """The latest choice for a file of this shape, as fields of `ReadOptions`."""
    rows = []
    with suppress(InputError, OSError):
        if (folder() / database.FILE).exists():
            with database.reading() as connection:
                query = "SELECT names, choice FROM picked_series WHERE kind = ? ORDER BY id DESC"
                rows = connection.execute(query, (listed.kind,)).fetchall()
    shape, present = _shape(listed), {"none", *(each.name for each in listed.series)}
    for row in rows:
        names, choice = set(json.loads(row["names"])), dict(json.loads(row["choice"]))
        alike = len(names & shape) >= ALIKE * len(names | shape)
        if alike and {choice["recruitment_column"], choice["ssb_column"]} <= present:
            return choice
    return {}


def _shape(listed: SeriesList) -> set[str]:
    """The names, without any year in them."""
    return {re.sub(r"[0-9]{4}", "", each.name) for each in listed.series}
