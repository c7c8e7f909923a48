"""A report's at-age data as one annual population, checked against its SSB."""

from contextlib import suppress

import numpy as np

from engine.assessment.discards import parts_of
from engine.assessment.last_year import with_forecast_as_inputs
from engine.assessment.pooling import one_population
from engine.assessment.settlement import (
    settled,
    settlement_delay,
    with_spawners_as_in,
    with_unsettled_age,
)
from engine.at_age import AtAge
from engine.errors import InputError
from engine.numbers import percent
from engine.records import Floats, Integers
from engine.stock import Stock
from engine.years import on_years
from workspace.readers.collector import Collector
from workspace.readers.matrices import SSB_TOLERANCE
from workspace.readers.stock_synthesis.derived import fbar_ages
from workspace.readers.stock_synthesis.parts import (
    UNMATCHED,
    dead_discards,
    read_parts,
    season_length,
)
from workspace.readers.stock_synthesis.sections import SynthesisReport

MAX_YEARS_AHEAD = 10
FORECAST_TOLERANCE = 0.02


def build_at_age(report: SynthesisReport, stock: Stock, found: Collector) -> AtAge:
    """Raises `InputError`, with the reason, if the tables are missing or do not fit the stock."""
    ahead = _forecast_years(report, stock)
    pooled = None
    if len(ahead):
        # The forecast's years are a help, and never a reason to go without the assessment's.
        with suppress(InputError):
            whole, notes = _on_years(report, stock, np.append(stock.years, ahead))
            whole = _without_doubtful_spawners(whole, stock)
            pooled = with_forecast_as_inputs(whole, len(stock.years)), notes
    at_age, notes = pooled or _on_years(report, stock, stock.years)
    for note in notes:
        found.note(note, stock.name)
    return at_age


def _without_doubtful_spawners(whole: AtAge, stock: Stock) -> AtAge:
    """Keep a forecast year's weights and maturity only if they give the model's SSB for it.

    Some releases print zeros, or another year's values, for those years.
    """
    forecast = stock.stated_errors and stock.stated_errors.forecast
    stated = on_years(forecast.years, forecast.ssb, whole.years) if forecast else np.nan
    agrees = np.abs(whole.ssb() - stated) <= FORECAST_TOLERANCE * stated
    kept = (agrees | (whole.years <= stock.years[-1]))[:, None]
    return whole.replace(
        stock_weight=np.where(kept, whole.stock_weight, np.nan),
        maturity=np.where(kept, whole.maturity, np.nan),
    )


def _forecast_years(report: SynthesisReport, stock: Stock) -> Integers:
    """Those that follow the stock's years and have a catch at age, as release 3.30's do."""
    catch = report.section("CATCH_AT_AGE", "Fleet")
    listed = (
        set(catch.where("Era", "FORE").numbers("Yr")) if catch and "era" in catch.headings else ()
    )
    ahead = stock.years[-1] + np.arange(1, MAX_YEARS_AHEAD + 1)
    return ahead[np.logical_and.accumulate([year in listed for year in ahead])]


def _on_years(report: SynthesisReport, stock: Stock, years: Integers) -> tuple[AtAge, list[str]]:
    """The at-age data, and what the user should know of them."""
    age, notes = stock.recruitment_age or 0, []
    parts, spawning, males = read_parts(report, years, age)
    delay = age or settlement_delay(parts, on_years(stock.years, stock.recruitment, years))
    recruits = on_years(stock.years, stock.recruitment, years - delay)
    # The first to settle were spawned before the model's first year.
    recruits = np.where(np.isnan(recruits), settled(parts), recruits)
    reported = np.full(len(stock.years), np.nan) if stock.ssb is None else stock.ssb
    parts = with_spawners_as_in(
        reported, parts, spawning, males, season_length(report, parts, spawning)
    )
    matrices = one_population(parts, spawning, recruits, may_come_early=age > 0)
    if (discarded := dead_discards(report, years)) is not None:
        if discarded[:, age:].shape != parts.numbers.shape[2:]:
            raise InputError(UNMATCHED)
        caught = {
            "catch_numbers": parts.catch_numbers.sum(axis=(0, 1)),
            "discards_numbers": discarded[:, age:],
        }
        if split := parts_of(matrices["catch_weight"], caught):
            notes.append("landings and discards both take the weights of the catch.")
            matrices |= split
    fbar = fbar_ages(report)
    if delay > age:
        matrices = with_unsettled_age(matrices, on_years(stock.years, stock.recruitment, years))
        fbar = (fbar[0] + 1, fbar[1] + 1) if fbar else None
        notes.append(
            "recruits settle in the year after spawning, and the model calls them age 0 then. "
            "Ages here count from the year of spawning, so each is one more than the model's."
        )
    ages = age + np.arange(matrices["numbers"].shape[1])
    at_age = AtAge(years=years, ages=ages, fbar_ages=fbar, **matrices)
    return at_age, notes + _misfit(at_age.ssb()[: len(reported)] / reported - 1, stock)


def _misfit(errors: Floats, stock: Stock) -> list[str]:
    """By how much the pooled SSB differs from the model's, if by more than rounding."""
    known = np.flatnonzero(np.isfinite(errors))
    if not (np.abs(errors[known]) > SSB_TOLERANCE).any():
        return []
    worst, last = (
        f"{percent(abs(errors[row]), decimals=1)} {'above' if errors[row] > 0 else 'below'} in "
        f"{stock.years[row]}"
        for row in (known[np.abs(errors[known]).argmax()], known[-1])
    )
    return [f"against the model's SSB, that of the pooled ages is {last}, and at worst {worst}."]
