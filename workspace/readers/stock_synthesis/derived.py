"""DERIVED_QUANTITIES: estimates with their standard errors, by label."""

import re
from collections.abc import Iterable
from itertools import islice, takewhile
from typing import Any

import numpy as np

from engine.assessment.weighted_f import equilibrium_numbers, plain_f
from engine.errors import InputError
from engine.numbers import brief
from engine.records import Floats, Integers
from engine.stated_errors import ModelForecast, StatedErrors
from engine.stock import MAX_SPAN, Stock
from workspace.readers.collector import Collector
from workspace.readers.stock_synthesis.sections import SynthesisReport, number

# A label's value and standard deviation.
Derived = dict[str, tuple[float, float]]
F_BASIS = (
    r"^(?:F_(?:std_report|report|std)_basis|#_F Basis).*_for_ages_(unweighted_)?(\d{1,3})_(\d{1,3})"
)

LABEL = r"(SSB|SPB|Recr|annF|Fstd|ForeCatch|OFLCatch|ForeRecr)_([0-9]{1,4}|MSY|Virgin)"


def read_derived(report: SynthesisReport) -> Derived:
    lines = islice(report.lines("DERIVED_QUANTITIES"), 50 * MAX_SPAN)
    ends = ("MGparm_By_Year", "TIME_SERIES")
    return derived_in(takewhile(lambda words: not words[0].startswith(ends), lines))


def derived_in(lines: Iterable[list[str]]) -> Derived:
    """The quantities among lines of a label, a value and a standard error."""
    derived: Derived = {}
    for words in lines:
        if words[1:] and re.fullmatch(LABEL, words[0]):
            value, sd = (number(word, words[0]) for word in [*words, "_"][1:3])
            derived.setdefault(words[0].replace("SPB", "SSB"), (value, sd))
    return derived


def stock_of_labels(name: str, derived: Derived, found: Collector, **details: Any) -> Stock:
    """The stock of a file that has no time series, so that only labels tell its forecast apart."""
    spawned, recruited = _years_of(derived, "SSB"), _years_of(derived, "Recr")
    ahead = _years_of(derived, "ForeCatch", "OFLCatch", "ForeRecr")
    years = np.array([year for year in spawned if not ahead or year < ahead[0]])
    if not len(years) or not set(recruited) >= set(years.tolist()):
        raise InputError("it does not list SSB and recruitment for the same years. Is it cut off?")
    if ahead:
        found.note(f"the forecast, from {ahead[0]} on, is not part of the series.", name)
    else:
        found.note(f"it labels no forecast, so {years[-1]} is taken as the last fitted year.", name)
    if found.options.main_deviations:
        found.note("only Report.sso gives the main deviation years, so all years are kept.", name)
    (recruits, recruits_sd), (ssb, ssb_sd) = (by_year(derived, k, years) for k in ("Recr", "SSB"))
    errors = {"recruitment_sd": recruits_sd, "ssb_sd": ssb_sd}
    return Stock.from_rows(
        name,
        years,
        recruits,
        ssb,
        {key: sd for key, sd in errors.items() if (sd > 0).any()},
        # Recruits are listed under the year of spawning, whatever the age at which they settle.
        recruitment_age=0,
        recruitment_unit="thousands",
        stated_errors=forecast_errors(derived, int(years[-1]) + 1),
        reference_points=bmsy_in(derived),
        **details,
    )


def _years_of(derived: Derived, *kinds: str) -> list[int]:
    labels = (label.partition("_") for label in derived)
    return sorted({int(year) for kind, _, year in labels if kind in kinds and year.isdecimal()})


def bmsy_in(derived: Derived) -> dict[str, float]:
    """BMSY as a reference point, if the model worked it out."""
    bmsy, _ = derived.get("SSB_MSY", (np.nan, np.nan))
    return {"bmsy": bmsy} if bmsy > 0 else {}


def by_year(derived: Derived, label: str, years: Integers) -> Floats:
    """A row of values and a row of standard errors, with NaN for a year that is not listed."""
    pairs = [derived.get(f"{label}_{year}", (np.nan, np.nan)) for year in years]
    return np.array(pairs).reshape(-1, 2).T


def forecast_errors(derived: Derived, first: int) -> StatedErrors | None:
    """The years from `first` on, if SSB has standard errors in them."""
    last = first
    while f"SSB_{last}" in derived:
        last += 1
    years = np.arange(first, last)
    (ssb, ssb_sd), (recruits, recruits_sd), (catch, _) = (
        by_year(derived, label, years) for label in ("SSB", "Recr", "ForeCatch")
    )
    if not (ssb_sd > 0).any() or np.isinf([ssb, ssb_sd, recruits, recruits_sd, catch]).any():
        return None
    forecast = ModelForecast(
        years=years,
        ssb=ssb,
        ssb_sd=ssb_sd,
        recruitment=recruits,
        recruitment_sd=recruits_sd,
        catch=catch,
    )
    return StatedErrors(source="Stock Synthesis's standard errors", year=first, forecast=forecast)


def fbar_ages(report: SynthesisReport) -> tuple[int, int] | None:
    """The ages over which the report averages F, if it reports F in that way."""
    match = report.search(F_BASIS)
    return (int(match[2]), int(match[3])) if match else None


def with_fmsy(stock: Stock, report: SynthesisReport, derived: Derived, found: Collector) -> Stock:
    """Add FMSY as the plain mean of F over the report's ages, if it can be put so."""
    fmsy, _ = derived.get("annF_MSY") or derived.get("Fstd_MSY") or (np.nan, np.nan)
    basis = report.search(F_BASIS)
    if not fmsy > 0:
        return stock
    if basis is None:
        found.note("the report's F is not a mean over ages, so its FMSY is left out.", stock.name)
        return stock
    if not basis[1] and basis[2] != basis[3]:
        plain = plain_f(fmsy, stock.at_age, equilibrium_numbers) if stock.at_age else np.nan
        outcome = f"is {brief(plain)} as a plain mean" if plain > 0 else "is left out"
        if brief(plain) != brief(fmsy):
            found.note(f"F is weighted by numbers, so FMSY of {brief(fmsy)} {outcome}.", stock.name)
        fmsy = plain
    points = {**stock.reference_points, "fmsy": fmsy}
    return stock.replace(reference_points=points) if fmsy > 0 else stock
