"""A document's tables in Excel as they are printed: rounded, captioned, a sheet a section."""

import io
import re
from typing import Any

import xlsxwriter

from components.listings import Listing
from components.report.document import BulletList, Document, Text, sentences, writable
from components.report.workbook import write_cell

_FIRST_WIDTH, _WIDTH, _COLUMNS = 36, 13, 12
_LINE_HEIGHT, _LINE_LENGTH = 15, 165
_NUMBER = re.compile(r"[+−]?\d[\d\u00a0,]*(?:\.(\d+))?(%?)")


def write_laid_out(document: Document) -> bytes:
    """Numbers are numbers, each with the format that shows its digits."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"title": writable(document.title)[:255], "author": "Yearclass"})
        for section, blocks in document.numbered():
            page = _Page(book, section.title)
            page.paragraph(f"{document.title}: {document.subtitle}", bold=True)
            for block, number in blocks:
                match block:
                    case Text(text, lead):
                        page.paragraph(sentences(lead, text))
                    case BulletList(title, lines):
                        page.row += 1
                        page.paragraph(title, bold=True)
                        for line in lines:
                            page.paragraph(line)
                    case Listing():
                        page.row += 1
                        page.paragraph(f"Table {number}. {document.legend(block)}", bold=True)
                        page.table(block)
    return content.getvalue()


class _Page:
    """A worksheet that is filled from the top."""

    def __init__(self, book: Any, title: str) -> None:
        self.book, self.sheet, self.row = book, book.add_worksheet(title), 0
        self.sheet.set_column(0, 0, _FIRST_WIDTH)
        self.sheet.set_column(1, _COLUMNS, _WIDTH)
        self.sheet.hide_gridlines(2)
        self.sheet.set_landscape()
        self.sheet.fit_to_pages(1, 0)

    def paragraph(self, text: str, bold: bool = False) -> None:
        self._across(0, text, {"bold": bold}, _LINE_LENGTH)
        self.row += 1

    def table(self, listing: Listing) -> None:
        last = len(listing.columns) - 1
        self._cells(
            listing, [each.title for each in listing.columns], bold=True, bg_color="#EEF5F8"
        )
        longest = max(len(each.title) for each in listing.columns if each.number)
        self.sheet.set_row(self.row - 1, _LINE_HEIGHT * (1 + longest // (_WIDTH - 3)))
        for place, texts in enumerate(listing.cells):
            if heading := listing.headings.get(place):
                style = self.book.add_format({"bold": True, "border": 1})
                self.sheet.merge_range(self.row, 0, self.row, last, heading, style)
                self.row += 1
            self._cells(listing, list(texts))

    def _cells(self, listing: Listing, texts: list[str], **look: Any) -> None:
        for place, (column, text) in enumerate(zip(listing.columns, texts, strict=True)):
            style = {"border": 1, "text_wrap": True, "valign": "top", **look}
            value: str | float = text
            if column.number:
                style["align"] = "right"
                if found := _NUMBER.fullmatch(text):
                    value = float(re.sub(r"[\u00a0,%]", "", text).replace("−", "-"))
                    value /= 100 if found[2] else 1
                    decimals = f".{'0' * len(found[1])}" if found[1] else ""
                    style["num_format"] = f"#,##0{decimals}{found[2]}"
            elif place == len(texts) - 1:
                style |= {"align": "left", "indent": 1}
                self._across(place, text, style, _LINE_LENGTH - _FIRST_WIDTH - _WIDTH)
                continue
            write_cell(self.sheet, self.row, place, value, self.book.add_format(style))
        self.row += 1

    def _across(self, first: int, text: str, look: dict[str, Any], length: int) -> None:
        """Excel fits no row to a merged cell, so its height is set here."""
        style = self.book.add_format({"text_wrap": True, "valign": "top", **look})
        self.sheet.merge_range(self.row, first, self.row, _COLUMNS - 1, "", style)
        write_cell(self.sheet, self.row, first, text, style)
        self.sheet.set_row(self.row, _LINE_HEIGHT * (1 + len(text) // length))
