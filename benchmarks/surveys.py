"""Score one-year forecasts that use survey indices, and what a survey with no signal costs.

python -m benchmarks.surveys

A year class is scored where an index of it has ten earlier pairs, and only such indices are used.
The last three assessed years are left out.
"""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from time import process_time

import numpy as np
import pandas as pd

from engine.backtest import scores
from engine.forecast import Simulation, simulate
from engine.forecasters.registry import METHODS
from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.stock import Stock
from engine.surveys.indices import CohortIndex
from scripts.reference_stocks import DATA
from workspace.readers import ReadOptions, read_paths
from workspace.surveys.options import attach_surveys

MIN_PAIRS, UNSETTLED_YEARS = 10, 3
SETTINGS = Simulation(method_settings=MethodSettings(rct3_rescale="all"))


def surveyed_stocks(data: Path, issue_date: str) -> list[Stock]:
    """The stocks with at-age data that have indices."""
    stocks = read_paths([data / "age_structured" / "at_age.csv"]).stocks
    given = {"survey_file": data / "surveys" / "survey_indices.csv", "issue_date": issue_date}
    return [each for each in attach_surveys(stocks, given, ReadOptions())[0] if each.surveys]


def cases(stock: Stock) -> Iterator[tuple[History, float]]:
    """Each history that can be scored, and the log recruitment that followed it."""
    years, recruitment = stock.years[stock.usable], stock.recruitment[stock.usable]
    for row in range(MIN_PAIRS, len(years) - UNSETTLED_YEARS):
        history = History.of(stock, years[row] - 1)
        proven = tuple(
            each
            for each in history.surveys
            if years[row] in each.years and np.isin(each.years, years[:row]).sum() >= MIN_PAIRS
        )
        if proven:
            yield replace(history, surveys=proven), float(np.log(recruitment[row]))


def noise_like(stock: Stock, history: History, memory: float) -> History:
    """The history with a simulated AR(1) series of log sd 0.8 in place of each index."""
    noise = []
    for each in history.surveys:
        rng = np.random.default_rng([*f"{stock.name}{each.label}".encode()])
        logs = rng.normal(0, 0.8, len(each.years))
        for year in range(1, len(logs)):
            logs[year] = memory * logs[year - 1] + np.sqrt(1 - memory**2) * logs[year]
        noise.append(CohortIndex(each.label, each.years, np.exp(logs)))
    return replace(history, surveys=tuple(noise))


def scored(stock: Stock) -> Iterator[dict[str, object]]:
    """A row a case and method."""
    for history, observed in cases(stock):
        for name, key, seen in (
            ("blend", "blend", history),
            ("rct3", "rct3", history),
            ("blend, no surveys", "blend", replace(history, surveys=())),
            ("blend, white noise", "blend", noise_like(stock, history, 0.0)),
            ("blend, AR(1) noise", "blend", noise_like(stock, history, 0.7)),
            ("geomean10", "geomean10", history),
        ):
            started = process_time()
            _, draws = simulate(METHODS[key], seen, 1, SETTINGS)
            seconds, truth = process_time() - started, np.array([observed])
            tail = abs(scores.pit(truth, draws)[0] - 0.5)
            yield {
                "stock": stock.name,
                "method": name,
                "crps": scores.crps(truth, draws)[0],
                "squared_error": (np.median(draws) - observed) ** 2,
                "within_80": tail <= 0.4,
                "within_95": tail <= 0.475,
                "seconds": seconds,
            }


def summary(rows: pd.DataFrame) -> pd.DataFrame:
    """CRPS is averaged within and then across stocks; `pooled` is over all forecasts alike."""
    by_stock = rows.groupby(["stock", "method"], sort=False)[["crps", "squared_error"]].mean()
    crps, rmse = by_stock["crps"].unstack(), by_stock["squared_error"].unstack() ** 0.5
    methods = rows.groupby("method", sort=False)
    pooled, seconds = methods["crps"].mean(), methods["seconds"].median()
    return pd.DataFrame(
        {
            "crps": crps.mean(),
            "relative": crps.mean() / crps["geomean10"].mean(),
            "pooled": pooled / pooled["geomean10"],
            "median_rmse_ratio": rmse.div(rmse["geomean10"], axis=0).median(),
            "beats_rct3_in": crps.lt(crps["rct3"], axis=0).sum(),
            "within_80": methods["within_80"].mean(),
            "within_95": methods["within_95"].mean(),
            "time": seconds / seconds["blend, no surveys"],
        }
    )


def main() -> None:
    """Print a table for each issue date."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DATA, help="the folder of reference data")
    parser.add_argument("--issue-dates", default="12-31,06-15", help="joined by commas")
    arguments = parser.parse_args()
    for issue_date in arguments.issue_dates.split(","):
        stocks = surveyed_stocks(arguments.data, issue_date)
        rows = pd.DataFrame(row for stock in stocks for row in scored(stock))
        forecasts = (rows["method"] == "blend").sum()
        print(f"Issued {issue_date}: {forecasts} forecasts of {rows['stock'].nunique()} stocks")
        print(summary(rows).round(3).to_string(), end="\n\n")


if __name__ == "__main__":
    main()
