"""Files of named series: what is listed, what is picked, and what is remembered."""

import random

import numpy as np
import pandas as pd
import pytest

import yearclass
from engine.errors import InputError
from tests.workspace.readers.files import ASAP, only, read, zipped
from tests.workspace.readers.r_files import R, rda, rds
from tests.workspace.readers.test_stock_synthesis import posteriors, summary
from workspace.readers import AmbiguousFile
from workspace.readers.contract import UnpickedSeries

YEARS = np.arange(2001, 2013)
RECRUITS, SSB = 500 + 7.0 * (YEARS % 5), 90.0 + YEARS % 7
PICKED = {"recruitment_column": "young", "ssb_column": "mature"}


def line(values):
    return " ".join(f"{value:g}" for value in values)


def rows(*columns):
    return "\n".join(map(line, zip(*columns, strict=True)))


def admb(years=YEARS, extra=""):
    """A report with each name above its values."""
    return (
        f"fit\n12.5\nyears\n{line(years)}\nsel\n0.2 1 1\nq\n1 2\nyoung\n{line(RECRUITS)}\n"
        f"mature\n{line(SSB)}\nM\n{line(0.2 + 0 * SSB)}\ndevs\n{line(SSB - 93)}\n{extra}"
    )


def asap():
    table = [f"{y} {s} {r} 1 0" for y, s, r in zip(YEARS, SSB, RECRUITS[1:], strict=False)]
    return "\n".join(
        [
            "Age Structured Assessment Program (ASAP) Version 3.0",
            "Spawning Stock, Obs Recruits(year+1), Pred Recruits(year+1), standardized residual",
            *(f"init xxxx {RECRUITS[0]} 1 0", *table, f"2012 {SSB[-1]} xxxx 1", ""),
        ]
    )


def casal2(label="Rec", years=""):
    years = years or f"model_year: {line(YEARS)}"
    return (
        f"*derived_quantity[all]\nSSB_{label} {{list}}\ntype: biomass\n{rows(YEARS, SSB)}\n*end\n"
        f"*process[{label}]\nage: 2\nssb: SSB_{label}\nssb_offset: 2\n{years}\n"
        f"Recruits: {line(RECRUITS)}\nRecruit_event_SSB: 1 1 {line(SSB[:-2])}\n*end\n"
    )


def listed(content, name="model.rep"):
    with pytest.raises(UnpickedSeries) as question:
        read(content, name)
    return question.value


def assert_is_the_stock(stock, age=None):
    np.testing.assert_array_equal(
        [stock.years, stock.recruitment, stock.ssb], [YEARS, RECRUITS, SSB]
    )
    assert stock.recruitment_age == age


@pytest.mark.parametrize("name", ["model.rep", "model.txt"])
def test_the_refusal_names_the_series_that_could_be_recruitment_or_ssb(name):
    question = listed(admb(), name)
    assert set(question.choices) == {"young", "mature"}
    assert all(word in str(question) for word in ("'young'", "--recruitment-column", "ADMB"))
    assert_is_the_stock(only(admb(), name, **PICKED))


@pytest.mark.parametrize(
    ("text", "recruits", "ssb", "age"),
    [
        (
            f"Year: {line(YEARS)}\nB {line(SSB)}\nNumbers 3 4\n{rows(YEARS, RECRUITS, SSB)}",
            "Numbers: age 3",
            "B",
            3,
        ),
        (f"$R\n{rows(YEARS, RECRUITS, SSB)}\n$B\n{rows(YEARS, SSB)}", "R: column 1", "B", None),
        (
            f"styr 2001\nendyr 2012\nN\n{rows(RECRUITS, *[SSB] * 6)}\nB\n{rows(SSB)}",
            "N: column 1",
            "B",
            None,
        ),
        (f"Summary\nYear Rec B\n{rows(YEARS, RECRUITS, SSB)}", "Summary: Rec", "Summary: B", None),
        (
            f"B {line(SSB)}\nNumbers\nAge {line(YEARS)}\n1 {line(RECRUITS)}\n2 {line(SSB)}",
            "Numbers: age 1",
            "B",
            1,
        ),
        (
            f"* a\nycs {line(SSB)}\nyear {line(YEARS - 1)}\n* b\nR {line(RECRUITS)}\nB "
            f"{line(SSB)}\nyear {line(YEARS)}",
            "R",
            "B",
            None,
        ),
    ],
    ids=[
        "labelled rows",
        "year and value",
        "first and last year",
        "headed",
        "years on top",
        "years below",
    ],
)
def test_each_layout_of_a_report_gives_the_same_stock(text, recruits, ssb, age):
    text = f"fit\n12.5\nsel\n0.2 1 1\n{text}\n"
    assert_is_the_stock(only(text, "a.rep", recruitment_column=recruits, ssb_column=ssb), age)


def test_a_report_with_a_headed_table_needs_no_choice():
    text = f"fit 12.5\nsel 0.2 1 1\n\nYear Recruits SSB\n{rows(YEARS, RECRUITS, SSB)}\n"
    assert_is_the_stock(only(text, "a.rep"))


def test_where_two_lists_of_years_fit_the_user_is_asked():
    text = admb(extra=f"spawned\n{line(YEARS - 1)}\n")
    with pytest.raises(AmbiguousFile, match=r"years \(2001-2012\), spawned .*--year-column"):
        read(text, "a.rep", **PICKED)
    assert only(text, "a.rep", year_column="spawned", **PICKED).years[0] == 2000


