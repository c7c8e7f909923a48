"""What a risk includes, and its record on past assessments."""

from typing import Any

from dash import html

from components.listings import Listing
from components.query import href
from components.tables import Column
from engine.doubt.reliability import coverage_table
from engine.numbers import counted, fixed, percent

RELIABILITY_CAPTION = (
    "For limits from a quarter to twice the median SSB: the stated risk of falling below, and how "
    "often a later assessment found SSB there. A true risk lies on the diagonal."
)


def risk_note(includes: str) -> Any:
    """What the risks on a page include, with the way to their record."""
    return html.P(
        [includes, " ", html.A("How far to trust a risk", href=href("/risk"))],
        className="note risk-note",
    )


def coverage_listing() -> Listing:
    """A row for each check and year ahead."""
    table = coverage_table()
    years = [
        f"{counted(each, 'year')} ahead" if each else "Last with data" for each in table["horizon"]
    ]
    columns = [
        Column("check", "Checked on"),
        Column("year", "SSB of the year"),
        Column("stocks", "Stocks", str),
        Column("n", "Outcomes", "{:,}".format),
        Column("held", "Within the 90% interval", percent),
        Column("below", "Below it", percent),
        Column("loss", "Quantile loss", lambda loss: fixed(loss, 3)),
    ]
    caption = "Quantile loss is of log SSB at 5%, 50% and 95%. Needless width raises it."
    return Listing("Intervals of SSB", table.assign(year=years), columns, caption, whole=table)
