"""derived_posteriors.sso: a row for each draw of a run of MCMC, and a column for each label."""

import re

import numpy as np

from engine.assessment.replicates import bounds, require_near, thinned
from engine.errors import InputError
from engine.records import Floats
from engine.stated_errors import StatedErrors
from engine.stock import Stock
from engine.years import on_years
from workspace.readers import limits
from workspace.readers.collector import Collector
from workspace.readers.contract import File
from workspace.readers.decoding import decode, opening
from workspace.readers.stock_synthesis.sections import number

POSTERIORS = "derived_posteriors.sso"


def is_posteriors(file: File) -> bool:
    return re.match(r"\s*Iter\s+Objective_function\s+(SSB|SPB)_", opening(file, 200)) is not None


def name_beside(file: File) -> str | None:
    return POSTERIORS if file.basename.casefold().startswith("report.sso") else None


def with_posteriors(stock: Stock, file: File, found: Collector) -> Stock:
    """Keep the draws of SSB in the year after the series, or else in their last year."""
    draws = _ssb_draws(file)
    last = int(stock.years[-1])
    year = next((each for each in (last + 1, last) if each in draws), None)
    if year is None or stock.ssb is None:
        raise InputError(f"it has no SSB that goes with the stock's in {last}")
    years = np.array(sorted(draws))
    by_year = np.array([draws[each] for each in years])
    require_near(on_years(years, np.median(by_year, axis=1), stock.years), stock.ssb, "SSB")
    errors = StatedErrors(
        source="Stock Synthesis's posterior draws",
        year=year,
        ssb=draws[year],
        forecast=stock.stated_errors.forecast if stock.stated_errors else None,
    )
    spread = {} if "ssb_sd" in stock.uncertainty else bounds("ssb", by_year)
    uncertainty = {key: on_years(years, series, stock.years) for key, series in spread.items()}
    found.note(f"{len(draws[year]):,} posterior draws of SSB in {year} are kept.", stock.name)
    return stock.replace(stated_errors=errors, uncertainty={**uncertainty, **stock.uncertainty})


def _ssb_draws(file: File) -> dict[int, Floats]:
    text = decode(file).text
    limits.require_within(text.count("\n"), limits.MAX_ROWS, "rows", file.name)
    heading, *lines = (line for line in text.split("\n") if line.strip())
    labels = heading.split()
    # A second run repeats the headings, and one that is stopped leaves its last row short.
    lines = [line for line in lines if not line.lstrip().startswith("Iter")]
    if lines and len(lines[-1].split()) < len(labels):
        lines.pop()
    if len(lines) < 2:
        raise InputError("it has fewer than two draws")
    rows = [lines[int(n)].split() for n in thinned(np.arange(float(len(lines))))]
    if any(len(row) != len(labels) for row in rows):
        raise InputError("a row is not as long as the headings")
    return {
        int(match[1]): np.array([number(row[column], label) for row in rows])
        for column, label in enumerate(labels)
        if (match := re.fullmatch(r"(?:SSB|SPB)_([0-9]{1,4})", label))
    }
