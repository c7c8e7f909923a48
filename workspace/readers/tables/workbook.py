"""Excel and OpenDocument workbooks, a sheet at a time. Formulas give their stored values."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from xml.etree import ElementTree

from engine.errors import InputError
from workspace.readers import limits
from workspace.readers.archives import is_zip, open_zip, unpacking
from workspace.readers.contract import File
from workspace.readers.tables.cells import Cell
from workspace.readers.tables.layout import Grid

OLD_EXCEL = b"\xd0\xcf\x11\xe0"
FILLED_CELL = re.compile(rb'<(?:\w+:)?c (?:[^<>]{0,80} )?r="([A-Z]{1,3})(\d{1,9})"[^<>/]{0,200}>')


def is_workbook(file: File) -> bool:
    if not is_zip(file):
        return file.content.startswith(OLD_EXCEL)
    return bool(
        {"xl/workbook.xml", "xl/workbook.bin", "content.xml"} & {*open_zip(file).namelist()}
    )


class Workbook:
    """An xlsx, xlsb, xls or ods file."""

    def __init__(self, file: File) -> None:
        from python_calamine import CalamineWorkbook

        self.file = file
        if is_zip(file):
            size = sum(member.file_size for member in open_zip(file).infolist())
            limits.require_size(size, limits.MAX_WORKBOOK_XML_BYTES, "the unpacked size", file.name)
        with self._opening():
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(file.content))
        self.sheets: list[str] = self._book.sheet_names

    def grids(self, sheets: list[str]) -> dict[str, Grid]:
        """The rows of these sheets, which share the limit on cells."""
        grids, cells = {}, 0
        for sheet in sheets:
            grids[sheet] = self._grid(sheet)
            cells += sum(map(len, grids[sheet].rows))
            limits.require_within(cells, limits.MAX_CELLS, "cells", self.file.name)
        return grids

    def _grid(self, sheet: str) -> Grid:
        place = f"{self.file.name}, sheet {sheet}" if self.sheets[1:] else self.file.name
        with self._opening():
            _require_extent(*self._extent(sheet), place)
            cells = self._book.get_sheet_by_name(sheet)
            _require_extent(cells.height, cells.width, place)
            first = cells.start[0] + 1 if cells.start else 1
            rows = {
                line: [_cell(value) for value in row]
                for line, row in enumerate(cells.to_python(), first)
                if row.count("") < len(row)
            }
        return Grid(place, list(rows.values()), list(rows))

    def _extent(self, sheet: str) -> tuple[int, int]:
        """Rows and columns of an xlsx sheet, learnt before a far-off cell can fill the memory."""
        archive = open_zip(self.file) if is_zip(self.file) else None
        if archive is None or "xl/workbook.xml" not in archive.namelist():
            return 0, 0
        book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        entry = next(each for each in book.iterfind(".//{*}sheet") if each.get("name") == sheet)
        link = next(value for key, value in entry.items() if key.endswith("}id"))
        target = next(each.attrib["Target"] for each in links if each.get("Id") == link)
        height = width = 0
        path = "xl/" + target.lstrip("/").removeprefix("xl/")
        with unpacking(self.file.name), archive.open(path) as stream:
            tail = b""
            while chunk := stream.read(4 * limits.MEGABYTE):
                filled = FILLED_CELL.findall(tail + chunk)
                height = max([height, *map(int, {row for _, row in filled})])
                width = max([width, *map(_column_number, {column for column, _ in filled})])
                tail = chunk[-400:]
        return height, width

    @contextmanager
    def _opening(self) -> Iterator[None]:
        try:
            yield
        except (InputError, KeyboardInterrupt, SystemExit):
            raise
        # A panic in the Rust library arrives as a BaseException.
        except BaseException:
            raise InputError(
                f"{self.file.name}: the workbook cannot be opened. "
                "Is it damaged, cut off or locked with a password?"
            ) from None


def _require_extent(height: int, width: int, place: str) -> None:
    limits.require_within(height, limits.MAX_ROWS, "rows", place)
    limits.require_within(height * width, limits.MAX_CELLS, "cells", place)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return str(value).strip()
