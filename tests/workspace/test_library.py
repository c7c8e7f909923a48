import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from engine.errors import InputError
from engine.examples import example_stocks
from tests.prerequisites import ROOT
from tests.stocks import simulated_stock
from workspace import database, library


def test_a_stock_comes_back_whole():
    stock = example_stocks()[0].replace(vintages=[simulated_stock(assessment_year=2020)])
    (saved,) = library.add([stock])
    assert library.get(saved.id).stock == stock


def test_importing_again_never_silently_overwrites():
    first, other = simulated_stock(name="cod"), simulated_stock(name="cod", seed=1)
    outcomes = [library.add([stock])[0] for stock in (first, first, other, other)]
    assert [(each.name, each.outcome) for each in outcomes] == [
        ("cod", "added"),
        ("cod", "unchanged"),
        ("cod (2)", "renamed"),
        ("cod (2)", "unchanged"),
    ]
    assert library.get("cod").stock == first


def test_a_replacement_can_be_undone():
    first, other = simulated_stock(name="cod"), simulated_stock(name="cod", seed=1)
    library.add([first])
    library.add([other], replace=True)
    assert library.get("cod").stock == other
    library.undo("cod", library.get("cod").revision)
    assert library.get("cod").stock == first


def test_an_import_is_all_or_nothing():
    def stocks():
        yield simulated_stock(name="cod")
        raise InputError("cut off")

    with pytest.raises(InputError, match="cut off"):
        library.add(stocks())
    assert library.entries() == []


def test_of_several_people_editing_one_revision_one_wins_and_the_rest_are_told():
    library.add([simulated_stock(name="cod")])
    stored = library.get("cod")

    def edit(age):
        try:
            library.update("cod", stored.revision, stored.stock.replace(recruitment_age=age), "Age")
        except InputError as error:
            return str(error)
        return age

    with ThreadPoolExecutor(4) as pool:
        outcomes = list(pool.map(edit, range(4)))
    assert outcomes.count("cod was changed meanwhile. Reload to see the change.") == 3
    assert library.get("cod").stock.recruitment_age in outcomes


def test_a_deleted_stock_is_restored_beside_one_that_took_its_name():
    first = simulated_stock(name="cod")
    library.add([first])
    library.delete(["cod"])
    library.add([simulated_stock(name="cod", seed=1)])
    library.restore("cod")
    assert [entry.name for entry in library.entries()] == ["cod", "cod (2)"]
    assert library.get("cod").stock == first.replace(name="cod (2)")


def test_deleted_examples_stay_deleted():
    library.add_examples_once()
    assert [entry.name.endswith("(simulated)") for entry in library.entries()] == [True] * 6
    library.delete(entry.id for entry in library.entries())
    library.add_examples_once()
    assert library.entries() == []


@pytest.mark.parametrize("name", ["x'); DROP TABLE stocks;--", "../../etc", "鱈", "é" * 200])
def test_a_name_stays_text(name):
    (saved,) = library.add([simulated_stock(name=name)])
    assert library.get(saved.id).stock.name == name
    assert saved.id.replace("-", "").isalnum() and saved.id.isascii()


def test_a_newer_format_is_refused_and_left_alone(home):
    library.add([simulated_stock()])
    newer = database.FORMAT_VERSION + 1
    with sqlite3.connect(home / database.FILE) as connection:
        connection.execute(f"PRAGMA user_version = {newer}")
    before = (home / database.FILE).read_bytes()
    with pytest.raises(InputError, match=f"has format {newer}.*Upgrade Yearclass"):
        library.entries()
    assert (home / database.FILE).read_bytes() == before


def test_a_disk_that_fills_during_an_import_gives_a_message_and_no_damage(home, tmp_path):
    resource = pytest.importorskip("resource")
    library.add([simulated_stock(name="cod")])
    rows = [f"s{stock},{1900 + year},{year + 1}.123" for stock in range(300) for year in range(99)]
    (tmp_path / "many.csv").write_text("\n".join(["stock,year,recruitment", *rows]))
    room = (home / database.FILE).stat().st_size + 20_000
    done = subprocess.run(
        [sys.executable, "-B", "-m", "yearclass", "import", tmp_path / "many.csv"],
        cwd=ROOT,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
    )
    assert done.returncode == 2
    assert "cannot be used" in done.stderr.splitlines()[-1]
    assert [entry.name for entry in library.entries()] == ["cod"]
    assert not database.is_damaged()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such modes")
def test_the_data_are_private(home):
    library.entries()
    assert [path.stat().st_mode & 0o077 for path in (home, home / database.FILE)] == [0, 0]
