import gzip
import struct
import zipfile
from io import BytesIO

import numpy as np
import pytest

from engine.errors import InputError
from tests.workspace.readers.files import long_table, read, workbook, zipped
from tests.workspace.readers.r_files import rds
from workspace.readers import File, limits, read_files, read_paths

TABLE = long_table(3, 30).to_csv(index=False).encode()


@pytest.mark.parametrize(
    ("limit", "enough", "content"),
    [
        ("MAX_FILE_BYTES", len(TABLE), TABLE),
        ("MAX_UNPACKED_BYTES", len(TABLE), gzip.compress(TABLE)),
        ("MAX_UNPACKED_BYTES", 2 * len(TABLE), zipped({"a.csv": TABLE, "b.csv": TABLE})),
        ("MAX_FILES", 2, zipped({"a.csv": TABLE, "b.csv": TABLE})),
        ("MAX_ARCHIVE_DEPTH", 2, zipped({"a.zip": zipped({"a.csv": TABLE})})),
        ("MAX_ARCHIVE_DEPTH", 2, gzip.compress(gzip.compress(TABLE))),
        ("MAX_ROWS", 91, TABLE),
        ("MAX_CELLS", 91 * 4, TABLE),
        ("MAX_STOCKS", 3, TABLE),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_at_a_limit_loads_and_one_past_it_is_refused(monkeypatch, limit, enough, content):
    monkeypatch.setattr(limits, limit, enough)
    assert read(content).stocks
    monkeypatch.setattr(limits, limit, enough - 1)
    with pytest.raises(limits.LimitExceeded, match="limit"):
        read(content)


def test_a_limit_stops_the_whole_import(monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 50)
    with pytest.raises(limits.LimitExceeded):
        read_files([File("small.csv", b"year,rec\n2000,1\n"), File("large.csv", TABLE)])


def test_a_huge_file_on_disk_is_refused_unread(tmp_path):
    with (path := tmp_path / "huge.csv").open("wb") as sparse:
        sparse.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(limits.LimitExceeded, match="512 MB"):
        read_paths([path])


@pytest.mark.parametrize(
    "content",
    [b"list(" * 5000, rds([])[:14] + struct.pack(">ii", 19, 1) * 5000, b"list(a = 1:99999999999)"],
    ids=["dput", "rds", "sequence"],
)
def test_r_data_cannot_nest_or_grow_without_end(content):
    with pytest.raises(limits.LimitExceeded):
        read(content)


def test_a_length_that_the_file_cannot_hold_allocates_nothing():
    with pytest.raises(InputError, match="damaged or cut off"):
        read(rds(np.ones(1))[:18] + struct.pack(">i", 2**31 - 1))


def test_a_far_off_cell_in_a_workbook_does_not_fill_the_memory():
    book = zipfile.ZipFile(BytesIO(workbook({"A": [["year", "rec"], [2000, 1]]})))
    members = {name: book.read(name).replace(b'"B2"', b'"XFD1000000"') for name in book.namelist()}
    with pytest.raises(limits.LimitExceeded, match="cells"):
        read(zipped(members))


def test_repeats_in_an_ods_sheet_count_only_where_they_hold_values():
    book = zipfile.ZipFile(BytesIO(workbook({"A": [["year", "rec"], [2000, 1]]}, "ods")))

    def with_block(value):
        block = (
            '<table:table-row table:number-rows-repeated="1000000">'
            f'<table:table-cell table:number-columns-repeated="30" {value}/>'
            "</table:table-row></table:table>"
        ).encode()
        parts = {
            name: book.read(name).replace(b"</table:table>", block) for name in book.namelist()
        }
        return zipped(parts)

    assert read(with_block("")).stocks
    with pytest.raises(limits.LimitExceeded, match="cells"):
        read(with_block('office:value-type="float" office:value="1"'))


def test_an_archive_is_never_written_to_disk(tmp_path, monkeypatch):
    (inner := tmp_path / "inner").mkdir()
    monkeypatch.chdir(inner)
    assert read(zipped({"../cod.csv": TABLE})).stocks
    assert list(tmp_path.rglob("*.csv")) == []
