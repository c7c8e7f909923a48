"""Five methods against the fastest peer for each: `python -m benchmarks.peers FILE`.

Everyone fits the same training windows on one thread and forecasts five years. Yearclass also
simulates 1,000 paths, which the peers are spared. Start-up, imports and a first fit are not timed.
"""

import argparse
import io
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from engine.backtest.settings import BacktestSettings
from engine.backtest.trials import trials
from engine.errors import FitError
from engine.forecast import Simulation, simulate
from engine.forecasters.registry import METHODS
from engine.history import History
from workspace.readers import read_paths

KEYS, YEARS, TARGET = ("ar1", "arima", "ets", "simplex", "hmm"), 5, 0.1
OURS, HERE = "Yearclass", Path(__file__).parent
COLUMNS = ["method", "package", "ms", "failed"]
ONE_THREAD = {f"{name}_NUM_THREADS": "1" for name in ("OMP", "OPENBLAS", "MKL", "NUMBA")}


def time_ours(histories: Sequence[History]) -> pd.DataFrame:
    """CPU milliseconds a window for each of `KEYS`."""
    rows, settings = [], Simulation(draws=1000)
    for key in KEYS:
        simulate(METHODS[key], histories[0], YEARS, settings)
        start, failed = time.process_time(), 0
        for history in histories:
            try:
                simulate(METHODS[key], history, YEARS, settings)
            except FitError:
                failed += 1
        rows.append((key, OURS, 1000 * (time.process_time() - start) / len(histories), failed))
    return pd.DataFrame(rows, columns=COLUMNS)


def time_peers(interpreter: str, script: str, windows: Path) -> pd.DataFrame:
    """The rows that a peers' script prints. A package that is not installed has no `ms`."""
    if shutil.which(interpreter) is None:
        return pd.DataFrame([("", interpreter, np.nan, 0)], columns=COLUMNS)
    command = [interpreter, str(HERE / script), str(windows)]
    printed = subprocess.check_output(command, env=os.environ | ONE_THREAD, text=True)
    return pd.read_csv(io.StringIO(printed), names=COLUMNS)


def report(times: pd.DataFrame) -> None:
    """Print every time, then the sum of ours over the sum of the fastest peers."""
    absent, times = times[times["ms"].isna()], times.dropna(subset="ms")
    print(times.sort_values(["method", "ms"]).round(2).to_string(index=False))
    if len(absent):
        print(f"Absent: {', '.join(absent['package'].unique())}")
    fastest = times[times["package"] != OURS].groupby("method")["ms"].min()
    ours = times[times["package"] == OURS].set_index("method")["ms"][fastest.index]
    if alone := [key for key in KEYS if key not in fastest]:
        print(f"No ratio, for want of a peer for {', '.join(alone)}")
    else:
        print(
            f"{OURS} {ours.sum():.1f} ms, fastest peers {fastest.sum():.1f} ms: "
            f"ratio {ours.sum() / fastest.sum():.3f} (target: at most {TARGET})"
        )


def main() -> None:
    """Cut the windows, time everyone in turn, and report."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="stocks with recruitment and SSB, and no gaps")
    parser.add_argument("--every", type=int, default=5, help="take only every nth origin")
    parser.add_argument("--python", default=sys.executable, help="the Python that has the peers")
    parser.add_argument("--rscript", default="Rscript", help="the R that has forecast")
    arguments = parser.parse_args()
    stocks = read_paths([arguments.file]).stocks
    cuts = [trial for stock in stocks for trial in trials(stock, BacktestSettings())]
    histories = [trial.history for trial in cuts[:: arguments.every]]
    print(f"{len(histories)} origins of {len(stocks)} stocks; CPU ms an origin")
    with tempfile.TemporaryDirectory() as folder:
        windows = Path(folder, "windows.csv")
        pd.concat(
            pd.DataFrame({"window": number, "x": each.log_recruitment, "ssb": each.parent_ssb})
            for number, each in enumerate(histories)
        ).to_csv(windows, index=False)
        times = [
            time_ours(histories),
            time_peers(arguments.python, "peer_fits.py", windows),
            time_peers(arguments.rscript, "peer_fits.R", windows),
        ]
    report(pd.concat(times))


if __name__ == "__main__":
    main()
