"""Backtest the sibling regression on brood tables: `python -m benchmarks.siblings FILE...`."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from engine.backtest.settings import BacktestSettings
from engine.backtest.unit import backtest_unit
from engine.forecast import Simulation
from engine.forecasters.registry import METHODS
from engine.returns.run import record_table
from workspace.readers import read_paths

BROODS = BacktestSettings(horizons=(1, 2, 3), min_train=20, draws=500)


def report(path: Path) -> None:
    """Print the scores of broods by horizon, and those of runs, pooled over a file's stocks."""
    stocks = [stock for stock in read_paths([path]).stocks if stock.returns]
    methods = [METHODS[key] for key in ("sibling", "geomean10")]
    broods = pd.concat(backtest_unit(each, method, BROODS) for each in stocks for method in methods)
    broods["held95"] = broods["observed"].between(broods["q025"], broods["q975"])
    print(f"{path.name}: {len(stocks)} stocks, {(broods['status'] != 'ok').sum()} failed fits")
    print(broods.groupby(["horizon", "method"])[["crps_log", "held95"]].mean().round(3))
    runs = pd.concat(record_table(s.name, s.returns, Simulation()) for s in stocks if s.returns)
    errors = np.log(runs[["q50", "geomean10"]].div(runs["observed"], axis=0)).abs().mean()
    print(
        f"{len(runs)} runs: mean absolute log error {errors['q50']:.2f}, against "
        f"{errors['geomean10']:.2f} for the ten-year geometric mean; the 80% and 95% intervals "
        f"hold {runs['observed'].between(runs['q10'], runs['q90']).mean():.0%} and "
        f"{runs['observed'].between(runs['q025'], runs['q975']).mean():.0%}"
    )


if __name__ == "__main__":
    for name in sys.argv[1:]:
        report(Path(name))
