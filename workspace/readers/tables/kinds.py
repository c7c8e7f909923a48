"""One table, handed to the format that it matches, or to the reader of its layout."""

from workspace.readers.collector import Collector
from workspace.readers.format_kinds import TableFormat
from workspace.readers.formats import formats
from workspace.readers.tables import columns
from workspace.readers.tables.brood_columns import is_brood_table
from workspace.readers.tables.broods import read_broods
from workspace.readers.tables.by_age import is_by_age, read_by_age
from workspace.readers.tables.errors_in_cells import with_errors_apart
from workspace.readers.tables.long import read_long
from workspace.readers.tables.stacked import unstacked
from workspace.readers.tables.stock_list import is_stock_list, read_stock_list
from workspace.readers.tables.table import Table
from workspace.readers.tables.wide import read_if_wide


def read_table(table: Table, name: str, found: Collector) -> None:
    """Read a table of any kind. `name` is for one that names no stock."""
    automatic = found.options.recruitment_column is None
    usable = (each for each in formats(TableFormat) if automatic or each.takes_columns)
    if known := next((each for each in usable if each.matches(table)), None):
        known.read(table, name, found)
    elif automatic and is_brood_table(table):
        read_broods(table, name, found)
    elif wide := unstacked(table, found):
        read_table(wide, name, found)
    elif automatic and is_by_age(table):
        read_by_age(table, name, found)
    elif automatic and found.options.year_column is None and is_stock_list(table):
        read_stock_list(table, found)
    else:
        table = with_errors_apart(table, found)
        year = columns.year_column(table, found)
        if not read_if_wide(table, year, name, found):
            read_long(table, year, name, found)
