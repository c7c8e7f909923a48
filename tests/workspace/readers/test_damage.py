"""Whatever happens to a file, the answer is stocks or a message: never a traceback or a hang."""

import faulthandler
import gzip
import json
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.errors import InputError
from tests.workspace.readers import files, model_files
from tests.workspace.readers.r_files import flstock, rds
from workspace.readers import File, read_files

TABLE = files.long_table(2, 8)
CELLS = {"A": [list(TABLE), *TABLE.to_numpy().tolist()]}
AT_AGE = "year,age,numbers,f,m,weight,maturity\n2000,1,9,.1,.2,1,0\n2000,2,5,.1,.2,2,1\n"
SAMPLES = {
    "csv": lambda: TABLE.to_csv(index=False),
    "aligned": lambda: TABLE.to_string(),
    "wide": lambda: TABLE.pivot(index="stock", columns="year", values="ssb").to_csv(sep=";"),
    "utf-16": lambda: TABLE.to_csv(sep="\t").encode("utf-16"),
    "at age": lambda: AT_AGE,
    "sag": lambda: json.dumps(files.sag_rows()[:4]),
    "stock smart": lambda: files.stock_smart_table(["Cod"])[::8].to_csv(),
    "report": lambda: files.report(areas=2, seasons=2),
    "gzip": lambda: gzip.compress(files.report().encode(), mtime=0),
    "asap": lambda: files.ASAP,
    "flstock": lambda: rds(flstock()),
    "data frame": lambda: rds(TABLE),
    "xlsx": lambda: files.workbook(CELLS),
    "xls": lambda: files.workbook(CELLS, "xls"),
    "ods": lambda: files.workbook(CELLS, "ods"),
    "ram": lambda: files.ram_archive(files.ram_tables(1, 5), kind="RData"),
    **model_files.SAMPLES,
    "zip": lambda: files.zipped(files.lowestoft()),
}
SPLINTERS = [b"", b"\n", b'"', b",", b" ", b"-", b"(", b"1e999", b"9" * 30, b"NA", b"\xff" * 4]
EDITS = st.lists(
    st.tuples(
        st.integers(0, 10**6).map(lambda place: place * 0.618034 % 1),
        st.sampled_from([0, 1, 4, 40, 10**9]),
        st.sampled_from(SPLINTERS) | st.binary(max_size=4),
    ),
    min_size=1,
    max_size=3,
)


@pytest.fixture(autouse=True)
def no_hang():
    """A hang ends the run, even within compiled code."""
    faulthandler.dump_traceback_later(300, exit=True, file=2)
    yield
    faulthandler.cancel_dump_traceback_later()


def survives_damage(content, name="sample", beside=(), examples=80):
    assert read_files([File(name, content), *beside]).stocks

    @settings(max_examples=examples)
    @given(EDITS)
    def damage(edits):
        damaged = content
        for share, removed, inserted in edits:
            place = int(share * len(damaged))
            damaged = damaged[:place] + inserted + damaged[place + removed :]
        with suppress(InputError):
            assert read_files([File(name, damaged), *beside]).stocks

    damage()


@pytest.mark.parametrize("kind", SAMPLES)
def test_a_damaged_file(kind):
    content = SAMPLES[kind]()
    survives_damage(content.encode() if isinstance(content, str) else content)


@pytest.mark.parametrize("name", ["index.txt", "n.txt", "west.txt"])
def test_a_damaged_part_of_a_lowestoft_set(name):
    parts = {key: File(key, text.encode()) for key, text in files.lowestoft().items()}
    survives_damage(parts.pop(name).content, name, tuple(parts.values()))


@pytest.mark.parametrize("name", ["output/summary.csv", "output/natage.csv", "data/natmort.csv"])
def test_a_damaged_part_of_a_taf_folder(name):
    parts = {key: File(key, text.encode()) for key, text in model_files.taf().items()}
    del parts["data/effort.csv"]
    survives_damage(parts.pop(name).content, name, tuple(parts.values()), examples=40)


@pytest.mark.parametrize(
    "file", ["sam/nscod_fit.expected.Rdata", "stock_synthesis/simple_small_3.30.25/Report.sso"]
)
def test_a_damaged_real_file(data, file):
    content = (data / "formats" / file).read_bytes()
    survives_damage(gzip.decompress(content) if "sam" in file else content, examples=30)
