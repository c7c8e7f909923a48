"""Which methods' projections are flagged, on every at-age stock: `python -m benchmarks.flags`."""

import argparse
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from engine.forecast import OK
from engine.forecasters.registry import ALL, methods_for
from engine.projection.plausibility import flag, highest_ssb
from engine.projection.preparation import prepare
from engine.projection.project import projectors
from engine.projection.settings import ProjectionSettings
from engine.stock import Stock
from scripts.reference_stocks import DATA
from workspace.readers import read_paths


def rows(stock: Stock, settings: ProjectionSettings) -> Iterator[dict[str, object]]:
    """For each method that works, its flag and its highest median SSB over the record."""
    basis = prepare(stock, settings)
    for projector in projectors(basis, methods_for(stock, [ALL])):
        projection = projector.project()
        if projection.status == OK:
            yield {
                "stock": stock.name,
                "method": projection.method,
                "peak": np.median(projection.paths["ssb"], axis=1).max() / highest_ssb(basis),
                "flag": flag(basis, projector, projection),
            }


def main() -> None:
    """Print every flag, a count by method, and the largest SSB that has no flag."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--years", type=int, default=20)
    parser.add_argument("--harvest", default="multiplier:1")
    parser.add_argument("--data", type=Path, default=DATA, help="the folder of reference data")
    arguments = parser.parse_args()
    settings = ProjectionSettings(years=arguments.years, harvest=arguments.harvest)
    stocks = read_paths([arguments.data / "age_structured"]).stocks
    table = pd.DataFrame(row for stock in stocks for row in rows(stock, settings))
    flagged = table["flag"] != ""
    for each in table[flagged].itertuples():
        print(f"{each.stock}, {each.method}: {each.flag}")
    kinds = {"on a bound": "^(?:On a bound|Flat)", "runs away": "SSB reaches"}
    counts = pd.DataFrame(
        {name: table["flag"].str.contains(words) for name, words in kinds.items()}
    )
    print(f"\n{flagged.sum()} of {len(table)} projections of {len(stocks)} stocks are flagged")
    print(counts[flagged].groupby(table["method"]).sum())
    print("\nWith no flag, the highest median SSB over the record")
    peaks = table[~flagged].sort_values("peak", ascending=False).drop_duplicates("stock")
    print(peaks.head(8)[["stock", "method", "peak"]].round(1).to_string(index=False))


if __name__ == "__main__":
    main()
