"""Stocks' series as tidy tables."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from engine.stock import Stock


def series_table(stocks: Sequence[Stock]) -> pd.DataFrame:
    """A row per stock and year that has a value, with the years and values as they were given."""
    tables = [
        pd.DataFrame(
            {
                "stock": stock.name,
                "year": stock.years,
                "recruitment": stock.recruitment,
                "ssb": np.nan if stock.ssb is None else stock.ssb,
                "recruitment_age": stock.recruitment_age,
                "by_year_class": stock.by_year_class,
                "assumed": np.isin(stock.years, stock.assumed_years),
                "assessment_year": stock.assessment_year,
            }
        )
        for stock in stocks
    ]
    table = pd.concat(tables).astype({"recruitment_age": "Int64", "assessment_year": "Int64"})
    return table.dropna(subset=["recruitment", "ssb"], how="all").reset_index(drop=True)


def pairing_table(stock: Stock) -> pd.DataFrame:
    """Each recruitment beside the SSB that it is paired with, and whether it is fitted."""
    use = np.select(
        [
            np.isin(stock.years, stock.excluded_years),
            np.isin(stock.years, stock.assumed_years),
            ~stock.usable,
        ],
        ["left out", "assumed", "gap"],
        "fitted",
    )
    return pd.DataFrame(
        {
            "year": stock.years,
            "recruitment": stock.recruitment,
            "parent_year": stock.years - stock.lag,
            "parent_ssb": stock.parent_ssb(stock.years),
            "use": use,
        }
    )
