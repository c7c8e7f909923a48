"""derived_posteriors.sso: a row for each draw of a run of MCMC, and a column for each label."""

import re

import numpy as np

from engine.assessment.replicates import bounds, median, require_near, thinned
from engine.errors import InputError
from engine.records import Floats
from engine.stated_errors import StatedErrors
from engine.stock import Stock
from engine.years import on_years
from workspace.readers import limits
from workspace.readers.collector import Collector
from workspace.readers.contract import File
from workspace.readers.decoding import decode, opening
from workspace.readers.stock_synthesis.derived import LABEL, stock_of_labels
from workspace.readers.stock_synthesis.report import POSTERIORS, naming_the_file, run_name
from workspace.readers.stock_synthesis.sections import SynthesisReport, number


def is_posteriors(file: File) -> bool:
    return holds_posteriors(opening(file, 200))


def holds_posteriors(text: str) -> bool:
    return re.match(r"\s*Iter\s+Objective_function\s+(SSB|SPB)_", text[:200]) is not None


def name_beside(file: File) -> str | None:
    return POSTERIORS if file.basename.casefold().startswith("report.sso") else None


def with_posteriors(stock: Stock, file: File, found: Collector) -> Stock:
    """Keep the draws of SSB in the year after the series, or else in their last year."""
    draws = _draws(decode(file).text, file, found, stock.name)
    return _with_draws(stock, _by_year(draws, "SSB"), found)


def read_posteriors(text: str, file: File, found: Collector) -> None:
    """Without its report: the medians, and the central 95% of the draws."""
    name = run_name(SynthesisReport(""), file)
    with found.attempt(name), naming_the_file(name, file):
        draws = _draws(text, file, found, name)
        medians = {label: (float(median(each)), np.nan) for label, each in draws.items()}
        stock = stock_of_labels(name, medians, found, catch_unit="tonnes")
        recruits = _by_year(draws, "Recr")
        stock = stock.replace(uncertainty=_bounds("recruitment", recruits, stock))
        found.note(
            "the series are posterior medians. Give Report.sso too for the at-age data, and to "
            "tell which years' recruitment is assumed.",
            name,
        )
        stock = _with_draws(stock, _by_year(draws, "SSB"), found)
        found.add(stock, "Stock Synthesis posterior draws")


def _with_draws(stock: Stock, draws: dict[int, Floats], found: Collector) -> Stock:
    last = int(stock.years[-1])
    year = next((each for each in (last + 1, last) if each in draws), None)
    if year is None or stock.ssb is None:
        raise InputError(f"it has no SSB that goes with the stock's in {last}")
    years = np.array(sorted(draws))
    by_year = np.array([draws[each] for each in years])
    require_near(on_years(years, median(by_year), stock.years), stock.ssb, "SSB")
    errors = StatedErrors(
        source="Stock Synthesis's posterior draws",
        year=year,
        ssb=draws[year][~np.isnan(draws[year])],
        forecast=stock.stated_errors.forecast if stock.stated_errors else None,
    )
    uncertainty = {} if "ssb_sd" in stock.uncertainty else _bounds("ssb", draws, stock)
    found.note(f"{len(draws[year]):,} posterior draws of SSB in {year} are kept.", stock.name)
    return stock.replace(stated_errors=errors, uncertainty={**uncertainty, **stock.uncertainty})


def _bounds(quantity: str, draws: dict[int, Floats], stock: Stock) -> dict[str, Floats]:
    years = np.array(sorted(draws))
    spread = bounds(quantity, np.array([draws[each] for each in years]))
    return {key: on_years(years, series, stock.years) for key, series in spread.items()}


def _by_year(draws: dict[str, Floats], kind: str) -> dict[int, Floats]:
    years = {label.removeprefix(f"{kind}_"): each for label, each in draws.items()}
    return {int(year): each for year, each in years.items() if year.isdecimal()}


def _draws(text: str, file: File, found: Collector, stock: str) -> dict[str, Floats]:
    """The draws by label. Each run adds its own headings and rows to the file."""
    limits.require_within(text.count("\n"), limits.MAX_ROWS, "rows", file.name)
    headed: list[tuple[str, str]] = []
    heading, runs = "", 0
    for line in filter(None, map(str.strip, text.split("\n"))):
        if line.startswith("Iter"):
            heading, runs = line, runs + 1
        else:
            headed.append((heading, line))
    # A run that is stopped leaves its last row short.
    if headed and len(headed[-1][1].split()) < len(heading.split()):
        headed.pop()
    if len(headed) < 2:
        raise InputError("it has fewer than two draws")
    if runs > 1:
        found.note(
            f"{file.basename} holds the rows of {runs:,} runs, which are pooled. If they are not "
            "chains of one model, their spread is not a posterior.",
            stock,
        )
    kept = [headed[int(n)] for n in thinned(np.arange(float(len(headed))))]
    columns = {heading: _columns(heading) for heading in dict(kept)}
    labels = {label for own in columns.values() for label in own}
    limits.require_within(len(labels) * len(kept), limits.MAX_CELLS, "cells", file.name)
    draws = {label: np.full(len(kept), np.nan) for label in sorted(labels)}
    for row, (heading, line) in enumerate(kept):
        words = line.split()
        if len(words) != len(heading.split()):
            raise InputError("a row is not as long as the headings")
        for label, column in columns[heading].items():
            draws[label][row] = number(words[column], label)
    return draws


def _columns(heading: str) -> dict[str, int]:
    labels = enumerate(heading.replace("SPB_", "SSB_").split())
    return {label: column for column, label in labels if re.fullmatch(LABEL, label)}
