"""How reading grows with the size of a file: `python -m benchmarks.readers`. Linux only.

Each simulated file is read in a new process, at a usual size and at ten times that. Linear growth
gives ratios of about 10. The exit code is 1 if a ratio is over the target.
"""

import argparse
import gc
import multiprocessing
import re
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

from tests.workspace.readers import files, model_files
from tests.workspace.readers.r_files import flstock, rda
from workspace.readers import ReadOptions, read_paths
from workspace.readers.limits import MEGABYTE

TARGET_RATIO = 15


def _wide(scale: int) -> str:
    table = files.long_table(300 * scale, 60)
    return str(table.pivot(index="year", columns="stock", values="recruitment").to_csv())


def _at_age(scale: int) -> str:
    table = files.long_table(20 * scale, 50).merge(pd.DataFrame({"age": range(15)}), how="cross")
    table = table.rename(columns={"recruitment": "numbers", "ssb": "stock_weight"})
    return str(table.assign(f=0.3, m=0.2, maturity=0.5).to_csv(index=False))


def _blocks(scale: int) -> str:
    stocks = files.long_table(100 * scale, 60).groupby("stock")
    return "\n".join(
        f"{name}\n{rows.drop(columns='stock').to_csv(index=False)}" for name, rows in stocks
    )


def _broods(scale: int) -> str:
    table = files.long_table(100 * scale, 60).rename(columns={"year": "brood year"})
    total = table.pop("recruitment")
    return str(table.assign(rec3=total / 10, rec4=total / 2, rec5=total / 3).to_csv(index=False))


def _workbook(scale: int) -> bytes:
    table = files.long_table(150 * scale, 60)
    return bytes(files.workbook({"Stocks": [list(table), *table.to_numpy().tolist()]}))


def _flstocks(scale: int) -> bytes:
    stock = flstock(
        range(1960, 2020), range(15), stock_n=np.arange(1, 16).reshape(-1, 1, 1, 1, 1, 1)
    )
    return bytes(rda(stocks={f"SIM{number}": stock for number in range(80 * scale)}))


def _stock_smart(scale: int) -> bytes:
    return bytes(rda(data=files.stock_smart_table([f"SIM{n}" for n in range(200 * scale)])))


def _admb(scale: int) -> str:
    """A report with one long matrix of draws."""
    years = range(1960, 2020)
    row = " ".join(f"{year / 7:.4f}" for year in years)
    named = [f"Years\n{' '.join(map(str, years))}", "Likelihood\n1.5", "Ages\n1 2 3", "M\n1 2"]
    return "\n".join([*named, f"R\n{row}", f"SSB\n{row}", "Draws", *[row] * 4000 * scale])


def _ram(scale: int) -> bytes:
    return bytes(files.ram_archive(files.ram_tables(150 * scale, 60, other_series=35)))


# The larger RAM archive has the stocks, rows and columns of a release; the larger report is 200 MB.
KINDS: dict[str, Callable[[int], str | bytes]] = {
    "long table": lambda scale: files.long_table(300 * scale, 60).to_csv(index=False),
    "wide table": _wide,
    "at-age table": _at_age,
    "stacked blocks": _blocks,
    "brood table": _broods,
    "xlsx": _workbook,
    "FLStock list": _flstocks,
    "Stock SMART": _stock_smart,
    "Report.sso": lambda scale: files.report(filler=2 * MEGABYTE * scale // 20),
    "ADMB report": _admb,
    "RAM archive": _ram,
    "asar table": lambda scale: rda(out=model_files.asar(filler=60_000 * scale)),
    "BAM list": lambda scale: rda(runs=[model_files.bam(f"SIM{n}") for n in range(50 * scale)]),
    "SMS at age": lambda scale: model_files.sms_at_age(species=100 * scale),
    "web page": lambda scale: files.long_table(100 * scale, 60).to_html(index=False),
    "SAG XML": lambda scale: "".join(model_files.sag_xml(f"sim.{n}") for n in range(200 * scale)),
}
OPTIONS = {"ADMB report": ReadOptions(recruitment_column="R", ssb_column="SSB")}


def _megabytes(field: str) -> float:
    return int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 1024


def _cost(path: Path, options: ReadOptions) -> tuple[int, float, float]:
    """Stocks read, CPU seconds, and the peak megabytes above those of the idle process."""
    gc.collect()
    Path("/proc/self/clear_refs").write_text("5")
    idle, start = _megabytes("VmRSS"), time.process_time()
    reading = read_paths([path], options)
    seconds, peak = time.process_time() - start, _megabytes("VmHWM")
    if reading.problems:
        raise RuntimeError(reading.problems[0])
    return len(reading.stocks), seconds, peak - idle


def measure(kind: str) -> dict[str, str | float]:
    """The cost of the larger file, and its ratio to that of the usual one."""
    costs = []
    for scale in (1, 10):
        content = KINDS[kind](scale)
        with (
            tempfile.TemporaryDirectory() as folder,
            ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process,
        ):
            path = Path(folder, "simulated")
            size = path.write_bytes(content.encode() if isinstance(content, str) else content)
            costs.append(process.submit(_cost, path, OPTIONS.get(kind, ReadOptions())).result())
    (_, usual_seconds, usual_memory), (stocks, seconds, memory) = costs
    return {
        "kind": kind,
        "file_mb": size / MEGABYTE,
        "stocks": stocks,
        "cpu_seconds": seconds,
        "memory_mb": memory,
        "time_ratio": seconds / usual_seconds,
        "memory_ratio": memory / usual_memory,
    }


def main() -> None:
    """Print a row for each kind of file."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kind", action="append", choices=KINDS, help="measure only this kind")
    table = pd.DataFrame(map(measure, parser.parse_args().kind or KINDS))
    print(table.round(1).to_string(index=False))
    worst = table[["time_ratio", "memory_ratio"]].max(axis=None)
    print(f"Largest ratio: {worst:.1f}. Target: at most {TARGET_RATIO}.")
    sys.exit(int(worst > TARGET_RATIO))


if __name__ == "__main__":
    main()
