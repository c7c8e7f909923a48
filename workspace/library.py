"""The stored stocks. Every change is a new revision and deletion is a mark, so nothing is lost."""

import re
import sqlite3
import time
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any

from engine.advice.carrying_over import for_another_year
from engine.errors import InputError
from engine.stock import Stock
from workspace.database import reading, writing


@dataclass(frozen=True)
class Entry:
    """A line of the catalogue. The years are those with a usable recruitment."""

    id: str
    name: str
    first_year: int | None
    last_year: int | None
    years: int
    recruitment_age: int | None
    has_ssb: bool
    has_at_age: bool
    vintages: int
    simulated: bool
    species: str
    region: str
    source: str
    description: str


@dataclass(frozen=True)
class Stored:
    """A stock's current revision. `change` is what `undo` would take back, or is empty."""

    id: str
    revision: int
    stock: Stock
    change: str


@dataclass(frozen=True)
class Imported:
    """What became of one stock: added, unchanged, replaced, or renamed to keep both."""

    id: str
    name: str
    outcome: str


def entries(deleted: bool = False) -> list[Entry]:
    """The catalogue: real stocks by name, then simulated ones. Or the deleted, latest first."""
    with reading() as database:
        rows = database.execute(
            f"SELECT {', '.join(Entry.__annotations__)} FROM stocks WHERE (deleted NOT NULL) = ? "
            "ORDER BY deleted DESC, simulated, iif(simulated, rowid, name) COLLATE NOCASE",
            (deleted,),
        )
        return [Entry(*row) for row in rows]


def get(stock_id: str, revision: int | None = None) -> Stored:
    """The stock with this id. It is an `InputError` if there is none, or it is past `revision`."""
    with reading() as database:
        if revision is None:
            return _get(database, stock_id)
        return _unchanged_since(database, stock_id, revision)


def add(stocks: Iterable[Stock], replace: bool = False) -> list[Imported]:
    """Store all the stocks or none. A name in use is numbered, unless `replace` is set."""
    with writing() as database:
        return [_add(database, stock, replace) for stock in stocks]


def add_examples_once() -> None:
    """Fill a new library with the simulated stocks. Once deleted, they stay deleted."""
    with writing() as database:
        if database.execute("INSERT OR IGNORE INTO flags VALUES ('examples')").rowcount:
            from engine.examples import example_stocks

            for stock in example_stocks():
                _add(database, stock, replace=False)


def update(stock_id: str, revision: int, stock: Stock, change: str) -> None:
    """Store an edit of `revision`. It is refused if someone else has edited the stock since."""
    with writing() as database:
        if stock != _unchanged_since(database, stock_id, revision).stock:
            _revise(database, stock_id, stock, change, parent=revision)


def undo(stock_id: str, revision: int) -> None:
    """Go back to the revision from which `revision` was made."""
    with writing() as database:
        _unchanged_since(database, stock_id, revision)
        row = database.execute(
            "SELECT earlier.revision, earlier.record FROM revisions later JOIN revisions earlier "
            "ON earlier.stock_id = later.stock_id AND earlier.revision = later.parent "
            "WHERE later.stock_id = ? AND later.revision = ?",
            (stock_id, revision),
        ).fetchone()
        if row is None:
            raise InputError("There is nothing to undo.")
        _list(database, stock_id, row["revision"], Stock.model_validate_json(row["record"]))


def delete(stock_ids: Iterable[str]) -> None:
    """Take stocks out of the catalogue. `restore` brings one back."""
    with writing() as database:
        marks = [(time.time(), stock_id) for stock_id in stock_ids]
        database.executemany("UPDATE stocks SET deleted = ? WHERE id = ?", marks)


def restore(stock_id: str) -> None:
    """Bring back a deleted stock, with a numbered name if its own has been taken."""
    with writing() as database:
        stored = _get(database, stock_id, deleted=True)
        name = next(name for name in _numbered(stored.stock.name) if not _id_of(database, name))
        if name != stored.stock.name:
            renamed = stored.stock.replace(name=name)
            _revise(database, stock_id, renamed, "Renamed on restoring", stored.revision)
        database.execute("UPDATE stocks SET deleted = NULL WHERE id = ?", (stock_id,))


