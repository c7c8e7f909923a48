"""A workspace of each stored format opens whole."""

import json
import zipfile

import pytest

from components.query import Query
from pages.page import View
from pages.site_map import PAGES
from server.build import build_app
from server.settings import Settings
from tests.stocks import with_every_field
from tests.workspace.formats.write import ACCOUNT, FOLDER, PASSWORD, holdings
from workspace import accounts, backup, library, start_numbers
from workspace.database import FORMAT_VERSION, reading
from workspace.runs import report, store

# A format's workspace is written when it is released. Until then it may gain fields.
RELEASED = sorted(int(path.stem) for path in FOLDER.glob("*.zip"))


def test_every_earlier_format_has_its_workspace():
    assert set(RELEASED) >= set(range(1, FORMAT_VERSION))


def test_the_current_format_keeps_every_field_through_a_backup(home, tmp_path):
    stock = with_every_field()
    (saved,) = library.add([stock])
    backup.back_up(tmp_path / "copy.zip")
    library.delete([saved.id])
    backup.restore(tmp_path / "copy.zip")
    assert library.get(saved.id).stock == stock


def test_opening_an_earlier_format_marks_it_as_current(home):
    with zipfile.ZipFile(FOLDER / "1.zip") as archive:
        archive.extractall(home)
    with reading() as database:
        assert database.execute("PRAGMA user_version").fetchone()[0] == FORMAT_VERSION


def assert_holds(now, then, place="workspace"):
    """A later release may add to what was stored, but neither drop nor change it."""
    if isinstance(then, dict):
        for key, value in then.items():
            assert_holds(now[key], value, f"{place}/{key}")
    elif isinstance(then, list):
        assert len(now) == len(then), place
        for pair in zip(now, then, strict=True):
            assert_holds(*pair, place)
    else:
        assert now == (pytest.approx(then, nan_ok=True) if type(then) is float else then), place


@pytest.mark.parametrize("version", RELEASED)
@pytest.mark.parametrize("opened", ["in place", "by restore"])
def test_a_stored_workspace_opens_whole(version, opened, home):
    if opened == "in place":
        with zipfile.ZipFile(FOLDER / f"{version}.zip") as archive:
            archive.extractall(home)
    else:
        backup.restore(FOLDER / f"{version}.zip")
    stored = json.loads((FOLDER / f"{version}.json").read_text())
    assert len(start_numbers.kept(stored.pop("bootstrap"))) == 5
    assert_holds(holdings(), stored)
    assert accounts.authenticate(ACCOUNT, PASSWORD, "127.0.0.1")

    build_app(Settings())
    for run_id, run in stored["runs"].items():
        view = View(Query({"run": run_id, "stock": next(iter(stored["stocks"]))}))
        page = PAGES[f"/{run['kind']}"]
        assert page.controls(view) and page.content(view).body

    for run_id in (key for key, run in stored["runs"].items() if run["kind"] == "report"):
        doubt = report.analysis_of(store.get(run_id)).basis.doubt
        assert version > 1 or "revisions" not in doubt.includes

    edited = next(key for key, stock in stored["stocks"].items() if stock["excluded_years"])
    library.undo(edited, library.get(edited).revision)
    assert not library.get(edited).stock.excluded_years
    library.restore(*stored["deleted"])
    assert len(library.get(*stored["deleted"]).stock.years) > 20
