"""A report's tables by age, as one population.

Z comes from the numbers at the start and middle of each season, and F from the share of deaths
that were caught, because a report may be set to omit its tables of rates. Maturity is the spawning
output per unit of weight, so in a two-sex model it levels off near a half.
"""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from engine.assessment.discards import parts_of
from engine.assessment.last_year import with_forecast_as_inputs
from engine.assessment.pooling import Parts, one_population, ratio
from engine.assessment.rates import f_and_m, survival_from_middle
from engine.at_age import AtAge
from engine.errors import InputError
from engine.records import Floats, Integers
from engine.stock import Stock
from engine.years import on_years
from workspace.readers.collector import Collector
from workspace.readers.stock_synthesis.by_age import Matrices, by_year, section_by_age
from workspace.readers.stock_synthesis.derived import fbar_ages
from workspace.readers.stock_synthesis.sections import SynthesisReport, SynthesisSection, number

MAX_YEARS_AHEAD = 10
PLACE = ("Area", "Morph", "Seas")
BODY_WEIGHTS = r"MEAN_BODY_WT\([Bb]egin\)"
SELECTIVITY_ROWS = r"(?i)[a-z]*sel\w*$|.*wt$|Fecund$|F$|Fdead$|Aret$|Amort$|Adisc$"
_UNMATCHED = "the tables by age do not cover the same morphs, fleets and ages"


def build_at_age(report: SynthesisReport, stock: Stock, found: Collector) -> AtAge:
    """Raises `InputError`, with the reason, if the tables are missing or do not fit the stock."""
    ahead = _forecast_years(report, stock)
    if len(ahead):
        # The forecast's years are a help, and never a reason to go without the assessment's.
        with suppress(InputError):
            whole = _on_years(report, stock, np.append(stock.years, ahead), found)
            return with_forecast_as_inputs(whole, len(stock.years))
    return _on_years(report, stock, stock.years, found)


def _forecast_years(report: SynthesisReport, stock: Stock) -> Integers:
    """Those that follow the stock's years and have a catch at age, as release 3.30's do."""
    catch = report.section("CATCH_AT_AGE", "Fleet")
    listed = (
        set(catch.where("Era", "FORE").numbers("Yr")) if catch and "era" in catch.headings else ()
    )
    ahead = stock.years[-1] + np.arange(1, MAX_YEARS_AHEAD + 1)
    return ahead[np.logical_and.accumulate([year in listed for year in ahead])]


def _on_years(report: SynthesisReport, stock: Stock, years: Integers, found: Collector) -> AtAge:
    age = stock.recruitment_age or 0
    parts, spawning = _parts(report, years, age)
    recruits = on_years(stock.years, stock.recruitment, years - age)
    # The first to settle were spawned before the model's first year.
    settled = parts.numbers[..., 0].sum(axis=0).max(axis=0)
    matrices = one_population(parts, spawning, np.where(np.isnan(recruits), settled, recruits))
    if (discarded := _dead_discards(report, years)) is not None:
        if discarded[:, age:].shape != parts.numbers.shape[2:]:
            raise InputError(_UNMATCHED)
        caught = {
            "catch_numbers": parts.catch_numbers.sum(axis=(0, 1)),
            "discards_numbers": discarded[:, age:],
        }
        if split := parts_of(matrices["catch_weight"], caught):
            found.note("landings and discards both take the weights of the catch.", stock.name)
            matrices |= split
    return AtAge(
        years=years,
        ages=age + np.arange(parts.numbers.shape[-1]),
        fbar_ages=fbar_ages(report),
        **matrices,
    )


def _dead_discards(report: SynthesisReport, years: Integers) -> Floats | None:
    """Numbers killed less numbers retained, over the fleets that discard."""
    table = report.section("DISCARD_AT_AGE", "Type")
    if table is None or not table.rows or "0" not in table.headings:
        return None
    dead, retained = (
        np.array(list(by_year(table.where("Type", kind), years, "Type").values()))
        for kind in ("dead", "ret")
    )
    return (dead - retained)[0].clip(0) if dead.size and dead.shape == retained.shape else None


