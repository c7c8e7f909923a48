"""The SQLite file of stocks and runs, and the version of its format."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager

from engine.errors import InputError
from workspace.home import folder

# Entry n takes a database from format version n to n + 1. Released entries never change.
MIGRATIONS = (
    (
        "CREATE TABLE flags (name TEXT PRIMARY KEY)",
        # The listed columns repeat the current revision, so that listing parses no record.
        """CREATE TABLE stocks (
            id TEXT PRIMARY KEY, name TEXT NOT NULL, revision INTEGER NOT NULL, deleted REAL,
            first_year INTEGER, last_year INTEGER, years INTEGER, recruitment_age INTEGER,
            has_ssb INTEGER, has_at_age INTEGER, vintages INTEGER, simulated INTEGER,
            species TEXT, region TEXT, source TEXT)""",
        "CREATE UNIQUE INDEX live_names ON stocks (name) WHERE deleted IS NULL",
        """CREATE TABLE revisions (
            stock_id TEXT NOT NULL, revision INTEGER NOT NULL, parent INTEGER, change TEXT NOT NULL,
            created REAL NOT NULL, record TEXT NOT NULL, PRIMARY KEY (stock_id, revision))""",
        """CREATE TABLE runs (
            id TEXT PRIMARY KEY, kind TEXT NOT NULL, title TEXT NOT NULL, request TEXT NOT NULL,
            state TEXT NOT NULL, message TEXT NOT NULL DEFAULT '', version TEXT NOT NULL DEFAULT '',
            done INTEGER NOT NULL DEFAULT 0, total INTEGER NOT NULL DEFAULT 0,
            cached INTEGER NOT NULL DEFAULT 0, attempt INTEGER NOT NULL DEFAULT 0,
            created REAL NOT NULL, heartbeat REAL NOT NULL)""",
        """CREATE TABLE run_stocks (
            run_id TEXT NOT NULL, position INTEGER NOT NULL, stock_id TEXT NOT NULL,
            name TEXT NOT NULL, record TEXT NOT NULL, PRIMARY KEY (run_id, position))""",
        "CREATE INDEX runs_of_stock ON run_stocks (stock_id)",
    ),
)
FORMAT_VERSION = len(MIGRATIONS)


@contextmanager
def reading() -> Iterator[sqlite3.Connection]:
    """A connection to a database of the current format."""
    path = folder() / "yearclass.sqlite"
    try:
        with closing(sqlite3.connect(path, timeout=60, isolation_level=None)) as database:
            database.row_factory = sqlite3.Row
            if _version(database) != FORMAT_VERSION:
                _migrate(database)
            yield database
    except sqlite3.DatabaseError as error:
        # The subclasses that are left are faults in the code, not in the disk or the file.
        if type(error) not in (sqlite3.OperationalError, sqlite3.DatabaseError):
            raise
        raise InputError(f"The library in {path.parent} cannot be used: {error}.") from error


@contextmanager
def writing() -> Iterator[sqlite3.Connection]:
    """One transaction: all of it is stored, or none."""
    with reading() as database, database:
        database.execute("BEGIN IMMEDIATE")
        yield database


def _version(database: sqlite3.Connection) -> int:
    return int(database.execute("PRAGMA user_version").fetchone()[0])


def _migrate(database: sqlite3.Connection) -> None:
    with database:
        database.execute("BEGIN IMMEDIATE")
        version = _version(database)
        if version > FORMAT_VERSION:
            raise InputError(
                f"The library in {folder()} has format {version}, and this Yearclass reads up to "
                f"{FORMAT_VERSION}. Upgrade Yearclass; nothing was changed."
            )
        for statements in MIGRATIONS[version:]:
            for statement in statements:
                database.execute(statement)
        database.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
