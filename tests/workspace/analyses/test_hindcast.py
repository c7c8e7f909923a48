"""Every front door gives the hindcast's own numbers."""

import pandas as pd
import pytest

import yearclass
from engine.hindcast.settings import HindcastSettings
from engine.numbers import fixed
from tests.age_structured import example
from tests.front_doors import Site, assert_same, command, saved
from tests.runs import computed
from workspace import library
from workspace.analyses import hindcast
from workspace.runs import hindcast as hindcast_run

METHODS = ["mean", "window"]
SETTINGS = {"horizons": (3, 5), "starts": (8, 15), "min_train": 12, "draws": 50, "seed": 3}


@pytest.fixture
def result():
    return hindcast.run([example()], HindcastSettings(**SETTINGS), METHODS)


def test_the_function_and_the_command(result, tmp_path, caplog):
    file = saved(example(), tmp_path)
    called = yearclass.hindcast(file, METHODS, **SETTINGS, cache=False)
    assert all(each in caplog.text for each in result.findings)
    command("hindcast", file, methods=METHODS, **SETTINGS, out=tmp_path)
    assert list(called) == list(result.tables)
    for name, table in result.tables.items():
        assert_same(called[name], table)
        assert_same(pd.read_csv(tmp_path / f"{name}.csv"), table)


def test_a_stored_run_its_page_and_its_downloads(result):
    (added,) = library.add([example()])
    run, site = computed(hindcast_run.submit([added.id], METHODS, result.settings)), Site()
    stored = hindcast_run.result_of(run)
    assert (list(stored.tables), stored.findings) == (list(result.tables), result.findings)
    for name, table in result.tables.items():
        assert_same(site.download(f"/runs/{run.id}/{name}.csv"), table)
    heading, body = site.page("/hindcast", run=run.id, horizon=3)
    assert heading == result.findings[0]
    errors = result.tables["ranking"].query("horizon == 3")["log_error"]
    assert all(f'"{fixed(each, 3)}"' in body for each in errors)
