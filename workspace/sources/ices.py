"""ICES Stock Assessment Graphs (SAG): its lists of assessments by year, and each one's table."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import partial

from engine.errors import InputError
from workspace.readers import Reading
from workspace.readers.collector import stock_named
from workspace.readers.ices import LICENCE, read_sag_rows
from workspace.readers.limits import MEGABYTE
from workspace.readers.tables.cells import Cell, is_missing
from workspace.readers.tables.records import table_of_records
from workspace.readers.tables.table import Table
from workspace.readers.tables.years import as_year
from workspace.sources.client import Client, parse_json
from workspace.sources.service import Unavailable, Unreachable
from workspace.sources.source import Offer, PublicSource
from workspace.sources.transfer import Download

# Stocks had other codes before this year, so earlier assessments cannot be matched to them.
FIRST_YEAR = 2017
MAX_BYTES = 32 * MEGABYTE
Row = dict[str, Cell]


@dataclass(frozen=True)
class _Assessment:
    key: int
    stock: str
    year: int
    component: str
    description: str
    species: str

    def __str__(self) -> str:
        return f"{self.stock} ({self.year} assessment, key {self.key})"


def _offers(client: Client) -> list[Offer]:
    return [
        Offer(name, last.description, last.species, "", len({each.year for each in own}), last.year)
        for name, own in _assessments(client).items()
        for last in own[-1:]
    ]


def _read(client: Client, names: Sequence[str], vintages: bool) -> Reading:
    listed = _assessments(client)
    picked = dict.fromkeys(stock_named(name, listed) for name in names) or listed
    wanted = [
        each for name in picked for each in listed[name] if vintages or _is_latest(each, listed)
    ]
    rows: list[Row] = []
    empty = []
    for done, assessment in enumerate(wanted):
        client.progress(f"{assessment.stock}, {assessment.year} assessment", done, len(wanted))
        url = f"{client.source.address}/StockDownload?assessmentKey={assessment.key}"
        try:
            own = client.get(Download(url, MAX_BYTES), partial(_rows, assessment))
        except Unreachable:
            raise
        except Unavailable as failure:
            way_out = "" if _is_latest(assessment, listed) else ". Try without past assessments"
            raise Unavailable(f"for {assessment}, {failure}{way_out}") from None
        rows += own
        if not own:
            empty.append(f"{assessment}: ICES has no table of recruitment.")
    if not rows:
        raise InputError(empty[-1])
    reading = read_sag_rows(rows)
    return replace(reading, problems=(*empty, *reading.problems))


def _is_latest(assessment: _Assessment, listed: Mapping[str, list[_Assessment]]) -> bool:
    return assessment.year == listed[assessment.stock][-1].year


def _assessments(client: Client) -> dict[str, list[_Assessment]]:
    """The published assessments for advice, by stock and oldest first."""
    years = range(date.today().year, FIRST_YEAR - 1, -1)
    by_key: dict[int, _Assessment] = {}
    for done, year in enumerate(years):
        client.progress(f"Listing the assessments of {year}", done, len(years))
        wanted = Download(f"{client.source.address}/StockList?year={year}", MAX_BYTES)
        for each in client.get(wanted, partial(_listed, year), if_absent=b"[]"):
            by_key.setdefault(each.key, each)
    if not by_key:
        raise Unavailable("it lists no published assessment")
    stocks = defaultdict(list)
    for each in sorted(by_key.values(), key=lambda each: (each.stock, each.year, each.key)):
        stocks[each.stock].append(each)
    return stocks


def _listed(year: int, content: bytes) -> list[_Assessment]:
    table = _table(content)
    if not table.lines:
        return []
    for heading in ("AssessmentKey", "StockKeyLabel"):
        table.need(heading)

    def assessment(row: int) -> _Assessment | None:
        def text(heading: str) -> str:
            return table.first(table.find(heading), [row])

        for heading, kept in (("Status", "published"), ("Purpose", "advice")):
            if table.has(heading) and text(heading).casefold() != kept:
                return None
        key, stock = text("AssessmentKey"), text("StockKeyLabel")
        if not (stock and key.isdecimal() and len(key) < 12):
            raise InputError(f"row {row + 1} of the list has no stock code or assessment key")
        details = map(text, ("AssessmentComponent", "StockDescription", "SpeciesName"))
        return _Assessment(int(key), stock, as_year(text("AssessmentYear")) or year, *details)

    return [each for row in range(len(table.lines)) if (each := assessment(row))]


def _rows(assessment: _Assessment, content: bytes) -> list[Row]:
    """The rows of one assessment, each saying whose it is. None, if it has no recruitment."""
    table = _table(content)
    if not table.lines:
        return []
    table.need("Year")
    if set(table.texts(table.find("AssessmentKey"))) - {"", str(assessment.key)}:
        raise InputError("it is of another assessment")
    if not table.has("Recruitment"):
        return []
    known: Row = {
        "assessmentkey": str(assessment.key),
        "assessmentyear": str(assessment.year),
        "assessmentcomponent": assessment.component,
        "stockdescription": assessment.description,
        "speciesname": assessment.species,
    }
    rows = []
    for cells in zip(*table.columns, strict=True):
        row = known | dict(zip(table.headings, cells, strict=True))
        row |= {heading: cell for heading, cell in known.items() if is_missing(row[heading])}
        rows.append(row | {"stockkeylabel": assessment.stock})
    return rows


def _table(content: bytes) -> Table:
    reply = parse_json(content)
    return table_of_records(reply if isinstance(reply, list) else [reply], "the reply")


SOURCE = PublicSource(
    key="ices",
    title="ICES SAG",
    summary="Stocks of the Northeast Atlantic, with their past assessments.",
    licence=LICENCE,
    credit="ICES Stock Assessment Graphs database, Copenhagen.",
    default_address="https://sag.ices.dk/SAG_API/api",
    offers=_offers,
    read=_read,
)
