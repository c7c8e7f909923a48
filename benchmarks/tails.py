"""The blend's mean SSB, against the truth and between seeds: `python -m benchmarks.tails`."""

import argparse
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.known_truth import Truth, last_ssb
from engine.forecasters.blend import BLEND
from engine.stock import Stock
from scripts.reference_stocks import DATA
from workspace.readers import read_paths

YEARS = 20
SEEDS = range(1, 6)


def mean_ratios(truth: Truth, histories: int) -> pd.Series:
    """For each simulated history, the blend's mean SSB in the last year over the true mean."""
    stocks = map(truth.stock, range(histories))
    paths = (last_ssb(stock, [BLEND, true], YEARS) for stock, true in stocks)
    return pd.Series([blend.mean() / true.mean() for blend, true in paths])


def seed_spread(stock: Stock, years: int) -> float:
    """The highest mean SSB in the last year over the lowest, among the seeds."""
    means = [last_ssb(stock, [BLEND], years, seed=seed)[0].mean() for seed in SEEDS]
    return float(np.max(means) / np.min(means))


def main() -> None:
    """Print the ratios on simulated stocks, then the least stable of the at-age stocks."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--histories", type=int, default=40, help="simulated for each row")
    parser.add_argument("--data", type=Path, default=DATA, help="the folder of reference data")
    arguments = parser.parse_args()
    rows = {}
    for design in product((0.8, 1.2), (0, 0.5), (1, 0.75), (25, 50)):
        ratios = mean_ratios(Truth(*design), arguments.histories)
        rows[design] = {"mean": ratios.mean(), "median": ratios.median()}
    table = pd.DataFrame(rows).T.rename_axis(["log sd", "rho", "steepness", "years"])
    print(f"Simulated stocks: mean SSB in year {YEARS} over the truth's\n{table.round(2)}\n")
    stocks = read_paths([arguments.data / "age_structured"]).stocks
    spreads = pd.DataFrame(
        {f"year {years}": {s.name: seed_spread(s, years) for s in stocks} for years in (10, YEARS)}
    )
    worst = spreads.loc[spreads.max(axis=1).nlargest(5).index]
    print(f"{len(stocks)} stocks: highest mean SSB over lowest, {len(SEEDS)} seeds")
    print(worst.round(2))


if __name__ == "__main__":
    main()
