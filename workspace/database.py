"""The SQLite file of stocks and runs, and the version of its format."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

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
            species TEXT, region TEXT, source TEXT, description TEXT NOT NULL DEFAULT '')""",
        "CREATE UNIQUE INDEX live_names ON stocks (name) WHERE deleted IS NULL",
        """CREATE TABLE revisions (
            stock_id TEXT NOT NULL, revision INTEGER NOT NULL, parent INTEGER, change TEXT NOT NULL,
            created REAL NOT NULL, record TEXT NOT NULL, PRIMARY KEY (stock_id, revision))""",
        """CREATE TABLE runs (
            id TEXT PRIMARY KEY, kind TEXT NOT NULL, title TEXT NOT NULL, request TEXT NOT NULL,
            state TEXT NOT NULL, message TEXT NOT NULL DEFAULT '', version TEXT NOT NULL DEFAULT '',
            done INTEGER NOT NULL DEFAULT 0, total INTEGER NOT NULL DEFAULT 0,
            cached INTEGER NOT NULL DEFAULT 0, attempt INTEGER NOT NULL DEFAULT 0,
            created REAL NOT NULL, heartbeat REAL NOT NULL, owner TEXT NOT NULL DEFAULT '',
            fingerprint TEXT NOT NULL DEFAULT '', deleted REAL, long INTEGER NOT NULL DEFAULT 0,
            crashes INTEGER NOT NULL DEFAULT 0, pid INTEGER NOT NULL DEFAULT 0,
            pid_started REAL NOT NULL DEFAULT 0)""",
        """CREATE TABLE run_stocks (
            run_id TEXT NOT NULL, position INTEGER NOT NULL, stock_id TEXT NOT NULL,
            name TEXT NOT NULL, record TEXT NOT NULL, PRIMARY KEY (run_id, position))""",
        "CREATE INDEX runs_of_stock ON run_stocks (stock_id)",
        "CREATE INDEX runs_by_state ON runs (state)",
        """CREATE TABLE accounts (
            name TEXT PRIMARY KEY COLLATE NOCASE, password TEXT NOT NULL, stamp TEXT NOT NULL)""",
        "CREATE TABLE keys (name TEXT PRIMARY KEY, key TEXT NOT NULL)",
        "CREATE TABLE failures (name TEXT COLLATE NOCASE, address TEXT, at REAL)",
    ),
    # Records of stocks gain optional fields, so those of format 1 are valid as they stand.
    # The version still rises, because a release that lacks the fields must refuse the file.
    (
        """CREATE TABLE picked_series (
            id INTEGER PRIMARY KEY AUTOINCREMENT, kind TEXT NOT NULL, names TEXT NOT NULL,
            choice TEXT NOT NULL, UNIQUE (kind, names))""",
    ),
)
FORMAT_VERSION = len(MIGRATIONS)
FILE = "yearclass.sqlite"


def connect(path: Path) -> sqlite3.Connection:
    """Open a database, made private if it is new, whatever its format."""
    if not path.exists():
        path.touch(mode=0o600)
    database = sqlite3.connect(path, timeout=60, isolation_level=None)
    database.row_factory = sqlite3.Row
    return database


@contextmanager
def reading() -> Iterator[sqlite3.Connection]:
    """A connection to the workspace's database, in the current format."""
    home = folder()
    try:
        with closing(connect(home / FILE)) as database:
            migrate(database, f"The library in {home}")
            yield database
    except (sqlite3.DatabaseError, PermissionError) as error:
        # The subclasses that are left are faults in the code, not in the disk or the file.
        if type(error) not in (sqlite3.OperationalError, sqlite3.DatabaseError, PermissionError):
            raise
        raise InputError(f"The library in {home} cannot be used: {error}.") from error


@contextmanager
def writing() -> Iterator[sqlite3.Connection]:
    """One transaction: all of it is stored, or none."""
    with reading() as database, database:
        database.execute("BEGIN IMMEDIATE")
        yield database


def is_damaged() -> bool:
    """Whether the file is no longer a sound database."""
    try:
        with closing(connect(folder() / FILE)) as database:
            return bool(database.execute("PRAGMA quick_check").fetchone()[0] != "ok")
    except sqlite3.DatabaseError as error:
        return error.sqlite_errorcode in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


def migrate(database: sqlite3.Connection, subject: str) -> None:
    """Bring a database to the current format, or refuse a newer one, naming it as `subject`."""
    if _version(database) == FORMAT_VERSION:
        return
    with database:
        database.execute("BEGIN IMMEDIATE")
        version = _version(database)
        if version > FORMAT_VERSION:
            raise InputError(
                f"{subject} has format {version}, and this Yearclass reads up to "
                f"{FORMAT_VERSION}. Upgrade Yearclass; nothing was changed."
            )
        for statements in MIGRATIONS[version:]:
            for statement in statements:
                database.execute(statement)
        database.execute(f"PRAGMA user_version = {FORMAT_VERSION}")


def _version(database: sqlite3.Connection) -> int:
    return int(database.execute("PRAGMA user_version").fetchone()[0])
