"""The indices in a Stock Synthesis report that are of recruits, or of one age alone."""

from collections.abc import Iterator

import numpy as np

from engine.errors import InputError
from engine.stock import Stock
from engine.surveys.attaching import of_young_fish, with_indices
from engine.surveys.indices import SurveyIndex
from workspace.readers.collector import Collector
from workspace.readers.stock_synthesis.sections import SynthesisReport
from workspace.readers.surveys.series import series_of

# Survey units for an index of exp(deviation), of that times spawning output, and of recruits.
RECRUIT_UNITS = ("31", "32", "33")
# Those of abundance: numbers and biomass.
ABUNDANCE_UNITS = ("0", "1")
# A survey is of one age when that has this share of its selectivity.
ONE_AGE = 0.9


def with_report_indices(stock: Stock, report: SynthesisReport, found: Collector) -> Stock:
    """A report whose indices are damaged still gives its stock."""
    try:
        return with_indices(stock, of_young_fish(stock, list(_indices(report, found))))
    except InputError as error:
        found.note(f"survey indices are left out: {error}", stock.name)
        return stock


def _indices(report: SynthesisReport, found: Collector) -> Iterator[SurveyIndex]:
    section = report.section("INDEX_2", "Vuln_bio")
    if section is None or "fleet" not in section.headings:
        return
    units, ages = _units(report), _single_ages(report)
    for fleet in dict.fromkeys(section.words("Fleet")):
        unit = units.get(fleet, "0")
        age = 0 if unit in RECRUIT_UNITS else ages.get(fleet) if unit in ABUNDANCE_UNITS else None
        if age is None:
            continue
        rows = section.where("Fleet", fleet)
        name = rows.words("Fleet_name" if "fleet_name" in rows.headings else "Name")[0]
        seasons = dict.fromkeys(rows.words("Seas"))
        for season in seasons:
            own = rows.where("Seas", season)
            years = np.array(own.numbers("Yr"))
            times = np.array(own.numbers("Time" if "time" in own.headings else "Yr.S"))
            label = f"{name}, season {season}" if len(seasons) > 1 else name
            timing, values = float((times - years).max()), np.array(own.numbers("Obs"))
            calendar = years.astype(np.int64)
            yield from series_of(label, age, timing, calendar, values, "Report.sso", found)


def _units(report: SynthesisReport) -> dict[str, str]:
    """Each fleet's survey units, which release 3.24 gives in a row."""
    if row := report.search(r"^Survey_units\S*:(.*)"):
        return {str(fleet): unit for fleet, unit in enumerate(row[1].split(), 1)}
    table = report.search(r"^(Fleet fleet_type .*survey_units.*)\n((?:\d.*\n)+)")
    if table is None:
        return {}
    column = table[1].split().index("survey_units")
    rows = (line.split() for line in table[2].splitlines())
    return {row[0]: row[column] for row in rows if len(row) > column}


def _single_ages(report: SynthesisReport) -> dict[str, int]:
    """The age of each fleet that selects only one, by its last selectivity at age."""
    ages: list[int] = []
    last: dict[tuple[str, str], list[str]] = {}
    for words in report.lines("AGE_SELEX"):
        if words[0].lower() == "factor":
            ages = [int(word) for word in words if word.isdecimal()]
        elif ages and words[0] in ("Asel", "Asel2") and len(words) > len(ages) + 1:
            last[words[0], words[1]] = words[-len(ages) :]
        elif ages and len(words) < len(ages):
            break
    single = {}
    for fleet in {fleet for _, fleet in last}:
        # Asel2 also has the selectivity at length, where a report gives it.
        try:
            curve = np.array(last.get(("Asel2", fleet)) or last["Asel", fleet], dtype=np.float64)
        except ValueError:
            continue
        if curve.max() > ONE_AGE * curve.sum() > 0:
            single[fleet] = ages[int(curve.argmax())]
    return single
