"""A report's tables by age, as the seasons, sexes and areas of its population.

Z comes from the numbers at the start and middle of each season, and F from the share of deaths
that were caught, because a report may be set to omit its tables of rates. Maturity is the spawning
output per unit of weight, so in a two-sex model it levels off near a half.
"""

from collections.abc import Sequence

import numpy as np

from engine.assessment.pooling import Parts, ratio
from engine.assessment.rates import f_and_m, survival_from_middle
from engine.errors import InputError
from engine.records import Floats, Integers, Mask
from workspace.readers.stock_synthesis.by_age import Matrices, by_year, section_by_age
from workspace.readers.stock_synthesis.sections import SynthesisReport, SynthesisSection, number

PLACE = ("Area", "Morph", "Seas")
BODY_WEIGHTS = r"MEAN_BODY_WT\([Bb]egin\)"
SELECTIVITY_ROWS = r"(?i)[a-z]*sel\w*$|.*wt$|Fecund$|F$|Fdead$|Aret$|Amort$|Adisc$"
UNMATCHED = "the tables by age do not cover the same morphs, fleets and ages"


def dead_discards(report: SynthesisReport, years: Integers) -> Floats | None:
    """Numbers killed less numbers retained, over the fleets that discard."""
    table = report.section("DISCARD_AT_AGE", "Type")
    if table is None or not table.rows or "0" not in table.headings:
        return None
    dead, retained = (
        np.array(list(by_year(table.where("Type", kind), years, "Type").values()))
        for kind in ("dead", "ret")
    )
    return (dead - retained)[0].clip(0) if dead.size and dead.shape == retained.shape else None


def read_parts(report: SynthesisReport, years: Integers, first_age: int) -> tuple[Parts, int, Mask]:
    """Each area's morphs from `first_age` on, the season of spawning, and which are male."""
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
            raise InputError(UNMATCHED)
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
        raise InputError(UNMATCHED)
    f, m = f_and_m(numbers, survival, caught)
    season, timing = _spawning(report, seasons)
    within = np.full(numbers.shape, timing)
    return (
        Parts(
            numbers=numbers,
            f=f,
            m=m,
            stock_weight=weight,
            catch_weight=ratio(landed, caught, weight),
            catch_numbers=caught,
            output=stacked({key: fecundity[key] for key in females}, slice(1, 2), needed=False),
            f_before_spawning=within,
            m_before_spawning=within,
        ),
        season,
        np.array([part[0][1:2] not in females for part in places]),
    )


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
            raise InputError(UNMATCHED)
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


def season_length(report: SynthesisReport, parts: Parts, season: int) -> float:
    """The length of a season, in years."""
    stated = report.search(r"^Season_Durations:?(.*)")
    lengths = stated[1].split()[season:] if stated else []
    length = number(lengths[0], "DEFINITIONS") if lengths else np.nan
    return length if 0 < length <= 1 else 1 / parts.numbers.shape[1]