def _get(database: sqlite3.Connection, stock_id: str, deleted: bool = False) -> Stored:
    row = database.execute(
        "SELECT revision, record, change FROM stocks JOIN revisions USING (revision) "
        "WHERE id = :id AND stock_id = :id AND (deleted NOT NULL) = :deleted",
        {"id": stock_id, "deleted": deleted},
    ).fetchone()
    if row is None:
        raise InputError(f"The library has no stock {stock_id!r}. It may have been deleted.")
    return Stored(stock_id, row[0], Stock.model_validate_json(row[1]), row[2])


def _unchanged_since(database: sqlite3.Connection, stock_id: str, revision: int) -> Stored:
    stored = _get(database, stock_id)
    if stored.revision != revision:
        raise InputError(f"{stored.stock.name} was changed meanwhile. Reload to see the change.")
    return stored


def _add(database: sqlite3.Connection, stock: Stock, replace: bool) -> Imported:
    for name in _numbered(stock.name):
        named = stock if name == stock.name else stock.replace(name=name)
        taken = _id_of(database, name)
        if taken is None:
            break
        stored = _get(database, taken)
        kept = named.assumption or stored.stock.assumption
        advice = named.advice or stored.stock.advice
        # The same data from a file of another name are the same stock.
        if stored.stock == named.replace(
            source=stored.stock.source, assumption=kept, advice=advice
        ):
            return Imported(taken, name, "unchanged")
        if replace:
            # A rule carries over to the next assessment. Typed values were for other years.
            if kept and not kept.recruitment_values:
                named = named.replace(assumption=kept)
            named = named.replace(advice=named.advice or for_another_year(advice))
            _revise(database, taken, named, "Replaced by an import", stored.revision)
            return Imported(taken, name, "replaced")
    stock_id = _free_id(database, name)
    database.execute("INSERT INTO stocks (id, name, revision) VALUES (?, ?, 0)", (stock_id, name))
    _revise(database, stock_id, named, "", parent=None)
    return Imported(stock_id, name, "added" if name == stock.name else "renamed")


def _revise(
    database: sqlite3.Connection, stock_id: str, stock: Stock, change: str, parent: int | None
) -> None:
    latest = "SELECT coalesce(max(revision), 0) FROM revisions WHERE stock_id = ?"
    revision = database.execute(latest, (stock_id,)).fetchone()[0] + 1
    row = (stock_id, revision, parent, change, time.time(), stock.model_dump_json())
    database.execute("INSERT INTO revisions VALUES (?, ?, ?, ?, ?, ?)", row)
    _list(database, stock_id, revision, stock)


def _list(database: sqlite3.Connection, stock_id: str, revision: int, stock: Stock) -> None:
    """Make `revision` current, and copy what the catalogue shows of it."""
    if _id_of(database, stock.name) not in (None, stock_id):
        raise InputError(f"Another stock is already named {stock.name}.")
    years = stock.years[stock.usable].tolist()
    listed: dict[str, Any] = {
        "revision": revision,
        "first_year": min(years, default=None),
        "last_year": max(years, default=None),
        "years": len(years),
        "has_ssb": stock.ssb is not None,
        "has_at_age": stock.at_age is not None,
        "vintages": len(stock.vintages),
    }
    for field in (
        "name",
        "recruitment_age",
        "simulated",
        "species",
        "region",
        "source",
        "description",
    ):
        listed[field] = getattr(stock, field)
    assignments = ", ".join(f"{column} = :{column}" for column in listed)
    database.execute(f"UPDATE stocks SET {assignments} WHERE id = :id", {**listed, "id": stock_id})


def _id_of(database: sqlite3.Connection, name: str) -> str | None:
    query = "SELECT id FROM stocks WHERE name = ? AND deleted IS NULL"
    row = database.execute(query, (name,)).fetchone()
    return row["id"] if row else None


def _numbered(name: str) -> Iterator[str]:
    yield name
    yield from (f"{name} ({number})" for number in count(2))


def _free_id(database: sqlite3.Connection, name: str) -> str:
    """An id that is safe in URLs and file names, reads like the name, and outlives a rename."""
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    stem = re.sub(r"[^a-z0-9_]+", "-", plain)[:60].strip("-") or "stock"
    ids = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    taken = "SELECT 1 FROM stocks WHERE id = ?"
    return next(each for each in ids if not database.execute(taken, (each,)).fetchone())
