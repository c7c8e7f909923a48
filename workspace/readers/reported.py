"""A model's own series of recruitment and SSB, joined by what else its file reports."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from engine.errors import InputError
from engine.numbers import percent, spoken
from engine.records import Floats, Integers
from engine.stock import Stock
from engine.surveys.attaching import of_young_fish, with_indices
from engine.surveys.indices import SurveyIndex
from engine.years import on_years, spell_years
from workspace.readers import limits
from workspace.readers.collector import Collector
from workspace.readers.matrices import SSB_TOLERANCE, stock_from_matrices, without_at_age

NEEDED = {
    "numbers": "numbers",
    "f": "F",
    "m": "M",
    "stock_weight": "weight",
    "maturity": "maturity",
}


@dataclass(frozen=True, eq=False)
class Matrices:
    """What `stock_from_matrices` takes."""

    years: Integers
    ages: Integers
    values: Mapping[str, Floats]
    plus_group: bool = True
    fbar_ages: tuple[int, int] | None = None


def with_matrices(stock: Stock, read: Callable[[], Matrices], found: Collector) -> Stock:
    """Add at-age data if they reproduce the series. A fault in them never costs the series."""
    try:
        given = read()
        known = {key for key, each in given.values.items() if not np.isnan(each).all()}
        if lacking := dict.fromkeys(word for key, word in NEEDED.items() if key not in known):
            raise InputError(f"the file lacks {spoken(lacking)} at age")
        built = stock_from_matrices(
            stock.name,
            given.years,
            given.ages,
            given.values,
            found,
            given.plus_group,
            given.fbar_ages,
        )
        delay = int(given.ages[0]) if stock.by_year_class else 0
        _require_same("recruitment", built.years - delay, built.recruitment, stock)
        _require_same("SSB", built.years, built.ssb, stock)
    except limits.LimitExceeded:
        raise
    except InputError as error:
        return without_at_age(stock, str(error), found)
    except (ValueError, IndexError):
        return without_at_age(stock, "the file lacks some of them, or they differ in shape", found)
    return stock.replace(at_age=built.at_age)


def _require_same(quantity: str, years: Integers, built: Floats | None, stock: Stock) -> None:
    reported = stock.ssb if quantity == "SSB" else stock.recruitment
    if reported is None:
        return
    ours = np.full(len(reported), np.nan) if built is None else on_years(years, built, stock.years)
    both = (reported > 0) & ~np.isnan(ours)
    if 2 * both.sum() <= (reported > 0).sum():
        raise InputError(f"they give no {quantity} in most years")
    if (miss := np.abs(ours[both] / reported[both] - 1).max()) > SSB_TOLERANCE:
        raise InputError(f"they miss the reported {quantity} by up to {percent(miss)}")


def power_of_ten(reported: Floats, built: Floats) -> float:
    """The factor between two units of one series, or 1 if the two share no positive value."""
    both = (reported > 0) & (built > 0) & np.isfinite(reported + built)
    if not both.any():
        return 1
    return float(10 ** np.round(np.median(np.log10(reported[both]) - np.log10(built[both]))))


def with_assumed(stock: Stock, years: Iterable[int], reason: str, found: Collector) -> Stock:
    """Mark the recruitment of these years as assumed, where there is any, and say why."""
    assumed = stock.years[np.isin(stock.years, list(years)) & ~np.isnan(stock.recruitment)]
    if len(assumed) == 0:
        return stock
    found.note(f"recruitment in {spell_years(assumed)} is marked as assumed: {reason}.", stock.name)
    return stock.replace(assumed_years=(*stock.assumed_years, *assumed.tolist()))


def lognormal_bounds(quantity: str, log: Floats, sd: Floats) -> dict[str, Floats]:
    """Two standard errors either side on the log scale, as state-space models print them."""
    bounds = {f"{quantity}_low": np.exp(log - 2 * sd), f"{quantity}_high": np.exp(log + 2 * sd)}
    return {key: np.where(np.isinf(bound), np.nan, bound) for key, bound in bounds.items()}


def index_at_age(
    survey: str, age: int, years: Integers, values: Floats, source: str, timing: float = 1
) -> list[SurveyIndex]:
    """A list of the one index, or an empty one. Models fit logarithms, so a zero is a gap."""
    kept = np.flatnonzero((values > 0) & np.isfinite(values))
    kept = kept[np.argsort(years[kept])]
    if len(kept) == 0:
        return []
    when = timing if 0 <= timing <= 1 else 1
    return [
        SurveyIndex(
            survey=survey,
            age=age,
            timing=when,
            years=years[kept],
            values=values[kept],
            source=source,
        )
    ]


def with_surveys(
    stock: Stock, read: Callable[[], Sequence[SurveyIndex]], found: Collector
) -> Stock:
    """Add the indices of young fish. A fault in them never costs the stock."""
    try:
        return with_indices(stock, of_young_fish(stock, read()))
    except (InputError, ValueError, IndexError, OverflowError):
        found.note("the survey indices are left out, as they do not fit the model.", stock.name)
        return stock


def with_peels(stock: Stock, last_data: int, peels: Mapping[int, Stock], found: Collector) -> Stock:
    """Retrospective runs, by their last year with data, as the assessments of the year after."""
    vintages = [peels[year].replace(assessment_year=year + 1) for year in sorted(peels)]
    found.note(f"the peels with data to {spell_years(peels)} are kept as vintages.", stock.name)
    return stock.replace(assessment_year=last_data + 1, vintages=tuple(vintages))
