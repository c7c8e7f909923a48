"""Tables that describe stocks, a row each, and complete the series that come with them."""

import re
from functools import partial
from typing import Any

from engine.stock import Stock
from workspace.readers.collector import Collector
from workspace.readers.tables import columns, details
from workspace.readers.tables.table import Table
from workspace.readers.units import biomass_unit, measures_spawners, plain_unit


def is_stock_list(table: Table) -> bool:
    series = any(not table.meanings[n].rest for n in columns.quantity_columns(table, "recruitment"))
    return (
        bool(table.with_role("stock")) and not table.with_role("year", "year_class") and not series
    )


def read_stock_list(table: Table, found: Collector) -> None:
    """Note each row's details for the stock, and assessment year, that it names."""
    alone = (
        f"{table.place}: this table describes stocks but holds no series by year. "
        "Give it together with the file that has their recruitment."
    )
    stock = table.with_role("stock")[0]
    vintage = next(iter(table.with_role("assessment_year")), None)
    for (name, assessed), rows in table.groups(range(len(table.lines)), stock, vintage).items():
        change = partial(_completed, table=table, rows=rows, found=found)
        found.amend(name, details.assessment_year(assessed, name), change, alone)


def _completed(stock: Stock, table: Table, rows: list[int], found: Collector) -> Stock:
    def text(heading: str) -> str:
        return table.first(table.find(heading), rows)

    stated: dict[str, Any] = {"description": text("name") or stock.description}
    if match := re.fullmatch(r"numbers:(.*);\s*weights:(.*)", text("units")):
        stated |= {
            "recruitment_unit": plain_unit(match[1]),
            "ssb_unit": biomass_unit(*match.groups()),
        }
    stated |= details.described(table, rows, stock.name, found)
    if (measure := text("ssb_description")) and not measures_spawners(measure):
        stated["ssb_unit"] = f"{stated.get('ssb_unit', '')} ({measure})".strip()
        found.note(
            "in some assessments the SSB column holds another measure, named in its unit.",
            stock.name,
        )
    if stock.at_age is not None:
        changes: dict[str, Any] = {}
        if text("plus_group"):
            plus = details.flags(table, table.need("plus_group"), rows, stock.name)
            changes["plus_group"] = bool(plus[0])
            if plus[0] and not stock.at_age.plus_group and found.options.plus_group is None:
                found.note("the list of stocks gives a plus group, so one is used.", stock.name)
        if text("fbar_min") and text("fbar_max"):
            changes["fbar_ages"] = (text("fbar_min"), text("fbar_max"))
        stated["at_age"] = stock.at_age.replace(**changes)
    return stock.replace(**stated)
