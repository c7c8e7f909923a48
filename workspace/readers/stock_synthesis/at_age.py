"""A report's tables by age, as one population.

Z comes from the numbers at the start and middle of each season, and F from the share of deaths
that were caught, because a report may be set to omit its tables of rates. Maturity is the spawning
output per unit of weight, so in a two-sex model it levels off near a half.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from engine.assessment.pooling import Parts, one_population, ratio
from engine.assessment.rates import f_and_m, survival_from_middle
from engine.at_age import AtAge
from engine.errors import InputError
from engine.records import Floats, Integers
from engine.stock import Stock
from engine.years import on_years
from workspace.readers.stock_synthesis.sections import SynthesisReport, SynthesisSection, number

Key = tuple[str, ...]
# A matrix by year and age for each area, morph, fleet or season.
Matrices = dict[Key, Floats]
PLACE = ("Area", "Morph", "Seas")
BODY_WEIGHTS = r"MEAN_BODY_WT\([Bb]egin\)"
SELECTIVITY_ROWS = r"(?i)[a-z]*sel\w*$|.*wt$|Fecund$|F$|Fdead$|Aret$|Amort$|Adisc$"
_UNMATCHED = "the tables by age do not cover the same morphs, fleets and ages"


def fbar_ages(report: SynthesisReport) -> tuple[int, int] | None:
    """The ages over which the report averages F, if it reports F in that way."""
    match = report.search(r"^F_(?:report|std)_basis.*_for_ages_(?:unweighted_)?(\d{1,3})_(\d{1,3})")
    return (int(match[1]), int(match[2])) if match else None


def build_at_age(report: SynthesisReport, stock: Stock) -> AtAge:
    """Raises `InputError`, with the reason, if the tables are missing or do not fit the stock."""
    years, age = stock.years, stock.recruitment_age or 0
    parts, spawning = _parts(report, years, age)
    recruits = on_years(years, stock.recruitment, years - age)
    # The first to settle were spawned before the model's first year.
    settled = parts.numbers[..., 0].sum(axis=0).max(axis=0)
    return AtAge(
        years=years,
        ages=age + np.arange(parts.numbers.shape[-1]),
        fbar_ages=fbar_ages(report),
        **one_population(parts, spawning, np.where(np.isnan(recruits), settled, recruits)),
    )


def _parts(report: SynthesisReport, years: Integers, first_age: int) -> tuple[Parts, int]:
    """Each area's morphs from `first_age` on, and the season of spawning."""
    counted = _section(report, "NUMBERS_AT_AGE", "Beg/Mid")
    start, middle = (_by_year(counted.where("Beg/Mid", when), years, *PLACE) for when in "BM")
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
        bodies = _by_year(
            _section(report, BODY_WEIGHTS, "Morph"), years, "Morph", "Seas", carry=True
        )
        weight = stacked(bodies, slice(1, 3))
    else:
        biomass = _section(report, "BIOMASS_AT_AGE", "Beg/Mid").where("Beg/Mid", "B")
        weight = ratio(stacked(_by_year(biomass, years, *PLACE)), numbers, np.nan)
    selectivity = _section(report, "AGE_SELEX", "Label", SELECTIVITY_ROWS)
    factor = selectivity.headings[0]
    caught, landed = (
        stacked(each, needed=False)
        for each in _catch(report, selectivity.where(factor, "bodywt"), years)
    )
    fecundity = _by_year(selectivity.where(factor, "Fecund"), years, "Morph", carry=True)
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
    catch = _section(report, "CATCH_AT_AGE", "Fleet")
    catch = catch.where("Type", "dead") if "type" in catch.headings else catch
    bodies = _by_year(weights, years, "Fleet", "Morph", "Seas", carry=True)
    numbers: Matrices = {}
    biomass: Matrices = {}
    for key, caught in _by_year(catch, years, "Fleet", *PLACE).items():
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


def _section(
    report: SynthesisReport, name: str, heading: str, opening: str = r"\d"
) -> SynthesisSection:
    section = report.section(name, heading, opening)
    if section is None or "0" not in section.headings:
        title = name.partition("\\")[0]
        raise InputError(f"the report has no {title} table")
    return section


def _by_year(
    section: SynthesisSection, years: Integers, *keys: str, carry: bool = False
) -> Matrices:
    """Rows summed by year for each key. With `carry`, a year that has no row takes the last one."""
    first = section.headings.index("0")
    ages = len(section.headings) - first
    rows: dict[Key, dict[float, Floats]] = defaultdict(dict)
    labels = zip(*map(section.words, keys), strict=True)
    for key, year, row in zip(labels, section.numbers("Yr"), section.rows, strict=True):
        if len(row) != first + ages:
            raise InputError(f"a row of {section.name} is not as long as its headings")
        if year <= years[-1] and (carry or year >= years[0]):
            values = np.array([number(word, section.name) for word in row[first:]])
            rows[key][year] = values if carry else rows[key].get(year, 0) + values
    parts = {}
    for key, by_year in rows.items():
        given = np.array(sorted(by_year))
        nearest = given[(np.searchsorted(given, years, side="right") - 1).clip(0)]
        stacked = np.array([by_year[year] for year in nearest])
        parts[key] = stacked if carry else np.where((nearest == years)[:, None], stacked, 0)
    return parts
