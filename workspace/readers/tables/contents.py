"""What a table is about, from its headings and its caption, before it is read."""

from dataclasses import replace
from enum import Enum, auto

from workspace.readers.collector import Collector
from workspace.readers.tables import columns
from workspace.readers.tables.brood_columns import is_brood_table
from workspace.readers.tables.by_age import is_by_age
from workspace.readers.tables.names import YEARS, meaning_of, squashed, without_brackets
from workspace.readers.tables.stacked import VALUES
from workspace.readers.tables.stock_list import is_stock_list
from workspace.readers.tables.table import Table
from workspace.readers.tables.wide import NOT_A_STOCK


class Holds(Enum):
    RECRUITMENT = auto()
    SSB = auto()
    # A list of stocks, which completes the series beside it.
    DETAILS = auto()
    OTHER = auto()


def holds(table: Table, found: Collector) -> Holds:
    asked = found.options.recruitment_column
    if is_stock_list(table):
        return Holds.DETAILS
    if asked is not None and (asked.isdecimal() or asked == columns.ALL or table.has(asked)):
        return Holds.RECRUITMENT
    recruits = [table.meanings[n] for n in table.with_role("recruitment")]
    # Columns headed age 1, age 2 and so on are a matrix of something at age.
    aged = [each for each in recruits if each.rest.startswith("age ")]
    if len(recruits) > len(aged) or len(aged) == 1 or is_by_age(table) or is_brood_table(table):
        return Holds.RECRUITMENT
    if columns.quantity_columns(table, "ssb"):
        return Holds.SSB
    return Holds.OTHER


def headed_by_caption(table: Table, caption: str, found: Collector) -> Table:
    """Where a title or sheet says recruitment or SSB, its one column of values holds it."""
    meaning = meaning_of(caption)
    # An age alone, or a word among many, does not say what the values are.
    vague = meaning.rest.startswith("age ") or len(meaning.rest.split()) > 3
    if meaning.role not in ("recruitment", "ssb") or meaning.derived or meaning.spread or vague:
        return table
    keys = [squashed(without_brackets(heading)) for heading in table.headings]
    values = [n for n in table.with_role("") if keys[n] and not table.meanings[n].spread]
    if len(values) != 1 or table.with_role("recruitment", "ssb") or not table.with_role(*YEARS):
        return table
    plain = keys[values[0]] in (*VALUES, "number", "numbers", "tonnes")
    if found.options.recruitment_column or (not plain and NOT_A_STOCK.search(keys[values[0]])):
        return table
    headings = list(table.headings)
    age = "" if meaning.age is None else f" age {meaning.age}"
    unit = table.meanings[values[0]].unit or meaning.unit
    headings[values[0]] = meaning.role + age + (f" ({unit})" if unit else "")
    found.note(f"{table.place}: {table.labels[values[0]]} was read as {caption}.")
    return replace(table, headings=headings)
