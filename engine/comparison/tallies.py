"""Counts over a table of stock profiles."""

import pandas as pd

from engine.comparison.profile import SHIFT_COLUMNS
from engine.driver import Driver, Shape

NOT_STATED, NOT_TESTED = "Not stated", "not tested"
DRIVERS = (*(each.value for each in Driver), NOT_TESTED)


def driver_table(stocks: pd.DataFrame) -> pd.DataFrame:
    """Sellinger's table 1.1: a row a driver, with its stocks by shape and those with a shift."""
    tested = stocks[stocks["driver"] != ""]
    rows = []
    for driver in Driver:
        own = tested[tested["driver"] == driver]
        rows.append(
            {
                "driver": driver.value,
                **{shape.value: (own["shape"] == shape).sum() for shape in Shape},
                "stocks": len(own),
                "share": len(own) / len(tested) if len(tested) else float("nan"),
                "with_shift": (own["shifts"] > 0).sum(),
                "median_depletion": own["depletion"].median(),
                "median_sigma": own["sigma"].median(),
            }
        )
    return pd.DataFrame(rows)


def area_table(stocks: pd.DataFrame, by: str) -> pd.DataFrame:
    """Stocks by driver in each `region` or `fao_area`, the largest first."""
    areas, drivers = stocks[by].replace("", NOT_STATED), stocks["driver"].replace("", NOT_TESTED)
    counts = pd.crosstab(areas, drivers).reindex(columns=list(DRIVERS), fill_value=0)
    table = counts.rename(columns=lambda driver: driver.replace(" ", "_")).assign(
        stocks=counts.sum(axis=1), with_shift=(stocks["shifts"] > 0).groupby(areas).sum()
    )
    table = table.sort_values("stocks", ascending=False, kind="stable")
    return table.rename_axis(columns=None).reset_index()


def detector_tally(stocks: pd.DataFrame) -> pd.DataFrame:
    """For each detector and their agreement: the stocks that it was applied to, and its shifts."""
    rows = []
    for key, column in {**SHIFT_COLUMNS, "agreement": "agreed_years"}.items():
        # A detector that no stock was given has no row.
        if stocks[column].isna().all():
            continue
        failed = stocks["not_applied"].str.contains(rf"\b{key}\b")
        counts = stocks.loc[~failed, column].dropna().str.count(r"\d+")
        found = counts > 0
        rows.append((key, len(counts), found.sum(), found.mean(), counts.mean()))
    return pd.DataFrame(rows, columns=["detector", "stocks", "with_shift", "share", "mean_shifts"])
