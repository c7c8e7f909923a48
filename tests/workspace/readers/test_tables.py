import numpy as np
import pytest

from engine.errors import InputError
from tests.workspace.readers.files import only, read, workbook
from workspace.readers import AmbiguousFile

PLAIN = "year,recruitment,ssb\n2000,1200,30.5\n2001,2400,1040.25\n2002,900,50\n2003,700,60\n"
ROWS = [[2000, 1200, 30.5], [2001, 2400, 1040.25], [2002, 900, 50], [2003, 700, 60]]
BODY = PLAIN.partition("\n")[2]


def values(stock):
    return np.column_stack([stock.years, stock.recruitment, stock.ssb]).tolist()


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN.rstrip(),
        PLAIN.replace(",", "\t"),
        PLAIN.replace(",", "   "),
        PLAIN.replace(",", " | "),
        PLAIN.replace(",", ";").replace(".", ","),
        PLAIN.replace(",", ";").replace(".", ",").replace("1040", "1.040").replace("1200", "1.200"),
        PLAIN.replace(",", ";").replace("2400", "2\u00a0400").replace("1040", "1'040"),
        PLAIN.replace("1200", '"1,200"').replace("1040.25", '"1,040.25"'),
        PLAIN.replace("1200", "1.2E+03").replace("2003", "2003*"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace("\n", ",,\r\n\r\n"),
        PLAIN.encode("utf-16"),
        PLAIN.encode("utf-16-be"),
        PLAIN.encode("utf-8-sig"),
        "sep=;\n" + PLAIN.replace(",", ";"),
        f"Table 3. Cod, 2000-2003\n\n{PLAIN}Mean,1300,295\n* provisional\nSource: ICES, 2020\n",
        "Year,Recruits,SSB\n,thousands,tonnes\n" + BODY,
        "Yr,Rec,SpawnBio\n" + BODY,
        "YEAR,Recruit_0,sbiomass\n" + BODY,
        "År,Rekruttering,Gytebestand\n".encode("cp1252") + BODY.encode(),
        "Year,R (age 1),Spawning stock biomass (t)\n" + BODY,
        "year rec ssb\n" + "".join(f'"{n}" {y} {r} {s}\n' for n, (y, r, s) in enumerate(ROWS, 1)),
        "ssb,R,year\n" + "".join(f"{s},{r},{y}\n" for y, r, s in reversed(ROWS)),
        "year,2000,2001,2002,2003\nrecruits,1200,2400,900,700\nssb,30.5,1040.25,50,60\n",
        "[" + ",".join(f'{{"Year": {y}, "rec": {r}, "ssb": {s}}}' for y, r, s in ROWS) + "]",
    ],
    ids=lambda content: ascii(content)[:60],
)
def test_an_untidy_table_gives_the_same_as_a_clean_one(content):
    assert values(only(content)) == ROWS


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_workbook_is_known_by_content_and_its_notes_are_passed_over(kind):
    sheets = {"Notes": [["By the group"]], "Data": [["Cod"], ["Year", "R", "SSB"], *ROWS]}
    assert values(only(workbook(sheets, kind), "misnamed.txt")) == ROWS


def test_each_sheet_is_a_stock_and_one_can_be_picked():
    book = workbook({name: [["year", "rec", "ssb"], *ROWS] for name in ("Cod", "Hake")})
    assert [stock.name for stock in read(book).stocks] == ["Cod", "Hake"]
    assert only(book, sheet="hake").name == "Hake"


def test_a_column_for_each_stock_drops_the_padding():
    cod, hake = read("year,Cod,Hake\n2000,1,\n2001,2,5\n2002,3,6\n").stocks
    assert (cod.recruitment.tolist(), hake.years.tolist()) == ([1, 2, 3], [2001, 2002])
    _, hake = read("year,cod_rec,cod_ssb,hake_rec,hake_ssb\n2000,1,2,3,4\n2001,5,6,7,8\n").stocks
    assert values(hake) == [[2000, 3, 4], [2001, 7, 8]]


def test_uncertainty_and_covariates_are_told_from_the_series():
    stock = only(
        "Year,Low,Recruitment,High,SSB,ssb_cv,log_rec,sst,sst_se\n"
        "2000,1,2,3,40,0.1,0.7,9,0.1\n2001,4,5,6,50,0.2,1.6,8,0.2\n"
    )
    assert {key: row[0] for key, row in stock.uncertainty.items()} == {
        "recruitment_low": 1,
        "recruitment_high": 3,
        "ssb_cv": 0.1,
    }
    assert [each.name for each in stock.covariates] == ["sst"]


@pytest.mark.parametrize("spelling", ["", "NA", "n/a", "#N/A", "-", ".", "NaN"])
def test_a_missing_value_is_a_gap(spelling):
    assert only(PLAIN.replace("2400", spelling)).usable.tolist() == [True, False, True, True]


