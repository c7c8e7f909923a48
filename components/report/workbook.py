"""A document's tables as one Excel workbook: tidy, at full precision, with a list of contents."""

import io
import math
from typing import Any

import pandas as pd
import xlsxwriter

from components.report.document import Document, Sheet, writable

MAX_WIDTH = 70


def write_workbook(document: Document) -> bytes:
    """Every sheet has its column names in the first row, so R and pandas read it as it is."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"title": writable(document.title)[:255], "author": "Yearclass"})
        heading = book.add_format({"bold": True, "bottom": 1, "bg_color": "#EEF5F8"})
        _contents(book, document, heading)
        for sheet in document.sheets:
            _sheet(book.add_worksheet(sheet.name), sheet, heading)
    return content.getvalue()


def _contents(book: Any, document: Document, heading: Any) -> None:
    page = book.add_worksheet("Contents")
    page.set_column(0, 0, 18)
    page.set_column(1, 1, 120)
    page.write_string(0, 0, writable(document.title), book.add_format({"bold": True, "size": 14}))
    page.write_string(1, 0, document.subtitle)
    page.write_string(2, 0, document.stamp, book.add_format({"bold": True}))
    page.write_row(3, 0, ["Sheet", "What it holds"], heading)
    for row, sheet in enumerate(document.sheets, 4):
        page.write_url(row, 0, f"internal:{sheet.name}!A1", string=sheet.name)
        page.write_string(row, 1, writable(sheet.description))


def _sheet(page: Any, sheet: Sheet, heading: Any) -> None:
    table = sheet.table
    for column, (name, series) in enumerate(table.items()):
        page.write_string(0, column, str(name), heading)
        values = series.tolist()
        for row, value in enumerate(values, 1):
            write_cell(page, row, column, value)
        longest = max((len(each) for each in values if isinstance(each, str)), default=9)
        page.set_column(column, column, min(MAX_WIDTH, max(longest, len(str(name)) + 2) + 2))
    page.freeze_panes(1, 0)
    page.autofilter(0, 0, len(table), len(table.columns) - 1)


def write_cell(page: Any, row: int, column: int, value: Any, style: Any = None) -> None:
    """Each type has its own call, since `write` would make a formula or a link of some text."""
    if pd.isna(value) or value == "":
        return
    if isinstance(value, bool):
        page.write_boolean(row, column, value, style)
    elif isinstance(value, int | float) and math.isfinite(value):
        page.write_number(row, column, value, style)
    elif str(value).startswith("<r>") and str(value).endswith("</r>"):
        # XlsxWriter takes such a string for the XML of rich text, unless it comes in pieces.
        page.write_rich_string(row, column, "<", "r", writable(value[2:]), *filter(None, [style]))
    else:
        page.write_string(row, column, writable(str(value)), style)
