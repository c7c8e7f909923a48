"""NOAA Stock SMART: the web export, a series a column, and the long table of its R package."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from engine.errors import InputError
from engine.records import Floats, Integers
from engine.stock import Stock
from engine.years import on_years
from workspace.readers import limits
from workspace.readers.collector import Collector
from workspace.readers.tables import details
from workspace.readers.tables.cells import clean_text, is_missing
from workspace.readers.tables.grid import Grid
from workspace.readers.tables.names import squashed
from workspace.readers.tables.table import Table
from workspace.readers.tables.years import as_year
from workspace.readers.units import described_age, measures_spawners

FORMAT = "NOAA Stock SMART export"
LICENCE = "US Government work"
HEADER_ROWS = 20


@dataclass(frozen=True)
class _Series:
    """Where one metric of one assessment lies in a table."""

    column: int
    rows: list[int]
    description: str
    unit: str
    details: dict[str, str] = field(default_factory=dict)


# By stock and assessment year, then by assessment id, then by metric.
Assessments = dict[tuple[str, str], dict[str, dict[str, _Series]]]


def is_long_export(table: Table) -> bool:
    return table.has("stock_name", "year", "value", "metric", "assessment_year")


def read_long_export(table: Table, name: str, found: Collector) -> None:
    """Read the table of the stocksmart package, as an R file or saved as text."""
    metric, value = table.need("metric"), table.need("value")
    kept = ("recruitment", "abundance")
    rows = [row for row, text in enumerate(table.texts(metric)) if text.casefold() in kept]
    keys = (*map(table.find, ("stock_name", "assessment_year", "assessment_id")), metric)
    assessments: Assessments = defaultdict(lambda: defaultdict(dict))
    for (stock, assessed, key, quantity), members in table.groups(rows, *keys).items():
        description, unit, species, region = (
            table.first(table.find(heading), members)
            for heading in ("description", "units", "scientific_name", "regional_ecosystem")
        )
        series = _Series(value, members, description, unit, {"species": species, "region": region})
        assessments[stock, assessed][key][quantity.casefold()] = series
    _read(table, table.need("year"), assessments, found)


def is_web_export(grid: Grid) -> bool:
    """By the row that names each column's metric, so that lost labels give a message."""
    if {"stockname", "parameter"} <= _header_rows(grid).keys():
        return True
    metrics = {"year", "recruitment", "abundance", "fmort"}
    rows = grid.rows[1:HEADER_ROWS]
    return any(metrics <= {str(cell).casefold() for cell in row} for row in rows)


def read_web_export(grid: Grid, found: Collector) -> None:
    """Read the site's export. Its header rows vary by release, so they are found by label."""
    header = _header_rows(grid)
    for label in ("Stock Name", "Assessment Year", "Parameter"):
        if squashed(label) not in header:
            raise InputError(
                f"{grid.place}: this Stock SMART export has no row labelled {label} in its first "
                "column. Give the file as it was downloaded."
            )
    width = len(header["parameter"])
    year = next(
        (n for row in header.values() for n, text in enumerate(row[:3]) if text == "Year"), 1
    )
    body = {
        line: [*row[:width], *[""] * (width - len(row))]
        for line, row in zip(grid.lines, grid.rows, strict=True)
        if row[year:] and as_year(row[year]) and squashed(str(row[0])) not in header
    }
    limits.require_within(width * len(body), limits.MAX_CELLS, "cells", grid.place)
    columns = list(zip(*body.values(), strict=True))
    table = Table(
        grid.place, header["parameter"], columns, list(body), grid.separator, found.options.decimal
    )
    assessments: Assessments = defaultdict(lambda: defaultdict(dict))
    for column in range(year + 1, len(columns)):
        cell = defaultdict(str, {key: row[column] for key, row in header.items() if row[column:]})
        rows = [row for row, value in enumerate(columns[column]) if not is_missing(value)]
        versions = assessments[cell["stockname"], cell["assessmentyear"]]
        key, metric = cell["assessmentid"] or cell["assessmentmonth"], cell["parameter"].casefold()
        # Without an id, two assessments of one year are told apart by a metric coming round again.
        key = key or str(len(versions) + (not versions or metric in versions[str(len(versions))]))
        versions[key][metric] = _Series(
            column, rows, cell["description"], cell["unit"] or cell["units"]
        )
    _read(table, year, assessments, found)


def _header_rows(grid: Grid) -> dict[str, list[str]]:
    return {
        squashed(row[0]): [clean_text(cell) for cell in row]
        for row in grid.rows[:HEADER_ROWS]
        if isinstance(row[0], str) and row[0][:1].isalpha()
    }


def _read(table: Table, year: int, assessments: Assessments, found: Collector) -> None:
    with_recruitment = set()
    for (name, assessed), versions in assessments.items():
        usable = [
            key
            for key, each in versions.items()
            if "recruitment" in each and each["recruitment"].rows
        ]
        if usable:
            with_recruitment.add(name)
            latest = versions[max(usable, key=lambda key: key.zfill(12))]
            with found.attempt(name):
                found.add(_stock(table, year, name, assessed, latest, found), FORMAT)
    if not with_recruitment:
        raise InputError(f"{table.place}: this Stock SMART export holds no series of recruitment.")
    for name, _ in assessments:
        if name not in with_recruitment:
            found.note("left out, as no assessment reports recruitment.", name)


def _stock(
    table: Table, year: int, name: str, assessed: str, metrics: dict[str, _Series], found: Collector
) -> Stock:
    subject = f"{name} ({assessed} assessment)"

    def values(series: _Series) -> tuple[Integers, Floats]:
        # The database lists a few series twice over; only a conflict is a duplicate.
        cells = table.columns[year], table.columns[series.column]
        rows = list({(cells[0][row], cells[1][row]): row for row in series.rows}.values())
        years = table.years(year, rows, subject)
        order = np.argsort(years)
        return years[order], table.numbers(series.column, rows, subject, years)[order]

    recruitment, abundance = metrics["recruitment"], metrics.get("abundance")
    recruits = values(recruitment)
    years, ssb, unit, covariates = recruits[0], None, "", []
    if abundance and abundance.rows:
        size = values(abundance)
        if (
            measures_spawners(abundance.description)
            or squashed(found.options.ssb_column or "") == "abundance"
        ):
            years = np.union1d(years, size[0])
            ssb, unit = on_years(*size, years), abundance.unit
        else:
            covariates.append(details.covariate(abundance.description, *size, abundance.unit))
            found.note(
                "where abundance is not a measure of spawners it is kept as a covariate. "
                "To use it as SSB, give --ssb-column Abundance.",
                name,
            )
    measure = f" SSB: {abundance.description}." if abundance and ssb is not None else ""
    return Stock.from_rows(
        name,
        years,
        on_years(*recruits, years),
        ssb,
        None,
        recruitment_unit=recruitment.unit,
        ssb_unit=unit,
        recruitment_age=described_age(recruitment.description),
        assessment_year=details.assessment_year(assessed, name),
        covariates=tuple(covariates),
        description=f"Recruitment: {recruitment.description}.{measure}",
        source="NOAA Fisheries Stock SMART",
        licence=LICENCE,
        **recruitment.details,
    )
