"""Excel and OpenDocument workbooks, a sheet at a time. Formulas give their stored values."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from zipfile import ZipFile

from engine.errors import InputError
from workspace.readers import limits
from workspace.readers.archives import is_zip, open_zip
from workspace.readers.contract import File
from workspace.readers.tables.cells import Cell
from workspace.readers.tables.extent import ods_extents, xlsx_extent
from workspace.readers.tables.grid import Grid

OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def is_workbook(file: File) -> bool:
    if not is_zip(file):
        return file.content.startswith(OLD_EXCEL)
    return bool(
        {"xl/workbook.xml", "xl/workbook.bin", "content.xml"} & {*open_zip(file).namelist()}
    )


class Workbook:
    """An xlsx, xlsb, xls or ods file."""

    def __init__(self, file: File) -> None:
        from python_calamine import CalamineWorkbook, SheetVisibleEnum

        self.file = file
        self._parts = open_zip(file) if is_zip(file) else None
        with self._opening():
            if self._parts:
                _require_modest(self._parts, file.name)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(file.content))
        self.sheets: list[str] = self._book.sheet_names
        self.hidden = [
            sheet.name
            for sheet in self._book.sheets_metadata
            if sheet.visible != SheetVisibleEnum.Visible
        ]
        self.visible = [sheet for sheet in self.sheets if sheet not in self.hidden]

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
            if self._parts and "xl/workbook.xml" in self._parts.namelist():
                _require_extent(*xlsx_extent(self._parts, sheet), place)
            cells = self._book.get_sheet_by_name(sheet)
            _require_extent(cells.height, cells.width, place)
            first = cells.start[0] + 1 if cells.start else 1
            rows = {
                line: [_cell(value) for value in row]
                for line, row in enumerate(cells.to_python(), first)
                if row.count("") < len(row)
            }
        return Grid(place, list(rows.values()), list(rows))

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


def _require_modest(parts: ZipFile, place: str) -> None:
    size = sum(member.file_size for member in parts.infolist())
    limits.require_size(size, limits.MAX_WORKBOOK_XML_BYTES, "the unpacked size", place)
    if "content.xml" in parts.namelist():
        cells = sum(height * width for height, width in ods_extents(parts))
        limits.require_within(cells, limits.MAX_CELLS, "cells", place)


def _require_extent(height: int, width: int, place: str) -> None:
    limits.require_within(height, limits.MAX_ROWS, "rows", place)
    limits.require_within(height * width, limits.MAX_CELLS, "cells", place)


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return str(value).strip()
