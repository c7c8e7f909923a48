"""A document as a Word file, with Word's own headings, tables and numbered captions."""

import io
from datetime import UTC, datetime
from typing import Any

import numpy as np
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Mm

from components.listings import Listing
from components.report import document as model
from components.report.document import Document, writable
from components.report.static import image
from components.report.word_styles import TABLE_STYLE, TEXT_WIDTH_MM, blank_document, element

# A table of up to this many rows is kept on one page.
SHORT_TABLE = 30
# One with more columns than this is set in smaller type.
WIDE_TABLE, SMALLER = 10, 7 / 8.5


def write_word(document: Document) -> bytes:
    """Captions are numbered by fields, so they renumber when pasted into another report."""
    word = blank_document()
    properties = word.core_properties
    properties.title, properties.author = writable(document.title)[:255], "Yearclass"
    properties.last_modified_by = properties.comments = ""
    properties.created = properties.modified = datetime.now(UTC)
    word.sections[0].header.paragraphs[0].text = document.stamp
    _field(word.sections[0].footer.paragraphs[0], "PAGE", 1)
    _paragraph(word, document.title, "Title")
    _paragraph(word, document.subtitle, "Subtitle")
    if document.stamp:
        _paragraph(word, "", lead=f"{document.stamp}: not a real stock.")
    for place, (section, blocks) in enumerate(document.numbered(), 1):
        _paragraph(word, f"{place}\u2002{section.title}", "Heading 1")
        for block, number in blocks:
            _block(word, document, block, number)
    content = io.BytesIO()
    word.save(content)
    return content.getvalue()


def _block(word: Any, document: Document, block: model.Block, number: int) -> None:
    match block:
        case model.Text(text, lead, small):
            _paragraph(word, text, "Table Text" if small else None, lead and f"{lead} ")
        case model.Callout(title, text):
            _paragraph(word, title, "Callout Title")
            _paragraph(word, text, "Callout")
        case model.BulletList(title, lines):
            _paragraph(word, title, "Heading 2")
            for line in lines:
                _paragraph(word, line, "List Bullet")
        case model.Facts(terms):
            for term in filter(terms.get, terms):
                last = _paragraph(word, terms[term], "Fact", f"{term}\t")
            last.paragraph_format.space_after = Mm(3)
        case model.Bibliography(entries):
            for entry in entries:
                _paragraph(word, entry, "Bibliography")
        case model.Command(line):
            _paragraph(word, line, "Command")
        case model.Figure(title, figure):
            holder = word.add_paragraph()
            holder.paragraph_format.keep_with_next, holder.paragraph_format.space_after = True, 0
            png = io.BytesIO(image(figure, "png", document.stamp))
            picture = holder.add_run().add_picture(png, Mm(TEXT_WIDTH_MM))
            picture._inline.attrib.update({"distL": "0", "distR": "0"})
            picture._inline.docPr.set("descr", writable(title))
            _caption(word, "Figure", number, document.legend(block))
        case Listing():
            caption = _caption(word, "Table", number, document.legend(block))
            caption.paragraph_format.keep_with_next = True
            _table(word, block)


def _paragraph(word: Any, text: str, style: str | None = None, lead: str = "") -> Any:
    paragraph = word.add_paragraph(style=style)
    if lead:
        paragraph.add_run(writable(lead), "Strong")
    paragraph.add_run(writable(text))
    return paragraph


def _field(paragraph: Any, instruction: str, value: int, style: str | None = None) -> None:
    field = element("fldSimple", f'w:instr="{instruction}"')
    field.append(paragraph.add_run(str(value), style)._r)
    paragraph._p.append(field)


def _caption(word: Any, kind: str, number: int, legend: str) -> Any:
    caption = _paragraph(word, "", "Caption", f"{kind} ")
    _field(caption, rf"SEQ {kind} \* ARABIC", number, "Strong")
    caption.add_run(writable(f". {legend}"))
    return caption


def _table(word: Any, listing: Listing) -> None:
    rows = [tuple(column.title for column in listing.columns), *listing.cells]
    table = word.add_table(0, len(listing.columns), TABLE_STYLE)
    table.autofit = False
    for column, width in zip(table.columns, _widths(listing, rows), strict=True):
        column.width = Mm(width)
    # Looking a style up by name for every cell would take most of the time.
    style = word.styles["Wide Table Text" if len(rows[0]) > WIDE_TABLE else "Table Text"].style_id
    for place, texts in enumerate(rows):
        if heading := listing.headings.get(place - 1):
            first, *_, last = table.add_row().cells
            across = first.merge(last).paragraphs[0]
            across._p.style, across.paragraph_format.keep_with_next = style, True
            across.add_run(heading, "Strong")
        row = table.add_row()
        for flag in ("cantSplit", "tblHeader")[: 2 if place == 0 else 1]:
            row._tr.get_or_add_trPr().append(element(flag))
        for cell, text, column in zip(row.cells, texts, listing.columns, strict=True):
            paragraph = cell.paragraphs[0]
            paragraph._p.style = style
            paragraph.add_run(writable(text))
            if place < len(rows) - 1 and (place == 0 or len(rows) <= SHORT_TABLE + 1):
                paragraph.paragraph_format.keep_with_next = True
            if column.number:
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    # Text would otherwise touch the table's last rule.
    spacer = word.add_paragraph(style="Table Text")
    spacer.paragraph_format.line_spacing = Mm(2)


def _widths(listing: Listing, rows: list[tuple[str, ...]]) -> list[float]:
    """Millimetres: room for each column's longest number or word, and the rest shared by need."""
    least, wanted, size = [], [], SMALLER if len(rows[0]) > WIDE_TABLE else 1
    for column, (title, *cells) in zip(listing.columns, zip(*rows, strict=True), strict=True):
        unbroken = cells if column.number else " ".join(cells).split()
        least.append(size * (3.4 + 1.65 * min(24, max(map(len, [*title.split(), *unbroken])))))
        wanted.append(max(least[-1], 3.4 + size * 1.45 * min(150, max(map(len, ["", *cells])))))
    spare, lacking = TEXT_WIDTH_MM - sum(least), np.subtract(wanted, least)
    widths = least + lacking * np.clip(spare / max(lacking.sum(), 1), 0, 1)
    return list(widths * TEXT_WIDTH_MM / widths.sum())