def _parts(report: SynthesisReport, years: Integers, first_age: int) -> tuple[Parts, int]:
    """Each area's morphs from `first_age` on, and the season of spawning."""
    counted = section_by_age(report, "NUMBERS_AT_AGE", "Beg/Mid")
    start, middle = (by_year(counted.where("Beg/Mid", when), years, *PLACE) for when in "BM")
    if not start or not middle:
        raise InputError("NUMBERS_AT_AGE has no rows for the years of the model")
    nothing = np.zeros_like(next(iter(start.values())))
    seasons = sorted({key[2] for key in start}, key=lambda word: number(word, counted.name))
    places = [[(*part, season) for season in seasons] for part in sorted({k[:2] for k in start})]
    if nothing.shape[1] < first_age + 2:
        raise InputError("the model has too few ages")

    def stacked(matrices: Matrices, by: slice = slice(None), needed: bool = True) -> Floats:
        rows = [[matrices.get(key[by], nothing) for key in part] for part in places]
        lacking = needed and any(key[by] not in matrices for key in start)
        if lacking or any(matrix.shape != nothing.shape for matrix in matrices.values()):
            raise InputError(_UNMATCHED)
        return np.array(rows)[..., first_age:]

    numbers = stacked(start)
    survival = survival_from_middle(numbers, stacked(middle))
    if any(report.lines(BODY_WEIGHTS)):
        bodies = by_year(
            section_by_age(report, BODY_WEIGHTS, "Morph"), years, "Morph", "Seas", carry=True
        )
        weight = stacked(bodies, slice(1, 3))
    else:
        biomass = section_by_age(report, "BIOMASS_AT_AGE", "Beg/Mid").where("Beg/Mid", "B")
        weight = ratio(stacked(by_year(biomass, years, *PLACE)), numbers, np.nan)
    selectivity = section_by_age(report, "AGE_SELEX", "Label", SELECTIVITY_ROWS)
    factor = selectivity.headings[0]
    caught, landed = (
        stacked(each, needed=False)
        for each in _catch(report, selectivity.where(factor, "bodywt"), years)
    )
    fecundity = by_year(selectivity.where(factor, "Fecund"), years, "Morph", carry=True)
    females = {(morph,) for morph in counted.where("Sex", "1").words("Morph")}
    if not females <= fecundity.keys():
        raise InputError(_UNMATCHED)
    f, m = f_and_m(numbers, survival, caught)
    season, timing = _spawning(report, seasons)
    within = np.full(numbers.shape, timing)
    return Parts(
        numbers=numbers,
        f=f,
        m=m,
        stock_weight=weight,
        catch_weight=ratio(landed, caught, weight),
        catch_numbers=caught,
        output=stacked({key: fecundity[key] for key in females}, slice(1, 2), needed=False),
        f_before_spawning=within,
        m_before_spawning=within,
    ), season


def _catch(
    report: SynthesisReport, weights: SynthesisSection, years: Integers
) -> tuple[Matrices, Matrices]:
    """The number and weight of the fish that all fleets killed, by area, morph and season."""
    catch = section_by_age(report, "CATCH_AT_AGE", "Fleet")
    catch = catch.where("Type", "dead") if "type" in catch.headings else catch
    bodies = by_year(weights, years, "Fleet", "Morph", "Seas", carry=True)
    numbers: Matrices = {}
    biomass: Matrices = {}
    for key, caught in by_year(catch, years, "Fleet", *PLACE).items():
        body, place = bodies.get((key[0], *key[2:])), key[1:]
        if body is None or body.shape != caught.shape:
            raise InputError(_UNMATCHED)
        numbers[place] = numbers.get(place, 0) + caught
        biomass[place] = biomass.get(place, 0) + caught * body
    return numbers, biomass


def _spawning(report: SynthesisReport, seasons: Sequence[str]) -> tuple[int, float]:
    """The season that TIME_SERIES gives SSB in, and how far through it the fish spawn."""
    series = report.section("TIME_SERIES", "Recruit_0") if seasons[1:] else None
    rows = zip(series.words("Seas"), series.numbers("SpawnBio"), strict=True) if series else ()
    season = next((season for season, ssb in rows if ssb > 0 and season in seasons), seasons[0])
    timing = report.search(r"^(?:Spawn_timing_in_season|spawntiming as frac\. of year): +(\S+)")
    return seasons.index(season), number(timing[1], "DEFINITIONS") if timing else 0.0
