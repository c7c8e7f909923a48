"""Runs for tests to work with."""

import time

from engine.backtest.settings import BacktestSettings
from tests.stocks import simulated_stock
from workspace import library
from workspace.runs import backtest, queue, store, worker

PATIENCE_SECONDS = 300
QUICK = BacktestSettings(draws=20, min_train=35)


def submitted(seed=1, stocks=1, methods=("mean", "ar1"), settings=QUICK):
    """A queued backtest of simulated stocks, named s0, s1 and so on."""
    added = library.add(simulated_stock(seed=n, name=f"s{n}") for n in range(stocks))
    return backtest.submit([each.id for each in added], methods, settings.replace(seed=seed))


def computed(run_id):
    """Compute a queued run in this process, and return its row."""
    worker.work(run_id, queue.claim(run_id))
    return store.get(run_id)


def eventually(condition, seconds=PATIENCE_SECONDS):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "It did not happen in time."
        time.sleep(0.05)
    return value
