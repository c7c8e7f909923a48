"""The table of assumptions: each value that the options rest on, and where it came from."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from engine.advice.intermediate import Interim, IntermediateYear
from engine.advice.outlook import Outlook
from engine.advice.rows import Row
from engine.advice.tables import MethodAdvice
from engine.advice.terms import Terms
from engine.forecasters.contract import Family
from engine.numbers import brief, level, spoken
from engine.projection.findings import f_name
from engine.projection.plan import HarvestKind, Step
from engine.years import spell_years

_INPUTS = {
    "stock_weight": "stock weights",
    "catch_weight": "catch weights",
    "maturity": "maturity",
    "m": "M",
    "selectivity": "selectivity",
    "landed_fraction": "the landed share",
}
FORECAST = "Short-term forecast"


class Line(NamedTuple):
    """One assumption. `quantity` is f, ssb, recruitment, catch, landings or discards."""

    quantity: str
    year: int
    value: float
    source: str


def assumptions_table(methods: Sequence[MethodAdvice]) -> pd.DataFrame:
    """A row a method and assumption, in ICES's order."""
    rows = [
        (each.outlook.terms.stock.name, each.method.key, *line)
        for each in methods
        if isinstance(each.advised, Row)
        for line in _lines(each.outlook, each.advised)
    ]
    return pd.DataFrame(rows, columns=["stock", "method", *Line._fields])


def _lines(outlook: Outlook, row: Row) -> Iterator[Line]:
    terms, run = outlook.terms, row.run
    first, advice = terms.basis.first_year, terms.advice_year
    steps = list(zip(range(first, advice), terms.intermediate, outlook.intermediate, strict=True))

    def line(quantity: str, year: int, source: str) -> Line:
        return Line(quantity, year, run.central(quantity, year), source)

    for year, assumed, step in steps:
        solved = step.kind is HarvestKind.CATCH
        yield line(
            "f", year, "Takes that year's catch" if solved else _source(terms, assumed, step)
        )
    if not steps and terms.has_history:
        yield Line("f", first - 1, terms.last_assessed("f"), "Assessment")
    depends = ", at spawning time under the first option"
    yield line("ssb", advice, FORECAST + (depends if terms.fishes_before_spawning(advice) else ""))
    method, summary = outlook.projector.method, outlook.projector.summary.rstrip(".")
    if method.family is not Family.RULE:
        summary = f"{method.label}. {summary}".rstrip(". ")
    for year in range(min(outlook.opening_year + 1, first), advice + 2):
        source = "As given" if outlook.is_typed else summary
        yield line("recruitment", year, source if outlook.is_assumed(year) else "Assessment")
        summary = "As above" if outlook.is_assumed(year) else summary
    for year, assumed, step in steps:
        given = step.kind is HarvestKind.CATCH
        yield line("catch", year, _source(terms, assumed, step) if given else FORECAST)
        if terms.has_discards:
            rate = terms.settings.discard_rate
            split = f"a discard rate of {level(rate)}" if rate else "the landed share at each age"
            for part in ("landings", "discards"):
                yield line(part, year, f"{FORECAST}, with {split}")
    if not steps and terms.has_history:
        yield Line("catch", first - 1, terms.last_assessed("catch"), "Assessment")


def _source(terms: Terms, assumed: IntermediateYear, step: Step) -> str:
    if assumed.kind is Interim.CAPPED and step.kind is HarvestKind.CATCH:
        return "The TAC, which status quo F would exceed"
    status_quo = f"tatus quo F: {status_quo_source(terms)}"
    return {
        Interim.STATUS_QUO: f"S{status_quo}",
        Interim.CAPPED: f"S{status_quo}. It catches no more than the TAC",
        Interim.MULTIPLIER: f"{brief(assumed.value)} × s{status_quo}",
        Interim.TAC: "The TAC",
        Interim.UPTAKE: f"{level(assumed.value)} of the TAC",
    }.get(assumed.kind, "As given")


def status_quo_source(terms: Terms) -> str:
    """Where status quo F came from."""
    rule, years = terms.settings.status_quo, spell_years(terms.basis.fishery.years)
    if rule == "last":
        return f"scaled to F in {terms.basis.first_year - 1}"
    if rule != "mean":
        return "as given"
    return f"the mean of {years}" if terms.has_history else "the level of the file's pattern of F"


def conditions(terms: Terms) -> list[str]:
    """In sentences, the inputs at age and the conventions that the numbers follow."""
    basis, settings, advice = terms.basis, terms.settings, terms.advice_year
    lines = [*_inputs(terms), f"F is the mean of {f_name(basis)}."]
    if not np.isnan(terms.status_quo):
        lines[-1] += f" Status quo F is {brief(terms.status_quo)} ({status_quo_source(terms)})."
    if not terms.intermediate:
        lines.append(f"There is no intermediate year: the forecast starts in {advice}.")
    if terms.fishes_before_spawning(advice + 1):
        f_next = {
            "status_quo": "status quo F, or none after a zero catch",
            "repeat": "the row's own F",
            "repeat_f": "the row's own F in rows of F, and status quo F in the others",
        }.get(terms.next_f, f"an F of {terms.next_f}")
        lines.append(f"Some fishing precedes spawning, so SSB in {advice + 1} assumes {f_next}.")
    if "fmsy" in terms.points and "bpa" in terms.points and "btrigger" not in terms.points:
        lines.append("No MSY Btrigger is given, so the MSY rule uses Bpa.")
    if settings.centre == "median":
        return [*lines, f"Catch, F and SSB are medians of {settings.draws:,} paths."]
    return [
        *lines,
        "Catch, F and SSB are deterministic, from the assessment's numbers and median recruitment.",
    ]


def _inputs(terms: Terms) -> Iterator[str]:
    basis, file_ends = terms.basis, int(terms.basis.linkage.at_age.years[-1])
    splits = terms.has_discards and not terms.settings.discard_rate
    used = [name for name in _INPUTS if name != "landed_fraction" or splits]
    by_year = list(enumerate(terms.inputs, basis.first_year))
    given = {name: [year for year, each in by_year if name in each.given] for name in used}
    for years in dict.fromkeys(tuple(each) for each in given.values() if each):
        names = spoken(_INPUTS[name] for name in used if tuple(given[name]) == years)
        held = ", and the last year's are held" if years[-1] > file_ends else ""
        yield f"The file gives {names} for {spell_years(y for y in years if y <= file_ends)}{held}."
    spans = {
        name: spell_years(basis.fishery.years if name == "selectivity" else basis.biology_years)
        for name in used
        if len(given[name]) < len(by_year)
    }
    for span in dict.fromkeys(filter(None, spans.values())):
        names = spoken(_INPUTS[name] for name in spans if spans[name] == span)
        where = " where the file gives none" if any(given[name] for name in spans) else ""
        yield f"The mean of {span} is used for {names}{where}."
