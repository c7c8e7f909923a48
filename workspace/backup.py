"""Copy the whole workspace to one file and back, while the server runs."""

import re
import shutil
import sqlite3
import tempfile
import zipfile
import zlib
from contextlib import closing
from datetime import datetime
from pathlib import Path

from engine.errors import InputError
from workspace import database
from workspace.export import write_whole
from workspace.home import folder

# The files that are kept beside the database. No other name in a backup is ever written.
_KEPT = re.compile(r"(runs/[0-9a-f]+|bootstraps)/([\w-]+\.(?:parquet|txt))")


def back_up(target: Path) -> None:
    """Write a zip of the stocks, runs and accounts. It is complete or not there at all."""
    if target.exists():
        raise InputError(f"{target} exists already. Choose another name.")
    partial = target.with_name(f"{target.name}.partial")
    try:
        with tempfile.TemporaryDirectory(dir=folder("cache")) as scratch:
            copy = Path(scratch) / database.FILE
            with database.reading() as live, closing(sqlite3.connect(copy)) as snapshot:
                live.backup(snapshot)
            partial.touch(mode=0o600)
            with zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED) as archive:
                archive.write(copy, database.FILE)
                # A run's tables are written before it is marked done, so none is missing here.
                for path in (*folder("runs").rglob("*"), *folder("bootstraps").iterdir()):
                    if _KEPT.fullmatch(name := path.relative_to(folder()).as_posix()):
                        archive.write(path, name)
        partial.replace(target)
    except OSError as error:
        if partial.exists():
            partial.unlink()
        raise InputError(f"{target} cannot be written: {error.strerror}.") from None


def restore(source: Path) -> Path:
    """Make the workspace what it was at the backup. Returns a backup of what it held before."""
    try:
        with (
            zipfile.ZipFile(source) as archive,
            tempfile.TemporaryDirectory(dir=folder("cache")) as scratch,
        ):
            if database.FILE not in archive.namelist() or archive.testzip():
                raise zipfile.BadZipFile
            with closing(database.connect(Path(archive.extract(database.FILE, scratch)))) as copy:
                if copy.execute("PRAGMA integrity_check").fetchone()[0] != "ok":
                    raise zipfile.BadZipFile
                database.migrate(copy, f"The backup {source}")
                before = _keep_present()
                for match in filter(None, map(_KEPT.fullmatch, archive.namelist())):
                    write_whole(folder(*match[1].split("/")) / match[2], archive.read(match[0]))
                with database.reading() as live:
                    _keep_logins(live, copy)
                    copy.backup(live)
    except (zipfile.BadZipFile, zlib.error, EOFError, sqlite3.DatabaseError):
        message = f"{source} is not a whole Yearclass backup. Nothing was changed."
        raise InputError(message) from None
    except OSError as error:
        raise InputError(f"{source} cannot be restored: {error.strerror}.") from None
    return before


def _keep_logins(live: sqlite3.Connection, copy: sqlite3.Connection) -> None:
    """Going back in time must not reopen a closed account, or take a server's login away."""
    for table, marks in (("accounts", "?, ?, ?"), ("keys", "?, ?")):
        if rows := live.execute(f"SELECT * FROM {table}").fetchall():
            copy.execute(f"DELETE FROM {table}")
            copy.executemany(f"INSERT INTO {table} VALUES ({marks})", map(tuple, rows))


def _keep_present() -> Path:
    """Back up what is about to be replaced, or set it aside if it is too damaged for that."""
    name = f"before-restore-{datetime.now():%Y%m%d-%H%M%S-%f}"
    if database.is_damaged():
        return Path(shutil.move(folder() / database.FILE, folder("backups") / f"{name}.sqlite"))
    back_up(folder("backups") / f"{name}.zip")
    return folder("backups") / f"{name}.zip"
