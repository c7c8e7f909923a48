"""A sheet's rows and columns, learnt before a far-off or repeated cell can fill the memory."""

import re
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import ZipFile

from workspace.readers.limits import MEGABYTE

FILLED_CELL = re.compile(rb'<(?:\w+:)?c (?:[^<>]{0,80} )?r="([A-Z]{1,3})(\d{1,9})"[^<>/]{0,200}>')
Extent = tuple[int, int]


def xlsx_extent(archive: ZipFile, sheet: str) -> Extent:
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    entry = next(each for each in book.iterfind(".//{*}sheet") if each.get("name") == sheet)
    link = next(value for key, value in entry.items() if key.endswith("}id"))
    target = next(each.attrib["Target"] for each in links if each.get("Id") == link)
    height = width = 0
    with archive.open("xl/" + target.lstrip("/").removeprefix("xl/")) as stream:
        tail = b""
        while chunk := stream.read(4 * MEGABYTE):
            filled = FILLED_CELL.findall(tail + chunk)
            height = max([height, *map(int, {row for _, row in filled})])
            width = max([width, *map(_column_number, {column for column, _ in filled})])
            tail = chunk[-400:]
    return height, width


def ods_extents(archive: ZipFile) -> list[Extent]:
    """Of every sheet, as all are loaded at once. One cell may stand for a block of repeats."""
    extents: list[Extent] = []
    row = column = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column
        if tag == "table:table":
            row = 0
            extents.append((0, 0))
        elif tag == "table:table-row":
            row, column = row + abs(int(attributes.get("table:number-rows-repeated", 1))), 0
        elif tag.endswith("table-cell"):
            column += abs(int(attributes.get("table:number-columns-repeated", 1)))
            if any(key.startswith("office:") for key in attributes):
                extents[-1] = row, max(column, extents[-1][1])

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    with archive.open("content.xml") as stream:
        parser.ParseFile(stream)
    return extents


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))
