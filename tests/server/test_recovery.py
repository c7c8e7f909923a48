"""kill -9, against real processes."""

import pandas as pd
import psutil
import pytest

from engine.backtest.settings import BacktestSettings
from tests.runs import eventually, submitted
from tests.servers import client, gunicorn_process, kill_family
from workspace import library
from workspace.analyses.backtest import run as run_backtest
from workspace.backup import back_up, restore
from workspace.runs import backtest, store

pytest.importorskip("gunicorn", reason="gunicorn does not run on Windows")
DESIGN = {"stocks": 70, "settings": BacktestSettings(draws=2000, horizons=(3,))}


def midway(run_id, beyond=0):
    run = eventually(lambda: (run := store.get(run_id)).done > beyond and run)
    assert run.active
    return run


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_run_survives_the_death_of_its_worker_and_of_the_server(home, tmp_path):
    run_id = submitted(**DESIGN)
    with gunicorn_process(home) as (_, server):
        first = midway(run_id)
        worker = psutil.Process(first.pid)
        orphans = worker.children()
        worker.kill()
        eventually(lambda: all(map(is_gone, orphans)))
        eventually(lambda: (run := store.get(run_id)).attempt == 2 and run.cached)
        second = midway(run_id, beyond=store.get(run_id).cached)
        kill_family(server.pid)
        kill_family(second.pid)
    eventually(lambda: not store.get(run_id).computing)
    assert store.get(run_id).active

    with gunicorn_process(home) as (address, server):
        run = eventually(lambda: not (run := store.get(run_id)).active and run)
        assert (run.state, run.attempt) == ("done", 3)
        assert run.cached >= second.done
        eventually(lambda: not any(map(is_gone, psutil.Process(server.pid).children(True))))

        back_up(tmp_path / "live.zip")
        store.delete(run_id)
        table = f"{address}/runs/{run_id}/summary.csv"
        assert client().get(table).status_code == 400
        restore(tmp_path / "live.zip")
        assert client().get(table).text.startswith("stock,method,horizon")

    stocks = [library.get(f"s{n}").stock for n in range(DESIGN["stocks"])]
    fresh = run_backtest(stocks, DESIGN["settings"], ["mean", "ar1"], jobs=1, use_cache=False)
    pd.testing.assert_frame_equal(backtest.forecasts_of(run), fresh.forecasts, check_exact=True)


def test_the_death_of_one_process_of_a_pool_loses_nothing():
    stocks = store.snapshot(submitted(stocks=12))
    killed = []

    def kill_one(progress):
        if progress.done == 1:
            children = psutil.Process().children()
            killed.append(next(each for each in children if "LokyProcess" in str(each.cmdline())))
            killed[0].kill()

    design = (stocks, DESIGN["settings"], ["mean", "ar1"])
    survived = run_backtest(*design, jobs=2, use_cache=False, on_progress=kill_one)
    assert killed
    pd.testing.assert_frame_equal(survived.forecasts, run_backtest(*design, jobs=1).forecasts)
