"""The data check: what in a stock's series the user should know before trusting a result."""

from collections.abc import Iterator

import numpy as np

from engine.checks import artefacts
from engine.checks.finding import Finding, Remedy, leaving_out
from engine.errors import InputError
from engine.forecasters.contract import MIN_YEARS
from engine.records import Floats, Mask
from engine.stock import Stock
from engine.surveys.cautions import survey_cautions
from engine.years import spell_years

__all__ = ["Finding", "check", "pairing_note", "require_analysable"]


def check(stock: Stock) -> list[Finding]:
    """Everything found, with what blocks analysis first."""
    findings = list(_blocking(stock))
    if not findings:
        for detector in (
            artefacts.changes_of_unit,
            artefacts.assumed_ending,
            artefacts.identical_runs,
            artefacts.read_off_a_curve,
        ):
            findings += detector(stock)
        findings += map(Finding, survey_cautions(stock))
    findings += _unusable(stock, "recruitment", stock.recruitment)
    if stock.ssb is not None:
        findings += _unusable(stock, "SSB", stock.ssb)
        known = stock.ssb > 0
        if known.sum() > 1 and np.ptp(stock.ssb[known]) == 0:
            years = spell_years(stock.years[known])
            findings.append(Finding(f"SSB is constant in {years}, so no curve can be fitted."))
    if stock.assumed_years:
        years = spell_years(stock.assumed_years)
        trust = Remedy("Treat as estimated", lambda stock: stock.replace(assumed_years=()))
        findings.append(
            Finding(f"recruitment is assumed in {years}: never fitted or scored.", trust)
        )
    return findings


def require_analysable(stock: Stock) -> None:
    """Raise `InputError`, naming the stock and years, if no analysis can go ahead."""
    for finding in _blocking(stock):
        raise InputError(f"{stock.name}: {finding.message}")


def pairing_note(stock: Stock) -> str:
    """How recruits are paired with SSB, in a sentence."""
    if stock.ssb is None:
        return "There is no SSB, so methods that need it do not apply."
    if stock.by_year_class:
        return "Recruitment is listed by year class, so it is paired with the same year's SSB."
    if stock.recruitment_age is None:
        return "No recruitment age is stated, so recruits are paired with the same year's SSB."
    earlier = {0: "the same year", 1: "the year before"}.get(
        stock.lag, f"{stock.lag} years earlier"
    )
    return f"Recruits of age {stock.recruitment_age} are paired with the SSB of {earlier}."


def _blocking(stock: Stock) -> Iterator[Finding]:
    usable = stock.usable
    negative = stock.recruitment < 0
    # One repeated negative number is a code for missing; many different ones are not counts.
    if len(np.unique(stock.recruitment[negative])) > max(2, usable.sum() // 4):
        yield Finding(
            f"recruitment is negative in {spell_years(stock.years[negative])}. These look like "
            "logs or deviations; give numbers of recruits.",
            blocking=True,
        )
    elif usable.sum() < MIN_YEARS:
        years = spell_years(stock.years[usable]) or f"none of {spell_years(stock.years)}"
        yield Finding(
            f"too few years: {usable.sum()} with a usable recruitment ({years}), "
            f"and at least {MIN_YEARS} are needed.",
            blocking=True,
        )
    elif np.ptp(stock.recruitment[usable]) == 0:
        yield Finding(
            f"recruitment is constant in {spell_years(stock.years[usable])}, "
            "so there is nothing to fit or forecast.",
            blocking=True,
        )


def _unusable(stock: Stock, quantity: str, series: Floats) -> Iterator[Finding]:
    kept = ~np.isin(stock.years, stock.excluded_years)
    for kind, found, outcome in (
        ("zero", series == 0, "treated as missing, since zero has no logarithm"),
        ("negative", series < 0, "treated as missing"),
        ("missing", np.isnan(series), "left as a gap"),
    ):
        if (found & kept).any():
            years = spell_years(stock.years[found & kept])
            remedy = _remedy(stock, kind, found & kept) if quantity == "recruitment" else None
            yield Finding(f"{quantity} is {kind} in {years}: {outcome}.", remedy)


def _remedy(stock: Stock, kind: str, found: Mask) -> Remedy:
    """Start after the last gap where enough years follow it, or else accept the years as gaps."""
    later = np.cumsum(stock.usable[::-1])[::-1] > 0
    interior = stock.years[found & later]
    if (
        kind == "missing"
        and len(interior)
        and stock.usable[stock.years > interior[-1]].sum() >= MIN_YEARS
    ):
        return leaving_out(
            stock.years[stock.years <= interior[-1]], f"Start from {interior[-1] + 1}"
        )
    return leaving_out(stock.years[found])
