"""An empty Word document in the house style. A working group's own template can restyle it."""

from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm, Pt, RGBColor

TEXT_WIDTH_MM = 168
TABLE_STYLE = "Report Table"
_W = nsdecls("w")
_INK, _MUTED, _ACCENT = "1C2833", "44535F", "14708F"
# Each paragraph style's size, colour, weight, and space before and after, in points.
_STYLES = {
    "Normal": (10, _INK, False, 0, 7),
    "Title": (22, "0D2B3B", True, 0, 6),
    "Subtitle": (11, _MUTED, False, 0, 8),
    "Heading 1": (14, _ACCENT, True, 16, 6),
    "Heading 2": (11, _INK, True, 10, 3),
    "Caption": (8.5, _MUTED, False, 8, 6),
    "Header": (8.5, _MUTED, False, 0, 0),
    "Footer": (8.5, _MUTED, False, 0, 0),
    "Callout": (10, _INK, False, 0, 10),
    "Callout Title": (11, _INK, True, 8, 0),
    "Command": (9, _INK, False, 4, 8),
    "Fact": (9.5, _INK, False, 0, 2),
    "Bibliography": (9, _INK, False, 0, 4),
    "Table Text": (8.5, _INK, False, 1, 1),
    "Wide Table Text": (7, _INK, False, 1, 1),
}
_TABLE = f"""<w:style {_W} w:type="table" w:customStyle="1" w:styleId="ReportTable">
<w:name w:val="{TABLE_STYLE}"/><w:basedOn w:val="TableNormal"/>
<w:tblPr><w:tblBorders><w:top w:val="single" w:sz="8"/><w:bottom w:val="single" w:sz="8"/>
<w:insideH w:val="single" w:sz="2" w:color="DFE5EB"/></w:tblBorders>
<w:tblCellMar><w:left w:w="60" w:type="dxa"/><w:right w:w="60" w:type="dxa"/></w:tblCellMar>
</w:tblPr>
<w:tblStylePr w:type="firstRow"><w:rPr><w:b/></w:rPr><w:tcPr>
<w:tcBorders><w:bottom w:val="single" w:sz="4"/></w:tcBorders><w:vAlign w:val="bottom"/>
</w:tcPr></w:tblStylePr></w:style>"""


def element(tag: str, attributes: str = "") -> Any:
    """An empty element that python-docx has no call for. Never give it a user's text."""
    return parse_xml(f"<w:{tag} {_W} {attributes}/>")


def blank_document() -> Any:
    """A4, with the styles above."""
    word: Any = docx.Document()
    page = word.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = Mm((210 - TEXT_WIDTH_MM) / 2)
    page.top_margin = page.bottom_margin = Mm(22)
    styles = word.styles
    for name, (size, colour, bold, before, after) in _STYLES.items():
        if name not in styles:
            styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
        style = styles[name]
        if name.startswith(("Callout", "Command")):
            # Word wants this first of a paragraph's properties that are set here.
            fill = 'w:val="clear" w:color="auto" w:fill="EEF5F8"'
            style.element.get_or_add_pPr().append(element("shd", fill))
        # The template's own fonts and letter spacing would outrank those set here.
        style.element._remove_rPr()
        style.font.name = "Consolas" if name == "Command" else "Arial"
        style.font.size, style.font.color.rgb = Pt(size), RGBColor.from_string(colour)
        # In a table, a weight set here would overrule the heading row's.
        style.font.bold = bold or None
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after = Pt(before), Pt(after)
        spacing.line_spacing = 1.1
    styles["Callout Title"].paragraph_format.keep_with_next = True
    styles["Callout"].paragraph_format.keep_together = True
    styles["Caption"].paragraph_format.keep_together = True
    styles["Footer"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    for name, indent in (("Fact", 38), ("Bibliography", 8)):
        hanging = styles[name].paragraph_format
        hanging.left_indent, hanging.first_line_indent = Mm(indent), Mm(-indent)
    styles.element.append(parse_xml(_TABLE))
    return word
