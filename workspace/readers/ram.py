"""The RAM Legacy Stock Assessment Database, from its workbook or its R file."""

import re
from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from engine.errors import InputError
from engine.stock import Stock
from workspace.readers.collector import Collector
from workspace.readers.tables.cells import as_number
from workspace.readers.tables.table import Table
from workspace.readers.units import plain_unit, stated_age

FORMAT = "RAM Legacy database"
SERIES = "timeseries_values_views"
UNITS = "timeseries_units_views"
ORIGINS = "timeseries_assessments_views"
TABLES = (SERIES, UNITS, ORIGINS, "stock", "assessment", "bioparams")
LICENCE = "CC BY 4.0"


def database_in(names: list[str]) -> list[str]:
    """Of an archive's files, the one that holds the database. Its folders change by version."""
    for pattern in (r"(RAMLDB|RLSADB)[^/]*\.xlsx", r"DBdata[^/]*\.RData"):
        matches = [name for name in names if re.search(rf"(?i)(^|/){pattern}$", name)]
        if matches:
            # The variant with model fits mixes in series that no assessment reported.
            return [min(matches, key=lambda name: not re.search(r"assessment data|\[asmt", name))]
    return []


def read_series_view(table: Table, name: str, found: Collector) -> None:
    """Read the table of series, given without the rest of the database."""
    read_database({SERIES: table}, found)


def is_series_view(table: Table) -> bool:
    return table.has("stockid", "stocklong", "year", "R", "SSB")


def read_database(tables: Mapping[str, Table], found: Collector) -> None:
    """Read every stock that has recruitment. RAM lists it by year class, so it is not lagged."""
    series = tables[SERIES]
    year, recruitment, ssb = (series.need(heading) for heading in ("year", "R", "SSB"))
    facts = _Facts(tables)
    version = "".join(re.findall(r"(?:DB |\[)(v\d\.\d+)", series.place)[-1:])
    source = f"RAM Legacy {version or 'database'} (Ricard et al. 2012)"
    reported = ~np.isnan(series.all_numbers(recruitment))
    filled = np.flatnonzero(reported | ~np.isnan(series.all_numbers(ssb))).tolist()
    if not reported.any():
        raise InputError(f"{series.place}: no stock has a series of recruitment.")
    found.note("RAM Legacy lists recruitment by year class, so it is not lagged again.")
    for (name,), rows in series.groups(filled, series.need("stockid")).items():
        if not reported[rows].any():
            found.note("left out, as there is no series of recruitment.", name)
            continue
        with found.attempt(name):
            years = series.years(year, rows, name)
            origins = {facts.of(ORIGINS, name, quantity) for quantity in ("R", "SSB")} - {""}
            if len(origins) > 1:
                found.note("recruitment and SSB come from different assessments.", name)
            stock = Stock.from_rows(
                name,
                years,
                series.numbers(recruitment, rows, name, years),
                series.numbers(ssb, rows, name, years),
                by_year_class=True,
                recruitment_age=stated_age(facts.parameter(name, "R", "REC-AGE-yr")),
                recruitment_unit=plain_unit(facts.of(UNITS, name, "R")),
                ssb_unit=plain_unit(facts.of(UNITS, name, "SSB")),
                reference_points=facts.reference_points(name),
                species=facts.of("stock", name, "scientificname"),
                region=facts.of("stock", name, "region"),
                fao_area=facts.of("stock", name, "primary_FAOarea"),
                description=series.first(series.find("stocklong"), rows),
                source=source,
                licence=LICENCE,
            )
            found.add(stock, FORMAT)


class _Facts:
    """Look-ups in the tables beside the series, any of which may be absent."""

    def __init__(self, tables: Mapping[str, Table]) -> None:
        self._tables = tables
        self._rows = {
            key: table.groups(range(len(table.lines)), table.find("stockid"))
            for key, table in tables.items()
            if key != SERIES
        }
        # By assessment, and by stock for a release that does not say which assessment is used.
        self._parameters: dict[tuple[str, str], set[str]] = defaultdict(set)
        if table := tables.get("bioparams"):
            headings = ("assessid", "stockid", "bioid", "biovalue")
            texts = [table.texts(table.find(heading)) for heading in headings]
            for assessment, stock, parameter, value in zip(*texts, strict=True):
                self._parameters[assessment, parameter].add(value)
                self._parameters[stock, parameter].add(value)

    def of(self, key: str, stock: str, heading: str) -> str:
        table = self._tables.get(key)
        return table.first(table.find(heading), self._rows[key].get((stock,), [])) if table else ""

    def parameter(self, stock: str, series: str, parameter: str) -> str:
        """A value from the assessment that gave this series."""
        owner = self.of(ORIGINS, stock, series) or self._most_recent(stock) or stock
        values = self._parameters.get((owner, parameter), set())
        return next(iter(values)) if len(values) == 1 else ""

    def reference_points(self, stock: str) -> dict[str, float]:
        unit = self.of(UNITS, stock, "SSB")
        names = {"bmsy": f"SSBmsy-{unit}", "blim": f"SSBlim-{unit}", "bpa": f"SSBpa-{unit}"}
        names |= {"fmsy": "Fmsy-1/yr", "flim": "Flim-1/yr", "fpa": "Fpa-1/yr"}
        values = {
            key: as_number(self.parameter(stock, "SSB", name), ".") for key, name in names.items()
        }
        return {key: value for key, value in values.items() if value and value > 0}

    def _most_recent(self, stock: str) -> str:
        if table := self._tables.get("assessment"):
            marks = table.texts(table.find("mostrecent"))
            rows = [
                n for n in self._rows["assessment"].get((stock,), []) if marks[n] in ("999", "-1")
            ]
            return table.first(table.find("assessid"), rows)
        return ""
