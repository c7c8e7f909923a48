"""CPU time an origin of every method, in a backtest: `python -m benchmarks.methods FILE`."""

import argparse
import time
from pathlib import Path

import pandas as pd

from engine.backtest.settings import BacktestSettings
from engine.backtest.unit import backtest_unit
from engine.forecast import OK
from engine.forecasters.registry import methods_for
from workspace.readers import read_paths

TARGET_MS = 60


def measure(file: Path, every: int, min_train: int) -> pd.DataFrame:
    """A row a method, with its fit, 1,000 paths and scores at horizons 1, 3, 5 and 10."""
    settings = BacktestSettings(horizons=(1, 3, 5, 10), draws=1000, min_train=min_train)
    stocks = [stock for stock in read_paths([file]).stocks if stock.usable.sum() > min_train]
    for method in methods_for(stocks[0], ["all"]):
        # Compiling, or loading what was compiled, happens once a process and is left out.
        backtest_unit(stocks[0], method, settings)
    rows = []
    # Methods take turns, so that a busy spell on the machine falls on all alike.
    for stock in stocks[::every]:
        for method in methods_for(stock, ["all"]):
            start = time.process_time()
            forecasts = backtest_unit(stock, method, settings)
            seconds = time.process_time() - start
            statuses = forecasts.drop_duplicates("origin")["status"]
            rows.append((method.key, len(statuses), (statuses != OK).sum(), seconds))
    units = pd.DataFrame(rows, columns=["method", "origins", "failed", "seconds"])
    table = units.groupby("method", sort=False).sum()
    table["ms_an_origin"] = 1000 * table.pop("seconds") / table["origins"]
    table["times_mean"] = table["ms_an_origin"] / table.loc["mean", "ms_an_origin"]
    return table


def main() -> None:
    """Print the table and its totals."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="stocks with recruitment and SSB")
    parser.add_argument("--every", type=int, default=1, help="take only every nth stock")
    parser.add_argument("--min-train", type=int, default=20, help="years in the first window")
    arguments = parser.parse_args()
    table = measure(arguments.file, arguments.every, arguments.min_train)
    print(table.round(2).to_string())
    total = table["ms_an_origin"].sum()
    print(f"{len(table)} methods: {total:.1f} ms an origin (target: at most {TARGET_MS})")


if __name__ == "__main__":
    main()
