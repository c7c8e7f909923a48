import numpy as np
import pandas as pd
import pytest

from engine.errors import InputError
from tests.workspace.readers.r_files import R, flstock, rda
from workspace.readers import File, ReadOptions, read_files, read_paths
from workspace.surveys.files import read_survey_file

STOCK = File(
    "cod.csv", b"year,recruitment\n" + b"".join(b"%d,%d\n" % (y, y) for y in range(1990, 2004))
)
TABLE = """stock,survey,year,age,timing,index
cod,Spring,2001,1,0.25,12.5
cod,Spring,2000,1,0.25,0
cod,Spring,2002,1,0.25,NA
cod,Spring,2003,1,0.25,-11
cod,Autumn,2000,0,0.8,7
"""
FLEETS = """Simulated cod
103
Spring, 2 m beam
2000 2003
1 1 0.1 0.2
1 2
2  10  4   #2000
2  0   6
1  -1  -1
1  0   0
Biomass
2000 2001
1 1 0 0
-1 -1
1 500
1 600
2010 gear
2000 2001
1 1 0.5 0.75
0 0
1 3.5 9
1 NA 9
"""
RCT3_ROWS = "2000 500 1.5 -11\n2001 700 2.5 30\n2002 -11 0 40\n"


def indices(text, name="surveys.txt", **options):
    content = text if isinstance(text, bytes) else text.encode()
    return listed(
        each.index
        for each in read_survey_file(File(name, content), ReadOptions(**options)).indices.entries
    )


def listed(found):
    return {
        each.label: (each.timing, dict(zip(each.years.tolist(), each.values.tolist(), strict=True)))
        for each in found
    }


@pytest.mark.parametrize(
    "text", [TABLE, TABLE.replace(",", ";").replace(".", ","), TABLE.replace(",", "\t")]
)
def test_a_table_keeps_zeros_and_drops_codes_for_missing(text):
    assert indices(text) == {
        "Spring, age 1": (0.25, {2000: 0, 2001: 12.5}),
        "Autumn, age 0": (0.8, {2000: 7}),
    }


def test_a_table_may_have_a_column_an_age_and_no_timing():
    assert indices("year,age1,age2\n2000,5,6\n2001,7,\n", "IBTS.csv") == {
        "IBTS, age 1": (1, {2000: 5, 2001: 7}),
        "IBTS, age 2": (1, {2000: 6}),
    }


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2003,1", "2001,1", "Spring, age 1: duplicate year 2001.*lines 2 and 5"),
        ("0.8", "10", "line 6: the timing is 10"),
        ("2000,0", "2000,0.5", "line 6: '0.5' is not an age"),
        ("12.5", "many", "'many', which is not a number"),
        (",index", ",n", "there is no column index"),
    ],
)
def test_a_fault_in_a_table_is_named_with_its_place(old, new, message):
    with pytest.raises(InputError, match=message):
        indices(TABLE.replace(old, new))


def test_logarithms_are_refused_until_they_are_declared():
    text = "survey,year,age,index\n" + "".join(f"A,200{n},0,{n - 3.5}\n" for n in range(6))
    with pytest.raises(InputError, match="--logged-surveys"):
        indices(text)
    assert indices(text, logged_surveys="a")["A, age 0"][1][2000] == -3.5


@pytest.mark.parametrize("text", [FLEETS, FLEETS.replace("\n", "\t\r\n"), FLEETS.replace(".", ",")])
def test_a_fleet_file_gives_catch_over_effort_for_the_years_that_were_surveyed(text):
    assert indices(text) == {
        "Spring, 2 m beam, age 1": (0.2, {2000: 5, 2001: 0}),
        "Spring, 2 m beam, age 2": (0.2, {2000: 2, 2001: 3}),
        "2010 gear, age 0": (0.75, {2000: 3.5}),
    }


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1  -1  -1\n", "", "has 3 rows, but its heading promises 4"),
        ("2  0   6", "2  6", "line 8: 2 values"),
        ("2  0   6", "2  O   6", "line 8: 'O' is not a number"),
        ("0.1 0.2", "2 3", "line 5: the survey's start and end"),
    ],
)
def test_a_damaged_fleet_is_refused_and_never_shifted(old, new, message):
    with pytest.raises(InputError, match=message):
        indices(FLEETS.replace(old, new))


