"""Celery workers, through a real redis-server."""

import importlib.util
import json
import os
import shutil
import sys
from contextlib import ExitStack

import pandas as pd
import pytest

from engine.backtest.settings import BacktestSettings
from engine.errors import InputError
from engine.examples import example_stocks
from tests.prerequisites import require
from tests.runs import computed, submitted
from tests.servers import free_port, kill_family, running
from workspace.analyses import backtest
from workspace.units import Unit

DESIGN = (example_stocks(), BacktestSettings(draws=3000), ["mean", "ar1", "blend"])


@pytest.fixture
def broker(tmp_path, monkeypatch):
    require(shutil.which("redis-server"), "redis-server is not installed")
    require(importlib.util.find_spec("celery"), "the broker extra is not installed")
    port = free_port()
    options = ["--port", str(port), "--bind", "127.0.0.1", "--save", "", "--loglevel", "warning"]
    with running(["redis-server", *options], port, cwd=tmp_path):
        monkeypatch.setenv("YEARCLASS_BROKER_URL", f"redis://127.0.0.1:{port}/0")
        monkeypatch.setattr("workspace.units.broker.FIRST_WORKER_SECONDS", 120)
        yield os.environ["YEARCLASS_BROKER_URL"]


def worker(tmp_path):
    elsewhere = {**os.environ, "YEARCLASS_HOME": str(tmp_path / "no shared disk")}
    return running([sys.executable, "-m", "yearclass", "worker", "--jobs", "1"], env=elsewhere)


def test_workers_give_the_local_result_even_if_one_is_killed_midway(broker, tmp_path, monkeypatch):
    with worker(tmp_path) as doomed, ExitStack() as later:

        def kill(progress):
            if progress.done == 2:
                kill_family(doomed.pid)
                later.enter_context(worker(tmp_path))

        remote = backtest.run(*DESIGN, use_cache=False, on_progress=kill).forecasts
        assert doomed.poll() is not None
    assert not (tmp_path / "no shared disk").exists()
    monkeypatch.delenv("YEARCLASS_BROKER_URL")
    pd.testing.assert_frame_equal(remote, backtest.run(*DESIGN).forecasts, check_exact=True)


def test_no_workers_at_all_is_reported_and_the_messages_are_json(broker, monkeypatch):
    import redis

    monkeypatch.setattr("workspace.units.broker.FIRST_WORKER_SECONDS", 0)
    run = computed(submitted())
    assert (run.state, run.message[:22]) == ("failed", "No worker is listening")
    waiting = redis.Redis.from_url(broker).lrange("yearclass", 0, -1)
    assert [json.loads(each)["content-type"] for each in waiting] == ["application/json"] * 2


def test_a_broker_that_is_down_is_reported(broker, monkeypatch):
    monkeypatch.setenv("YEARCLASS_BROKER_URL", f"redis://127.0.0.1:{free_port()}/0")
    with pytest.raises(InputError, match="cannot be reached"):
        backtest.run(*DESIGN)


def test_a_worker_of_another_version_refuses_the_unit(broker):
    from workspace.units.broker import _compute

    class Trivial(Unit):
        def compute(self):
            return pd.DataFrame({"a": [1]})

    assert "table" in _compute("Trivial", "{}", Trivial().key())
    assert "another version" in _compute("Trivial", "{}", "the key of another engine")["error"]
    assert "another version" in _compute("Unknown", "{}", "")["error"]
