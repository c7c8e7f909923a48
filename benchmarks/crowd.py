"""Twenty users browsing, with no runs and then while two large runs compute.

python -m benchmarks.crowd RAM.csv
"""

import argparse
import random
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.site import finished, served, session
from engine.backtest.settings import BacktestSettings
from workspace import library
from workspace.readers import read_paths
from workspace.runs import backtest, store

USERS = 20
PATHS = ("/", "/stock", "/forecast", "/backtest", "/regimes", "/runs", "/methods")
# The seconds for which a user reads a page.
READING = (3, 12)


def page_request(address: str) -> dict[str, Any]:
    """The request with which a browser asks for a page, less the page."""
    callbacks = session().get(f"{address}/_dash-dependencies").json()
    output = next(each["output"] for each in callbacks if "page-body" in each["output"])
    parts = (part.rsplit(".", 1) for part in output.strip(".").split("..."))
    outputs = [{"id": name, "property": prop} for name, prop in parts]
    return {"output": output, "outputs": outputs, "changedPropIds": ["route.data"]}


def browse(address: str, stocks: list[str], user: int, seconds: float) -> list[float]:
    """One user's response times, with NaN for an error. A user takes the same path every time."""
    rng, client, request = random.Random(user), session(), page_request(address)
    times, end = [], time.monotonic() + seconds
    time.sleep(rng.uniform(0, READING[1]))
    while time.monotonic() < end:
        search = f"?stock={rng.choice(stocks)}"
        route = {"path": rng.choice(PATHS), "search": search, "byControl": False}
        body = {**request, "inputs": [{"id": "route", "property": "data", "value": route}]}
        # A fresh connection, since the server closes one that has been idle.
        response = client.post(
            f"{address}/_dash-update-component", json=body, headers={"Connection": "close"}
        )
        good = response.status_code == 200 and "This cannot be shown" not in response.text
        times.append(response.elapsed.total_seconds() if good else np.nan)
        time.sleep(rng.uniform(*READING))
    return times


def crowd(label: str, address: str, stocks: list[str], seconds: float) -> float:
    """Print the crowd's response times, and return their 95th percentile."""
    with ThreadPoolExecutor(USERS) as pool:
        users = pool.map(lambda user: browse(address, stocks, user, seconds), range(USERS))
        times = np.concatenate(list(users))
    median, slow = np.nanquantile(times, [0.5, 0.95])
    print(
        f"{label}: {len(times)} pages, {np.isnan(times).sum()} errors, "
        f"median {median:.2f} s, 95th percentile {slow:.2f} s"
    )
    return float(slow)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--seconds", type=float, default=60)
    arguments = parser.parse_args()
    with served() as address:
        stocks = [each.id for each in library.add(read_paths([arguments.file]).stocks)]
        crowd("Warming up", address, stocks, 15)
        quiet = crowd("No runs", address, stocks, arguments.seconds)
        runs = [backtest.submit(stocks, ["all"], BacktestSettings(seed=seed)) for seed in (1, 2)]
        busy = crowd("Two large runs", address, stocks, arguments.seconds)
        small = finished(backtest.submit(stocks[:1], ["blend", "mean"], BacktestSettings(seed=3)))
        if not all(store.get(run_id).computing for run_id in runs):
            sys.exit("The large runs ended too soon. Give a larger file.")
        print(f"A small run beside them took {small:.1f} s")
        print(f"The 95th percentile is {busy / quiet:.2f} times that with no runs (target: 3)")


if __name__ == "__main__":
    main()
