"""Classify many stocks with every detector: `python -m benchmarks.classify FILE...`."""

import argparse
import time
from pathlib import Path

from engine.history import History
from engine.regimes.boxes import find_regimes
from engine.regimes.registry import DETECTORS
from engine.regimes.settings import RegimeSettings
from workspace.analyses import comparison
from workspace.readers import read_paths

TARGET_SECONDS = 60


def main() -> None:
    """Print the time of the whole comparison with no cache, and each detector's part in it."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="+", help="stocks with recruitment and SSB")
    parser.add_argument("--jobs", type=int, default=2, help="workers; CPU time is shown for 1")
    arguments = parser.parse_args()
    stocks, settings = read_paths(arguments.files).stocks, RegimeSettings()

    start, cpu = time.perf_counter(), time.process_time()
    tables = comparison.run(stocks, settings, arguments.jobs, use_cache=False).tables
    seconds, cpu = time.perf_counter() - start, time.process_time() - cpu
    for name in ("drivers", "detectors"):
        print(tables[name].round(2).to_string(index=False), end="\n\n")
    print(f"Steps that pass the test at 5%: {(tables['stocks']['step_p_value'] <= 0.05).sum()}")
    print(
        f"{len(tables['stocks'])} stocks in {seconds:.1f} s with --jobs {arguments.jobs}: "
        f"{seconds / TARGET_SECONDS:.2f} of the target"
        + (f" ({cpu:.1f} s of CPU)" if arguments.jobs == 1 else "")
    )

    histories = [History.of(stock) for stock in stocks]
    cpu = time.process_time()
    for history in histories:
        find_regimes(history)
    yardstick = time.process_time() - cpu
    for detector in DETECTORS.values():
        # Loading what was compiled happens once a process, and is left out.
        detector.detect(histories[0], settings)
        cpu = time.process_time()
        for history in histories:
            detector.detect(history, settings)
        cpu = time.process_time() - cpu
        each, ratio = 1000 * cpu / len(histories), cpu / yardstick
        print(f"{detector.label}: {each:.2f} ms a stock, {ratio:.2f} times PELT by ruptures")


if __name__ == "__main__":
    main()
