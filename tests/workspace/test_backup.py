import sqlite3
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest

from engine.errors import InputError
from tests.runs import computed, submitted
from tests.stocks import simulated_stock
from workspace import accounts, database, library
from workspace.backup import back_up, restore
from workspace.runs import backtest, store


def names():
    return [entry.name for entry in library.entries()]


def test_a_backup_opens_on_another_machine(tmp_path, monkeypatch):
    run = computed(submitted())
    forecasts = backtest.forecasts_of(run)
    accounts.add("user1", "a long password")
    back_up(tmp_path / "backup.zip")
    monkeypatch.setenv("YEARCLASS_HOME", str(tmp_path / "elsewhere"))
    restore(tmp_path / "backup.zip")
    assert names() == ["s0"]
    assert accounts.authenticate("user1", "a long password", "")
    pd.testing.assert_frame_equal(backtest.forecasts_of(store.get(run.id)), forecasts)


def test_a_restore_can_itself_be_undone(tmp_path):
    back_up(tmp_path / "empty.zip")
    library.add([simulated_stock(name="later")])
    before = restore(tmp_path / "empty.zip")
    assert names() == []
    restore(before)
    assert names() == ["later"]


def test_restoring_a_backup_from_before_the_accounts_does_not_take_the_login_away(tmp_path):
    back_up(tmp_path / "early.zip")
    accounts.add("user1", "a long password")
    restore(tmp_path / "early.zip")
    assert accounts.names() == ["user1"]


def test_a_backup_taken_during_imports_holds_whole_imports(tmp_path):
    pairs = [[simulated_stock(name=f"{n}{half}") for half in "ab"] for n in range(40)]
    with ThreadPoolExecutor(1) as pool:
        imports = [pool.submit(library.add, pair) for pair in pairs]
        imports[3].result()
        back_up(tmp_path / "live.zip")
    restore(tmp_path / "live.zip")
    assert len(names()) >= 8 and len(names()) % 2 == 0


def test_a_ruined_library_is_restored(tmp_path, home):
    library.add([simulated_stock(name="cod")])
    back_up(tmp_path / "backup.zip")
    (home / database.FILE).write_bytes(b"ruined" * 5000)
    assert restore(tmp_path / "backup.zip").read_bytes().startswith(b"ruined")
    assert names() == ["cod"]


@pytest.mark.parametrize("damage", [lambda b: b[:-40], lambda b: b[:99] + b"x" * 50 + b[149:]])
def test_a_damaged_backup_changes_nothing(tmp_path, damage):
    path = tmp_path / "backup.zip"
    back_up(path)
    library.add([simulated_stock(name="later")])
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(InputError, match="not a whole Yearclass backup"):
        restore(path)
    assert names() == ["later"]


def test_a_backup_of_a_newer_format_is_refused(tmp_path):
    with sqlite3.connect(tmp_path / database.FILE) as connection:
        connection.execute("PRAGMA user_version = 99")
    with zipfile.ZipFile(tmp_path / "newer.zip", "w") as archive:
        archive.write(tmp_path / database.FILE, database.FILE)
    with pytest.raises(InputError, match=r"newer.zip has format 99.*Upgrade"):
        restore(tmp_path / "newer.zip")


def test_a_backup_never_overwrites(tmp_path):
    back_up(tmp_path / "backup.zip")
    with pytest.raises(InputError, match="exists already"):
        back_up(tmp_path / "backup.zip")