@pytest.mark.parametrize(
    ("ssb", "message"), [(None, "which series is SSB"), ("young", "both"), ("x", "named 'x'")]
)
def test_ssb_is_asked_for_until_it_is_another_series_or_none(ssb, message):
    with pytest.raises(UnpickedSeries, match=message):
        read(admb(), "a.rep", recruitment_column="young", ssb_column=ssb)
    assert only(admb(), "a.rep", recruitment_column="YOUNG", ssb_column="none").ssb is None


def test_a_choice_serves_the_next_file_of_that_shape_and_says_so(tmp_path, caplog):
    (tmp_path / "old.rep").write_text(admb())
    yearclass.read(tmp_path / "old.rep", recruitment_age=2, **PICKED)
    assert "earlier file" not in caplog.text
    reading = read(admb(YEARS + 1), "new.rep")
    stock = reading.stocks[0]
    assert (stock.years[0], stock.recruitment[0], stock.recruitment_age) == (2002, RECRUITS[0], 2)
    assert any("age 2, as picked for an earlier file" in note for note in reading.notes)
    swapped = only(admb(), "a.rep", recruitment_column="mature", ssb_column="young")
    assert (swapped.recruitment[0], swapped.recruitment_age) == (SSB[0], None)
    assert "catch" in listed(admb(extra=f"catch\n{line(SSB)}\n")).choices


def test_asaps_report_lists_each_year_with_the_next_years_recruits():
    reading = read(asap(), "herring.rep")
    assert_is_the_stock(reading.stocks[0], 1)
    assert any(".rdat" in note for note in reading.notes)
    with pytest.raises(InputError, match="cut off"):
        read(asap().partition("2010")[0], "herring.rep")


def test_a_report_gives_way_to_the_results_beside_it():
    assert only(zipped({"a/x.rep": asap(), "a/x.rdat": ASAP}), "a.zip").at_age is not None
    reading = read(zipped({"a/x.rep": admb(), "a/x.sso": summary()}), "a.zip")
    assert not reading.problems
    assert any("x.rep holds named series" in note for note in reading.notes)


@pytest.mark.parametrize("years", [f"model_year: {line(YEARS)}", f"ycs_years: {line(YEARS - 2)}"])
def test_casal2_says_which_ssb_its_recruits_come_from(years):
    assert_is_the_stock(only(casal2(years=years), "estimate.log"), 2)


def test_casal2s_parent_ssb_is_dated_to_the_year_of_spawning():
    stock = only(casal2(), "estimate.log", ssb_column="Rec: recruit_event_SSB")
    np.testing.assert_array_equal(stock.ssb[2:-2], SSB[:-2])


def test_the_user_picks_among_casal2s_stocks():
    assert {"East: recruits", "SSB_West"} <= set(listed(casal2("East") + casal2("West")).choices)


def unknown_object():
    names = R([[str(year) for year in YEARS], ["1", "2"]])
    numbers = R(np.column_stack([RECRUITS, SSB]), {"dim": np.array([12, 2]), "dimnames": names})
    catches = pd.DataFrame({"year": np.repeat(YEARS[:6], 2), "tonnes": SSB})
    return {
        "data": {"yrs": YEARS, "catches": catches},
        "out": {"N": numbers, "B": SSB, "q": SSB[:2]},
    }


@pytest.mark.parametrize("content", [rds(unknown_object()), rda(fit=unknown_object())])
def test_an_unknown_r_object_lists_its_series_as_r_names_them(content):
    assert set(listed(content, "fit.rds").choices) == {"out$N: age 1", "out$B"}
    picked = {"recruitment_column": "out$N: age 1", "ssb_column": "out$B"}
    assert_is_the_stock(only(content, "fit.rds", **picked), 1)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"%PDF-1.7\n", "a PDF document. Copy"),
        (zipped({"word/document.xml": "<a/>"}), "a Word document. Copy"),
        (b"\x89HDF\r\n", "NetCDF or HDF5 file. Give"),
        ("#V3.30.22.00;_safe\n1971 #_StartYr\n", "of Stock Synthesis. Give the run's Report.sso"),
        ("# Number of parameters = 3\n# a:\n1\n", "ADMB's file of parameters. Give"),
        ("library(r4ss)\nx <- 1\n", "an R script"),
        ("version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
        (admb().replace("2001", "1"), "ADMB report, but no series in it goes with a list of years"),
        (rds({"a": SSB[:3], "b": {"c": SSB}}), "no series by year. Save the fitted model"),
    ],
    ids=range(9),
)
def test_a_refusal_says_what_the_file_is_and_what_to_give(content, message):
    with pytest.raises(InputError, match=message):
        read(content, "a.rep")


@pytest.mark.parametrize("text", [admb(), asap(), casal2(), summary(), posteriors()], ids=range(5))
def test_damaged_text_gives_a_stock_or_a_clear_error(text):
    rng, outcomes = random.Random(1), set()
    strays = ["", "\n", "nan", "inf", "-1", "0", "1e999", "x", "2005", "*end", "_", "²"]
    for _ in range(60):
        words = text.replace("\n", " \n ").split(" ")
        for _ in range(rng.randint(1, 4)):
            words[rng.randrange(len(words))] = rng.choice(strays)
        damaged = " ".join(words[: rng.choice([None, rng.randrange(len(words))])])
        try:
            read(damaged.replace(" \n ", "\n"), "a.rep", **(PICKED if "young" in text else {}))
            outcomes.add("read")
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
