"""How a backtest of all methods scales with workers and stocks, and the memory that it takes.

python -m benchmarks.scaling GROUNDFISH.csv [--whole RAM.csv]
"""

import argparse
import os
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import pandas as pd
import psutil


def backtest(file: Path, jobs: int, scratch: Path) -> tuple[float, float]:
    """The command's seconds from start to end, and the peak MB of its largest process."""
    flags = f"--methods all --horizons 1,3,5,10 --jobs {jobs} --no-cache".split()
    command = [sys.executable, "-m", "yearclass", "backtest", str(file), "--out", str(scratch)]
    environment = {**os.environ, "OMP_NUM_THREADS": "1", "YEARCLASS_HOME": str(scratch)}
    began, peak = time.perf_counter(), 0
    with (scratch / "log").open("w") as log:
        process = psutil.Popen([*command, *flags], env=environment, stderr=log)
        while process.poll() is None:
            with suppress(psutil.Error):
                family = (process, *process.children(recursive=True))
                peak = max(peak, *(each.memory_info().rss for each in family))
            with suppress(psutil.TimeoutExpired):
                if process.wait(0.25):
                    sys.exit((scratch / "log").read_text())
    return time.perf_counter() - began, peak / 2**20


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--whole", type=Path, help="a large file, to run with one worker and two")
    arguments = parser.parse_args()
    table = pd.read_csv(arguments.file)
    names = table["stock"].unique()
    few = table[table["stock"].isin(names[:4])]
    copies = pd.concat(few.assign(stock=few["stock"] + f" {copy}") for copy in range(10))

    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)

        def timed(label: str, rows: pd.DataFrame, jobs: int) -> float:
            rows.to_csv(scratch / "stocks.csv", index=False)
            seconds, peak = backtest(scratch / "stocks.csv", jobs, scratch)
            print(f"{label}, {jobs} worker(s): {seconds:.1f} s, {peak:.0f} MB", flush=True)
            return seconds

        def compare_workers(label: str, rows: pd.DataFrame) -> None:
            one, two = (timed(label, rows, jobs) for jobs in (1, 2))
            print(f"Two workers are {one / two:.2f} times as fast as one (target: at least 1.7)")

        first = table[table["stock"] == names[0]]
        timed("Compiling, if need be", first, 1)
        timed("1 stock", first, 1)
        compare_workers(f"{len(names)} stocks", table)
        alone = backtest(scratch / "stocks.csv", 1, scratch)[0]
        with ThreadPoolExecutor() as pool:
            folders = [Path(tempfile.mkdtemp(dir=scratch)) for _ in range(2)]
            both = max(pool.map(lambda own: backtest(scratch / "stocks.csv", 1, own)[0], folders))
        print(f"Two separate commands do {2 * alone / both:.2f} times the work of one: the ceiling")
        small, large = timed("4 stocks", few, 1), timed("Ten copies of them", copies, 1)
        print(f"Ten times the stocks take {large / small:.1f} times as long (target: at most 11)")
        if arguments.whole:
            compare_workers(arguments.whole.name, pd.read_csv(arguments.whole))


if __name__ == "__main__":
    main()
