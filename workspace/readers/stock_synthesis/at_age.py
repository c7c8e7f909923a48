"""A report's sexes, areas and growth patterns, pooled into one population by year and age.

Rates are pooled so that survivors are conserved. Maturity is the spawning output per unit of
weight, so in a two-sex model it levels off near a half.
"""

from collections import defaultdict

import numpy as np

from engine.at_age import AtAge
from engine.errors import InputError
from engine.records import Floats, Integers
from workspace.readers.stock_synthesis.sections import Report, Section, number

# A matrix by year and age for each morph, fleet or sex.
Parts = dict[tuple[str, ...], Floats]
SELECTIVITY_ROWS = r"(?i)[a-z]*sel\w*$|.*wt$|Fecund$|F$|Fdead$|Aret$|Amort$|Adisc$"


def fbar_ages(report: Report) -> tuple[int, int] | None:
    """The ages over which the report averages F, if it reports F in that way."""
    match = report.search(r"^F_(?:report|std)_basis.*_for_ages_(?:unweighted_)?(\d{1,3})_(\d{1,3})")
    return (int(match[1]), int(match[2])) if match else None


def build_at_age(report: Report, years: Integers) -> AtAge:
    """Raises `InputError`, with the reason, for a model that one annual matrix cannot hold."""
    seasons = report.search(r"^N_seasons:? +(\d+)")
    if not seasons or seasons[1] != "1":
        raise InputError("the model has more than one season")
    start = _section(report, "NUMBERS_AT_AGE", "Beg/Mid").where("Beg/Mid", "B")
    morphs = _by_year(start, years, "Morph")
    numbers = _total(morphs)
    z, m = (_pooled_rate(report, f"Z_AT_AGE_Annual_{run}", start, years) for run in (2, 1))
    body = _by_year(
        _section(report, r"MEAN_BODY_WT\([Bb]egin\)", "Morph"), years, "Morph", carry=True
    )
    selectivity = _section(report, "AGE_SELEX", "Label", SELECTIVITY_ROWS)
    factor = selectivity.headings[0]
    fecundity = _by_year(selectivity.where(factor, "Fecund"), years, "Morph", carry=True)
    females = _by_year(start.where("Sex", "1"), years, "Morph")
    output = _ratio(_weighted(females, fecundity), numbers, 0)
    weight = np.maximum(_ratio(_weighted(morphs, body), numbers, 0), output)
    catch = _section(report, "CATCH_AT_AGE", "Fleet")
    catch = catch.where("Type", "dead") if "type" in catch.headings else catch
    caught = _by_year(catch, years, "Fleet", "Morph")
    landed = _by_year(selectivity.where(factor, "bodywt"), years, "Fleet", "Morph", carry=True)
    timing = report.search(r"^(?:Spawn_timing_in_season|spawntiming as frac\. of year): +(\S+)")
    before_spawning = np.full(numbers.shape, number(timing[1], "DEFINITIONS") if timing else 0.0)
    return AtAge(
        years=years,
        ages=np.arange(numbers.shape[1]),
        numbers=numbers,
        f=np.maximum(z - m, 0),
        m=m,
        stock_weight=weight,
        catch_weight=_ratio(_weighted(caught, landed), _total(caught), weight),
        maturity=_ratio(output, weight, 0),
        f_before_spawning=before_spawning,
        m_before_spawning=before_spawning,
        catch_numbers=_total(caught),
        fbar_ages=fbar_ages(report),
    )


def _section(report: Report, name: str, heading: str, opening: str = r"\d") -> Section:
    section = report.section(name, heading, opening)
    if section is None or "0" not in section.headings:
        title = name.partition("\\")[0]
        raise InputError(f"the report has no {title} table")
    return section


def _by_year(section: Section, years: Integers, *keys: str, carry: bool = False) -> Parts:
    """Rows summed by year for each key. With `carry`, a year that has no row takes the last one."""
    first = section.headings.index("0")
    ages = len(section.headings) - first
    rows: dict[tuple[str, ...], dict[float, Floats]] = defaultdict(dict)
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


def _pooled_rate(report: Report, name: str, start: Section, years: Integers) -> Floats:
    numbers = _by_year(start, years, "Bio_Pattern", "Sex")
    rates = _by_year(_section(report, name, "Bio_Pattern"), years, "Bio_Pattern", "Sex", carry=True)
    survival = {key: np.exp(-rate) for key, rate in rates.items()}
    for matrix in survival.values():
        # The report gives one rate for the two oldest ages, which feed the plus group together.
        matrix[:, -1] = matrix[:, -2:][:, 0]
    unweighted = _total(survival) / len(survival)
    return -np.log(_ratio(_weighted(numbers, survival), _total(numbers), unweighted))


def _total(parts: Parts) -> Floats:
    if not parts:
        raise InputError("a table by age has no rows for the years of the model")
    return np.asarray(np.sum(list(parts.values()), axis=0))


def _weighted(numbers: Parts, values: Parts) -> Floats:
    if any(key not in values or values[key].shape != part.shape for key, part in numbers.items()):
        raise InputError("the tables by age do not cover the same morphs, fleets and ages")
    return _total({key: part * values[key] for key, part in numbers.items()})


def _ratio(above: Floats, below: Floats, otherwise: Floats | float) -> Floats:
    return np.where(below > 0, above / np.where(below > 0, below, 1), otherwise)
