import re
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.agepro.run import run_case
from engine.errors import InputError
from tests.agepro_files import BOOTSTRAP, case, input_text, parsed, recruit_section
from workspace.agepro import is_agepro, load_case
from workspace.readers import File
from workspace.start_numbers import parse_numbers

WHOLE = [
    input_text(REFPOINT="100 0 0 0.2", REBUILD="2023 300 0 50", BOUNDS="10 1"),
    input_text(HARVEST="1 0 2 0\n9 0.1 9 0.1", PSTAR="1\n0.3\n0.4\n2022"),
    input_text(RECRUIT=recruit_section(12, "2 3 160 0.1\n0.5 -2"), RETROADJUST="1 1 1"),
    input_text(RECRUIT=recruit_section(16, "1 0.01 0.1\n0.1\n2 0 0 0")),
    input_text(RECRUIT=recruit_section(1, "2 2\n10 50\n100\n1 0\n0.25 0.75")),
]
JUNK = [
    "",
    "0",
    "1",
    "-1",
    "2",
    "0.5",
    "1e-300",
    "1e29",
    "1e999",
    "nan",
    "x",
    "\n",
    "[X]",
    "1 1",
    "#",
]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"RECRUIT": recruit_section(9, "1")}, r"recruitment model 9 \(time-varying empirical"),
        ({"RECRUIT": recruit_section(22, "1")}, "recruitment model 22 is not supported"),
        ({"RECRUIT": recruit_section(5, "3\n1 2 3")}, "model 5: the parameters should have 3"),
        ({"NATMORT": "1 0\nm.txt"}, r"m.txt, line 1, \[NATMORT\]: the section ends before"),
        ({"SPATIAL": "1"}, r"\[SPATIAL\]: this option is not supported"),
        ({"MATURITY": None}, r"no \[MATURITY\] section"),
        ({"HARVEST": "0 0 0 0\n0.3 0,3 0.3 0.3"}, r"line 46, \[HARVEST\]: '0,3' in a fleet's"),
        ({"HARVEST": "0 0 0 0\n1 1 1 1\n1 1 1 1"}, "more than the counts"),
        ({"STOCK_WEIGHT": "0 0\n1 2 30\n0 0 0"}, "30 is above the bound of 10.*CV of 0"),
        ({"BOOTSTRAP": "5 1000\ncase.bsn"}, "there are 2 rows of 3 ages, and case.inp asks for 5"),
        ({"RECRUIT": "1 1 9\n3\n1\n0.5\n1\n1\n1\n5"}, "add up to 0.5"),
    ],
)
def test_what_cannot_be_run_is_refused_by_name(changes, message):
    with pytest.raises(InputError, match=message):
        case(**changes)


@pytest.mark.parametrize(
    ("changes", "caution"),
    [
        ({"NATMORT": "0 0\n0.2 0.2 0.2 9\n0 0 0"}, r"line 21, \[NATMORT\]: .* has 4.* ignored"),
        ({"STOCK_WEIGHT": "0 0\n1 2 30\n0 0 0.1"}, "30 is above the bound of 10.*lowers the mean"),
    ],
)
def test_what_agepro_passes_over_is_run_with_a_caution(changes, caution):
    assert case().cautions == ()
    assert re.search(caution, run_case(case(**changes)).notes[0])


def test_each_path_takes_the_next_rows_of_a_file_of_values():
    rows = "".join(f"{w} {w} {w}\n" for w in range(1, 7))
    text = input_text(STOCK_WEIGHT="1 1\nw.dat", GENERAL="2020 2023 1 3 1 1 1 0 7")
    weighed = run_case(parsed(text, listed=rows)).projection.paths["ssb"]
    plain = run_case(parsed(text, listed="1 1 1")).projection.paths["ssb"]
    assert np.array(sorted((weighed / plain).T.tolist())) == pytest.approx(
        np.array([[1, 2, 3, 4], [5, 6, 1, 2]])
    )


@settings(max_examples=400)
@given(
    st.sampled_from(WHOLE),
    st.lists(st.tuples(st.integers(0, 999), st.sampled_from(JUNK)), max_size=2),
)
def test_a_damaged_file_is_refused_or_gives_finite_numbers(text, damage):
    parts = re.split(r"(\s+)", text)
    for place, junk in damage:
        parts[2 * place % len(parts)] = junk
    with suppress(InputError):
        paths = run_case(parsed("".join(parts)), 20).projection.paths
        assert all(np.isfinite(each).all() and (each >= 0).all() for each in paths.values())


@given(st.integers(0, input_text().rindex("0.3")))
def test_a_file_cut_short_is_refused(length):
    with pytest.raises(InputError):
        parsed(input_text()[:length])


@given(st.binary(max_size=60) | st.text('0123456789.,; \t\n"e-', max_size=60).map(str.encode))
def test_any_bootstrap_is_refused_or_a_matrix_of_fish(content):
    with suppress(InputError):
        numbers = parse_numbers(File("b", content))
        assert numbers.ndim == 2
        assert ((numbers >= 0) & np.isfinite(numbers)).all()


@pytest.mark.parametrize(
    "text",
    [
        " 10.5  20 30\r\n\r\n40 50 60\r\n",
        '"","V1","V2","V3"\n"1",10.5,20,30\n"2",40,50,60\n',
        "age1 age2 age3\n1 10.5 20 30\n2 40 50 60\n",
        "1;2;3+\n10,5;20;30\n40;50;60\n",
    ],
)
def test_a_bootstrap_is_read_as_its_tools_write_it(text):
    assert parse_numbers(File("b", text.encode())).tolist() == [[10.5, 20, 30], [40, 50, 60]]


def test_the_bootstrap_is_found_by_its_last_name_in_any_case(tmp_path):
    path = tmp_path / "run.inp"
    path.write_text(input_text().replace("\n", "\r\n"), encoding="utf-16")
    assert is_agepro(path)
    with pytest.raises(InputError, match=r"case\.bsn is not in the same folder"):
        load_case([path])
    (tmp_path / "other.txt").write_text(BOOTSTRAP.replace("100", "5"))
    (tmp_path / "CASE.BSN").write_text(BOOTSTRAP)
    assert load_case([path]).numbers[0, 0] == 100_000
    assert load_case([tmp_path / "other.txt", path]).numbers[0, 0] == 5000
