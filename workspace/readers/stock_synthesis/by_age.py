"""A report's tables that have a column for each age, as matrices by year and age."""

from collections import defaultdict

import numpy as np

from engine.errors import InputError
from engine.records import Floats, Integers
from workspace.readers.stock_synthesis.sections import SynthesisReport, SynthesisSection, number

Key = tuple[str, ...]
# A matrix by year and age for each area, morph, fleet or season.
Matrices = dict[Key, Floats]


def section_by_age(
    report: SynthesisReport, name: str, heading: str, opening: str = r"\d"
) -> SynthesisSection:
    section = report.section(name, heading, opening)
    if section is None or "0" not in section.headings:
        title = name.partition("\\")[0]
        raise InputError(f"the report has no {title} table")
    return section


def by_year(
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