@pytest.mark.parametrize(
    ("rows", "column", "first"),
    [
        ("year\trec\n2000\t40,061\n2001\t35,843\n", "recruitment", 40061),
        ("year;rec;cv;ssb\n2000;5;0,3;1,178\n2001;6;0,2;954\n", "ssb", 1178),
    ],
)
def test_a_comma_that_could_mean_either_is_asked_about(rows, column, first):
    with pytest.raises(AmbiguousFile, match="--decimal") as raised:
        read(rows)
    assert raised.value.option == "decimal"
    assert getattr(only(rows, decimal="."), column)[0] == first
    assert getattr(only(rows, decimal=","), column)[0] == first / 1000


def test_thousands_commas_alone_do_not_make_a_point_decimal_between_semicolons():
    with pytest.raises(AmbiguousFile, match=r"122\.264"):
        read("year;ssb;rec\n2000;122.264;1,139,930\n2001;126.023;772,923\n")


def test_rival_columns_are_asked_about():
    content = PLAIN.replace("recruitment,ssb", "rec_base,rec_alt")
    with pytest.raises(AmbiguousFile, match="--recruitment-column") as raised:
        read(content)
    assert raised.value.choices == ("rec_base", "rec_alt")
    assert only(content, recruitment_column="rec_alt").recruitment[0] == 30.5


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Côte d’Opale", "cp1252"), ("Треска", "cp1251"), ("まいわし", "cp932"), ("赶褂昏坏", "gbk")],
)
def test_a_name_in_a_code_page_is_right_or_asked_about(name, encoding):
    content = f"stock,year,rec\n{name},2000,1\n{name},2001,2\n".encode(encoding)
    try:
        assert only(content).name == name
    except AmbiguousFile as question:
        assert encoding in question.choices
    assert only(content, encoding=encoding).name == name


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (PLAIN.replace("2400", "24OO"), "recruitment in 2001 is '24OO'.*line 3"),
        (PLAIN.replace("2400", "inf"), "in 2001 is 'inf'"),
        (PLAIN.replace("2400", "2,400"), "4 fields under 3 headings"),
        (PLAIN.replace("2001", "2000"), "duplicate year 2000.*lines 2 and 3"),
        (PLAIN.replace("2001", "2OO1"), "'2OO1' is not a year"),
        (PLAIN.replace("2001", "201"), "Is one mistyped"),
        (PLAIN.replace("2400", '"2400'), "line 3: a quotation mark"),
        (PLAIN[:-6], "cut off"),
        ("year,rec\n98,1\n99,2\n00,3\n", "Write them in full"),
        ("year,recruitment\n", "no years below"),
        ("", "empty"),
        (b"%PDF-1.7", "a PDF document"),
    ],
)
def test_a_fault_is_named_with_its_place(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_one_bad_stock_does_not_stop_the_others():
    reading = read("stock,year,rec\nA,2000,1\nA,2001,2\nB,2000,x\nB,2001,4\n")
    assert [stock.name for stock in reading.stocks] == ["A"]
    assert reading.problems[0].startswith("B: rec in 2000 is 'x'")


def test_recruits_are_paired_by_year_and_not_by_row():
    rows = "2004,9,50\n2000,,10\n2001,,20\n2003,7,40\n"
    stock = only("year,rec,ssb\n" + rows, recruitment_age=3)
    assert stock.parent_ssb(stock.years[stock.usable]).tolist() == [10, 20]


@pytest.mark.parametrize(("heading", "flag"), [("brood year", None), ("year", True)])
def test_data_by_year_class_are_not_shifted_again(heading, flag):
    stock = only(f"{heading},recruits,spawners\n{BODY}", recruitment_age=4, by_year_class=flag)
    assert (stock.recruitment_age, stock.lag) == (4, 0)


def test_zeros_and_gaps_are_kept_as_given():
    stock = only("year,rec\n2000,5\n2001,0\n2002,NA\n2003,7\n")
    np.testing.assert_array_equal(stock.recruitment, [5, 0, np.nan, 7])


def test_an_assumed_year_is_shown_but_not_used():
    stock = only("year,rec,assumed\n2000,100,\n2001,100,no\n2002,900,yes\n")
    assert (stock.recruitment[-1], stock.recruitment[stock.usable].mean()) == (900, 100)


def test_a_recruitment_deviation_is_no_covariate_and_a_subscript_no_unit():
    stock = only("year,R_t,recdev\n2000,5,0.1\n2001,7,0.4\n")
    assert (stock.covariates, stock.recruitment_unit) == ((), "")


def test_forecast_rows_change_nothing():
    history = "year,era,rec\n2000,TIME,1\n2001,TIME,2\n"
    assert only(history + "2002,FORE,9\n") == only(history)
