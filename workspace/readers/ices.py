"""ICES Stock Assessment Graphs (SAG): its downloads, and the rows of its JSON service."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from engine.assessment.replicates import bound_of_95
from engine.errors import InputError
from engine.stock import Stock
from workspace.readers.collector import Collector
from workspace.readers.contract import AS_IN_FILE, Reading, ReadOptions
from workspace.readers.tables import columns, details
from workspace.readers.tables.bounds import spread_columns
from workspace.readers.tables.cells import is_missing
from workspace.readers.tables.names import squashed
from workspace.readers.tables.naming import by_stock
from workspace.readers.tables.records import table_of_records
from workspace.readers.tables.rows import data_rows
from workspace.readers.tables.table import Table
from workspace.readers.units import measures_spawners, plain_unit

FORMAT = "ICES SAG table"
LICENCE = "CC BY 4.0"
LABEL = ("StockKeyLabel", "FishStock", "StockCode")
STOCK_SIZE = ("StockSize", "SSB")
COVARIATES = (("TBiomass",), ("FishingPressure", "F"), ("Catches", "Landings"))
BIOMASS_POINTS = {"blim": "Blim", "bpa": "Bpa", "btrigger": "MSYBtrigger", "bmsy": "BMSY"}
FISHING_POINTS = {"fmsy": "FMSY", "flim": "Flim", "fpa": "Fpa"}
AUTUMN_HERRING = ("her.27.3a47d", "her.27.irls", "her.27.nirs", "her.27.6a")


def read_sag_rows(
    rows: Sequence[Mapping[str, object]], options: ReadOptions = AS_IN_FILE
) -> Reading:
    """Stocks with their vintages, from replies of StockDownload or SummaryTable joined together."""
    if not rows:
        raise InputError("ICES SAG: there are no rows.")
    found = Collector(options)
    read_sag(table_of_records(rows, "ICES SAG"), "ICES stock", found)
    return found.reading()


def is_sag(table: Table) -> bool:
    labelled = (
        table.find(*LABEL) is not None and table.find("AssessmentYear", "AssessmentKey") is not None
    )
    return table.has("Year", "Recruitment") and (labelled or table.has("StockSizeDescription"))


def read_sag(table: Table, name: str, found: Collector) -> None:
    """Read one assessment a year of each stock and component, preferring the one behind advice."""
    year, recruitment = table.need("Year"), _column(table, "recruitment", found, "Recruitment")
    if recruitment is None:
        raise InputError(f"{table.place}: there is no column Recruitment.")
    size = _column(table, "ssb", found, *STOCK_SIZE)
    rows = data_rows(table, year, [recruitment] if size is None else [recruitment, size], found)
    keys = (table.find("AssessmentComponent"), table.find("AssessmentYear"))
    for label, own in by_stock(table, table.find(*LABEL), year, rows, name, found).items():
        for (component, assessed), members in table.groups(own, *keys).items():
            # ICES writes 0 for a stock that has no components.
            whole = is_missing(component) or component == "0"
            stock = label if whole else f"{label} {component}"
            kept = _for_advice(table, members, stock, found)
            with found.attempt(stock):
                found.add(_stock(table, kept, stock, assessed, recruitment, size, found), FORMAT)
            if label.casefold().startswith(AUTUMN_HERRING):
                found.note(
                    "this herring spawns in autumn or winter and is aged in winter rings, so its "
                    "parents may be a year further back. If so, raise the recruitment age by one.",
                    stock,
                )


def _for_advice(table: Table, rows: list[int], stock: str, found: Collector) -> list[int]:
    """The rows of one assessment, told apart by key, or by purpose where there are no keys."""
    purpose, key = table.find("Purpose"), table.find("AssessmentKey")
    texts = table.texts(purpose if key is None else key)
    versions = defaultdict(list)
    for row in rows:
        versions[squashed(texts[row])].append(row)
    if len(versions) > 1:
        found.note("of several assessments in a year, the latest for advice is kept.", stock)

    def rank(version: str) -> tuple[bool, str]:
        return squashed(table.first(purpose, versions[version])) == "advice", version.zfill(12)

    return versions[max(versions, key=rank)]


def _column(table: Table, role: str, found: Collector, *headings: str) -> int | None:
    column = columns.given(table, role, found)
    return table.find(*headings) if column is None else column


def _stock(
    table: Table,
    rows: list[int],
    name: str,
    assessed: str,
    recruitment: int,
    size: int | None,
    found: Collector,
) -> Stock:
    def text(*headings: str) -> str:
        return table.first(table.find(*headings), rows)

    subject = f"{name} ({assessed} assessment)" if assessed else name
    years = table.years(table.need("Year"), rows, subject)
    recruits = table.numbers(recruitment, rows, subject, years)
    if np.isnan(recruits).all():
        raise InputError(f"{subject}: the assessment reports no recruitment.")
    others = [column for names in COVARIATES if (column := table.find(*names)) is not None]
    measure = text("StockSizeDescription") or "SSB"
    if size is not None and not measures_spawners(measure) and not found.options.ssb_column:
        found.note(
            f"the stock size is '{measure}', not SSB, and is kept as a covariate. "
            f"To use it as SSB, give --ssb-column {table.labels[size]}.",
            name,
        )
        others, size = [size, *others], None
    vintage = details.assessment_year(assessed, name)
    assumed = years[(years >= vintage) & ~np.isnan(recruits)].tolist() if vintage else []
    if assumed:
        found.note("recruitment from the assessment year on is marked as assumed.", name)
    series = {"recruitment": recruits}
    if size is not None:
        series["ssb"] = table.numbers(size, rows, subject, years)
    bounds = details.uncertainty(table, _bound_columns(table, recruitment, size), rows, found)
    level = _percent_held(text("ConfidenceIntervalDefinition"))
    if bounds and level != 95:
        found.note(f"the bounds hold {level:g}%, and are moved to hold 95%.", name)
        bounds = {
            key: bound_of_95(bound, series[key.partition("_")[0]], level / 100)
            for key, bound in bounds.items()
        }
    stated = {
        "ssb_unit": "" if size is None else plain_unit(text("StockSizeUnits")),
        "source": "ICES Stock Assessment Graphs",
        "licence": LICENCE,
    } | details.described(table, rows, name, found)
    points = FISHING_POINTS if size is None else BIOMASS_POINTS | FISHING_POINTS
    return Stock.from_rows(
        name,
        years,
        recruits,
        series.get("ssb"),
        bounds,
        covariates=details.covariates(table, others, rows, years, found),
        reference_points=_reference_points(table, points, rows, found),
        assessment_year=vintage,
        assumed_years=tuple(assumed),
        **stated,
    )


def _percent_held(definition: str) -> float:
    """From words such as "90%" or "5-95%". Any others are taken to mean 95%."""
    figures = [float(each) for each in re.findall(r"\d+(?:\.\d+)?", definition)]
    if "%" not in definition or not figures:
        return 95
    are_ends = len(figures) == 2 and sum(figures) == 100
    level = abs(figures[1] - figures[0]) if are_ends else max(figures)
    return level if 50 <= level < 100 else 95


def _bound_columns(table: Table, recruitment: int, size: int | None) -> dict[str, int]:
    """ICES's services and packages put Low before or after, and mix StockSize with SSB."""
    found = spread_columns(
        table, {recruitment: "recruitment"} | ({} if size is None else {size: "ssb"})
    )
    for quantity, column in (("recruitment", recruitment), ("ssb", size)):
        if column is None:
            continue
        names = [table.headings[column]]
        if column == table.find(*STOCK_SIZE):
            names += STOCK_SIZE
        for side in ("low", "high"):
            bound = table.find(*(side + each for each in names), *(each + side for each in names))
            if bound is not None:
                found[f"{quantity}_{side}"] = bound
    return found


def _reference_points(
    table: Table, headings: Mapping[str, str], rows: list[int], found: Collector
) -> dict[str, float]:
    present = {
        key: n for key, heading in headings.items() if (n := table.find(heading)) is not None
    }
    series = {key: details.side_series(table, n, rows, found) for key, n in present.items()}
    return {key: float(np.nanmax(values)) for key, values in series.items() if values is not None}
