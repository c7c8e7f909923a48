"""A stock's indices, their records and RCT3's working, as tidy tables."""

from dataclasses import asdict

import numpy as np
import pandas as pd

from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.stock import Stock
from engine.surveys.calibration import calibrate
from engine.surveys.rct3 import Estimate, estimate
from engine.years import on_years

COMBINED = "Weighted mean"
_RCT3 = ["series", "slope", "intercept", "se", "rsquare", "n", "log_index", "log_prediction"]
RCT3_COLUMNS = ["stock", "year_class", "year", *_RCT3, "se_prediction", "weight"]
RCT3_COLUMNS += ["recruitment", "internal_se", "external_se", "variance_ratio"]
RECORD_COLUMNS = ["stock", "series", "used", "timing", "first_year_class", "last_year_class"]
RECORD_COLUMNS += ["pairs", "zeros", "signal", "slope", "log_error"]


def index_table(stock: Stock) -> pd.DataFrame:
    """A row a value, with the assessed `recruitment` of its year class.

    `known` says whether the index is in use and exists on the issue date.
    """
    history = History.of(stock)
    known = {each.label: each.years for each in history.surveys}
    estimated = stock.years[stock.usable], stock.recruitment[stock.usable]
    return pd.concat(
        [
            pd.DataFrame(
                {
                    "stock": stock.name,
                    "survey": each.survey,
                    "year": pd.array(
                        [None] * len(each.years) if each.age is None else each.years, dtype="Int64"
                    ),
                    "age": pd.array([each.age] * len(each.years), dtype="Int64"),
                    "timing": each.timing,
                    "index": each.values,
                    "series": each.label,
                    "year_class": each.year_classes,
                    "recruitment": on_years(*estimated, each.year_classes + stock.lag),
                    "known": np.isin(each.year_classes + stock.lag, known.get(each.label, [])),
                }
            )
            for each in (stock.surveys.indices if stock.surveys else ())
        ],
        ignore_index=True,
    )


def record_table(stock: Stock) -> pd.DataFrame:
    """A row an index, with what the blend has learned of it; NaN if its record is too short.

    `signal` is the probability that it follows recruitment, `slope` that of its log on log
    recruitment, and `log_error` the sd of log recruitment as this index alone would have it.
    """
    history = History.of(stock, provisional=True)
    learned = {}
    if fit := calibrate(history, list(history.surveys)):
        _, noise = fit.expected(1, fit.centre, float(history.observed.var()))
        errors = np.sqrt(noise) / np.maximum(fit.slope, 1e-9)
        rows = zip(fit.signal, fit.slope, errors, strict=True)
        learned = dict(zip((each.label for each in fit.indices), rows, strict=True))
    return pd.DataFrame(
        [
            (
                *(stock.name, each.label, each.used, each.timing, *each.year_classes[[0, -1]]),
                np.isin(each.year_classes + stock.lag, history.observed_years).sum(),
                0 if each.logged else (each.values == 0).sum(),
                *learned.get(each.label, (np.nan,) * 3),
            )
            for each in (stock.surveys.indices if stock.surveys else ())
        ],
        columns=RECORD_COLUMNS,
    )


def rct3_estimates(history: History, settings: MethodSettings) -> list[Estimate]:
    """Those of the year classes after the origin that an index with a record covers."""
    years = {int(year) for each in history.surveys for year in each.years}
    ahead = (year for year in sorted(years) if year > history.origin)
    return [found for year in ahead if (found := estimate(history, year, settings)).from_surveys]


def rct3_table(stock: Stock, settings: MethodSettings) -> pd.DataFrame:
    """For each surveyed year class, a row a series and then one of their weighted mean."""
    rows = []
    for found in rct3_estimates(History.of(stock), settings):
        place = {"stock": stock.name, "year_class": found.year - stock.lag, "year": found.year}
        for each, weight in zip(found.predictions, found.weights, strict=True):
            rows.append(place | asdict(each) | {"weight": weight})
        combined = {
            "series": COMBINED,
            "log_prediction": found.log_prediction,
            "se_prediction": found.se,
            "weight": 1.0,
            "recruitment": found.recruitment,
            "internal_se": found.internal_se,
            "external_se": found.external_se,
            "variance_ratio": (found.external_se / found.internal_se) ** 2,
        }
        rows.append(place | combined)
    return pd.DataFrame(rows, columns=RCT3_COLUMNS).astype({"n": "Int64"})