@pytest.mark.parametrize(
    "text",
    [
        f"RCT3 for cod\n2 3 2\n{RCT3_ROWS}IBTS 1\nYFS\n",
        f"RCT3 for cod\n2 3 2\n{RCT3_ROWS}VPA\nIBTS 1\nYFS\n",
        f"RCT3 for cod\n2 3 2\nIBTS 1\nYFS\n{RCT3_ROWS}",
        f"RCT3 for cod\n2,3,2\n'Year class' 'VPA' 'IBTS 1' 'YFS'\n{RCT3_ROWS.replace(' ', ',')}",
    ],
)
def test_an_rct3_input_is_a_stock_by_year_class_in_either_layout(text):
    (stock,) = read_files([File("rct3.txt", text.encode())]).stocks
    assert (stock.name, stock.by_year_class) == ("cod", True)
    np.testing.assert_array_equal(stock.recruitment, [500, 700, np.nan])
    assert listed(stock.surveys.indices) == {
        "IBTS 1": (1, {2000: 1.5, 2001: 2.5, 2002: 0}),
        "YFS": (1, {2001: 30, 2002: 40}),
    }


def flindex(name, ages, values):
    array = np.array(values, dtype=float).reshape(len(ages), 2, 1, 1, 1, 1)
    labels = R([ages, ["2000", "2001"], *[["all"]] * 4])
    index = R(array, {"dim": np.array(array.shape), "dimnames": labels})
    extent = R(np.array([0.5, 0.75]), {"names": ["startf", "endf"]})
    slots = {"name": [name], "index": index, "index.var": index, "range": extent}
    return R(None, {**slots, "class": ["FLIndex"]})


def test_flindices_join_the_stock_in_their_file_up_to_two_ages_past_recruitment():
    surveys = [flindex("", ["1", "4"], [[3, np.nan], [1, 1]]), flindex("SSB", ["all"], [8, 9])]
    both = rda(stock=flstock(), tun=R(surveys, {"names": ["BTS", "SSB"], "class": ["FLIndices"]}))
    (stock,) = read_files([File("run.RData", both)]).stocks
    assert listed(stock.surveys.indices) == {"BTS, age 1": (0.75, {2000: 3})}
    assert list(indices(rda(one=surveys[0]), "tun.RData")) == ["one, age 1", "one, age 4"]


@pytest.mark.parametrize("text", [TABLE, FLEETS])
def test_indices_join_a_stock_that_is_given_with_them_and_are_no_stock_alone(text):
    file = File("surveys.txt", text.encode())
    assert len(read_files([file, STOCK]).stocks[0].surveys.indices) > 1
    with pytest.raises(InputError, match="holds survey indices but no recruitment"):
        read_files([file])


def test_indices_that_name_no_stock_go_to_none_of_several():
    files = [STOCK, File("ling.csv", STOCK.content), File("fleet.txt", FLEETS.encode())]
    reading = read_files(files)
    assert [each.surveys for each in reading.stocks] == [None, None]
    assert any("fleet.txt: left out" in note for note in reading.notes)


@pytest.mark.parametrize(
    ("path", "stock", "label"),
    [
        (
            "lowestoft/celtic_sea_herring",
            "her.27.irls",
            "Celtic Sea Herring acoustic survey, age 2",
        ),
        ("field/sam_blue_whiting.RData", "whb.27.1-91214", "IBWSS, age 1"),
    ],
)
def test_an_assessments_own_indices_are_those_published_for_it(data, path, stock, label):
    (read,) = read_paths([data / "formats" / path]).stocks
    ours = pd.Series(listed(read.surveys.indices)[label][1])
    rows = pd.read_csv(data / "surveys" / "survey_indices.csv").query("stock == @stock")
    theirs = rows[rows.survey + ", age " + rows.age.astype(str) == label].set_index("year")["index"]
    assert np.isclose(ours, theirs.reindex(ours.index), rtol=0.01).mean() > 0.8


def test_stock_synthesis_gives_only_its_survey_of_age_0(data):
    folder = data / "formats" / "stock_synthesis"
    (stock,) = read_paths([folder / "simple_3.24"]).stocks
    assert [(each.label, len(each.years)) for each in stock.surveys.indices] == [
        ("SURVEY2, age 0", 12)
    ]
    assert read_paths([folder / "bothnian_herring_3.30.15"]).stocks[0].surveys is None
