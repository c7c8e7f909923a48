"""Every pair of an assessment and a later one of the same stock, as a table to learn from."""

from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pandas as pd

from engine.backtest.vintages import aligned_vintages
from engine.doubt.pattern import OwnRecord
from engine.doubt.revisions import CONVERGED, MIN_CONVERGED, last_data_year, revision
from engine.forecast import OK
from engine.stock import Stock
from engine.years import on_years
from workspace.readers import File, ReadOptions, read_files

# One year on, most of a revision is still to come. Long after, it is another model's view.
YEARS_LATER = range(2, 7)
# Larger ones were entered as percentages.
LARGEST_RHO = 1.5


def assessed_stocks(data: Path) -> dict[str, list[Stock]]:
    """ICES's and NOAA's stocks, each with its earlier assessments and the bounds they gave."""
    folder = data / "vintages"
    ices = pd.concat(pd.read_csv(folder / f"ices_sag{part}.csv") for part in ("_2014_2017", ""))
    bounds = pd.read_csv(
        folder / "ices_sag_bounds.csv", index_col=["stock", "assessment_year"]
    ).sort_index()

    def read(table: pd.DataFrame) -> list[Stock]:
        file = File("vintages.csv", table.to_csv(index=False).encode())
        return list(read_files([file], ReadOptions(decimal=".")).stocks)

    def bounded(stock: Stock, name: str) -> Stock:
        if (name, stock.assessment_year) not in bounds.index:
            return stock
        own = bounds.loc[name, stock.assessment_year].set_index("year").reindex(stock.years)
        return stock.replace(uncertainty={end: own[end] for end in ("ssb_low", "ssb_high")})

    return {
        "ICES": [
            bounded(stock, stock.name).replace(
                vintages=[bounded(each, stock.name) for each in stock.vintages]
            )
            for stock in read(ices)
        ],
        "NOAA": read(pd.read_csv(folder / "noaa_stock_smart.csv")),
    }


def revision_cases(data: Path) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The revisions of SSB, with what each assessment knew at the time; and of year classes."""
    published = pd.read_csv(data / "vintages" / "ices_mohns_rho.csv")
    rhos = published[published["ssb_rho"].between(-0.9, LARGEST_RHO)]
    rho_of = rhos.groupby(["stock", "assessment_year"])["ssb_rho"].median().to_dict()
    ssb, year_classes = [], []
    for source, stocks in assessed_stocks(data).items():
        for stock in stocks:
            labels = {"source": source, "stock": stock.name}
            ssb += [labels | row for row in _ssb_rows(stock, rho_of)]
            year_classes += [labels | row for row in _year_class_rows(stock)]
    return pd.DataFrame(ssb), pd.DataFrame(year_classes)


def _ssb_rows(stock: Stock, rho_of: dict[tuple[str, int], float]) -> Iterator[dict[str, object]]:
    assessments = [*stock.vintages, stock]
    for place, earlier in enumerate(stock.vintages):
        then = earlier.replace(vintages=assessments[:place])
        rho = rho_of.get((stock.name, earlier.assessment_year or 0))
        own = {**asdict(OwnRecord.of(then, rho)), "rho": rho}
        for later in assessments[place + 1 :]:
            if (found := revision(earlier, later)) and found.years_later in YEARS_LATER:
                yield {**asdict(found), **own}


def _year_class_rows(stock: Stock) -> Iterator[dict[str, object]]:
    """The revision of each year class, by the years of data on it after it recruited."""
    latest = np.where(stock.usable, stock.recruitment, np.nan)
    for vintage in aligned_vintages(stock):
        earlier = vintage.stock
        gap = (stock.assessment_year or 0) - (earlier.assessment_year or 0)
        if vintage.status != OK or gap < YEARS_LATER[0]:
            continue
        years = last_data_year(earlier) - np.arange(CONVERGED.stop)
        then = on_years(earlier.years, np.where(earlier.usable, earlier.recruitment, np.nan), years)
        revised = np.log(on_years(stock.years, latest, years + vintage.shift) / then)
        converged = revised[CONVERGED][~np.isnan(revised[CONVERGED])]
        if len(converged) >= MIN_CONVERGED:
            for seen in np.flatnonzero(~np.isnan(revised[: CONVERGED.start])):
                yield {"years_seen": seen, "revision": revised[seen] - np.median(converged)}
