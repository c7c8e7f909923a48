"""Sheets that hold more than one table."""

import io

import openpyxl
import pytest

from engine.errors import InputError
from tests.workspace.readers.files import only, read, workbook

HEAD = ["year", "rec", "ssb"]
COD = [[2000 + n, 120 + 7 * n, 900 - 11 * n] for n in range(6)]
HAKE = [[2003 + n, 340 - 9 * n, 500 + 13 * n] for n in range(8)]
LATER = [[year + 3, *values] for year, *values in HAKE]
RECRUITS, SPAWNERS = [row[:2] for row in COD], [row[::2] for row in COD]


def text(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def beside(left, right, gap=1):
    width, height = max(map(len, left)) + gap, max(len(left), len(right))
    left, right = ([*rows, *[[]] * (height - len(rows))] for rows in (left, right))
    return [[*a, *[""] * (width - len(a)), *b] for a, b in zip(left, right, strict=True)]


def turned(rows):
    return [list(column) for column in zip(*rows, strict=True)]


def series(reading):
    assert reading.problems == ()
    return {s.name: turned([s.years, s.recruitment, s.ssb]) for s in reading.stocks}


@pytest.fixture(params=[",", ";", "\t", "xlsx"])
def saved(request):
    if request.param == "xlsx":
        return lambda rows: read(workbook({"Data": [[c or None for c in row] for row in rows]}))
    return lambda rows: read(text(rows, request.param))


TWO_STOCKS = {
    "beside": beside([["Cod"], HEAD, *COD], [["Hake"], HEAD, *HAKE]),
    "touching": beside([["Cod"], HEAD, *COD], [["Hake"], HEAD, *HAKE], gap=0),
    "lower down": beside([["Cod"], HEAD, *COD], [[], [], ["Hake"], HEAD, *HAKE], gap=2),
    "stock first": beside(
        [["stock", *HEAD], *(["Cod", *row] for row in COD)],
        [["stock", *HEAD], *(["Hake", *row] for row in HAKE)],
        gap=0,
    ),
    "named over the years": beside([["Cod", *HEAD[1:]], *COD], [["Hake", *HEAD[1:]], *HAKE]),
    "numbered by R": beside([["Cod"], HEAD, *COD], [["Hake"], [f"{h}.1" for h in HEAD], *HAKE], 0),
    "below": [["Cod"], HEAD, *COD, [], ["Hake"], HEAD, *HAKE],
    "no blank line": [["Cod"], HEAD, *COD, ["Hake"], HEAD, *HAKE],
    "numbered, with notes": [
        *(["Table 1. Cod"], ["All in thousands"], HEAD, *COD, ["Mean", 1, 2], ["* provisional"]),
        *([], ["Table 2. Hake"], ["All in thousands"], HEAD, *HAKE),
    ],
    "other order": [["Cod"], HEAD, *COD, [], ["Hake"], HEAD[::-1], *(row[::-1] for row in HAKE)],
    "one header": [HEAD, ["Cod"], *COD, ["Hake"], *HAKE],
    "one header below a title": [["Cod"], HEAD, *COD, [], ["Hake"], *HAKE],
    "on their sides": [["Cod"], *turned([HEAD, *COD]), [], ["Hake"], *turned([HEAD, *HAKE])],
    "named in the corner": [
        *turned([["Cod", *HEAD[1:]], *COD]),
        *turned([["Hake", *HEAD[1:]], *HAKE]),
    ],
    "four blocks": [
        *beside([["Cod recruitment"], HEAD[:2], *RECRUITS], [["Cod SSB"], HEAD[::2], *SPAWNERS]),
        [],
        *beside(
            [["Hake recruitment"], HEAD[:2], *(row[:2] for row in HAKE)],
            [["Hake SSB"], HEAD[::2], *(row[::2] for row in HAKE)],
        ),
    ],
}
ONE_STOCK = {
    "catches below": [HEAD, *COD, [], ["year", "catch", "F"], [2006, 91, 3], [2007, 94, 3]],
    "catches above": [["year", "catch", "F"], [1998, 91, 3], [1999, 94, 3], [], HEAD, *COD],
    "no heading of years below": [HEAD, *COD, ["", "catch", "F"], [2006, 91, 3], [2007, 94, 3]],
    "forecast below": [HEAD, *COD, [], ["Forecast"], HEAD, [2006, 91, 3], [2007, 94, 3]],
    "forecast under a line": [HEAD, *COD, ["Projection"], [2006, 91, 3], [2007, 94, 3]],
    "catches with no header": [HEAD, *COD, [], ["Catches"], [2006, 91, 3], [2007, 94, 3]],
    "means by decade": [HEAD, *COD, ["2000s", 91, 3], ["Std. dev.", 9, 3]],
    "SSB with no heading of years": beside([HEAD[:2], *RECRUITS], [["", "ssb"], *SPAWNERS[::-1]]),
    "ages below": [HEAD, *COD, [], ["age", "weight", "maturity"], [1, 2, 1], [2, 4, 1]],
    "matrix below": [HEAD, *COD, [], ["year", 1, 2, 3], [2006, 5, 4, 3], [2007, 6, 5, 4]],
    "points below": [HEAD, *COD, [], ["Point", "Value"], ["Blim", 500], ["Bpa", 700]],
    "points beside": beside([HEAD, *COD], [["Point", "SSB"], ["Blim", 500], ["Bpa", 700]]),
    "two pages": [["Cod"], HEAD, *COD[:3], [], ["Cod (continued)"], HEAD, *COD[3:]],
    "two columns": beside([HEAD, *COD[:3]], [HEAD, *COD[3:]]),
    "a remark between": [HEAD, *COD[:3], ["New survey from here on"], *COD[3:]],
    "a spacer": beside([HEAD[:2], *RECRUITS], [["ssb"], *(row[2:] for row in COD)]),
    "SSB beside, upside down": beside([HEAD[:2], *RECRUITS], [HEAD[::2], *SPAWNERS[::-1]]),
    "SSB above": [HEAD[::2], *SPAWNERS, [], HEAD[:2], *RECRUITS],
    "told by titles": [
        *(["Recruitment"], ["year", "value"], *RECRUITS, []),
        *(["SSB"], ["year", "value"], *SPAWNERS),
    ],
}


@pytest.mark.parametrize("rows", TWO_STOCKS.values(), ids=TWO_STOCKS)
def test_each_block_is_a_stock_with_its_own_years(saved, rows):
    assert series(saved(rows)) == {"Cod": COD, "Hake": HAKE}


@pytest.mark.parametrize("rows", ONE_STOCK.values(), ids=ONE_STOCK)
def test_other_blocks_complete_a_stock_or_are_left_out(saved, rows):
    assert series(saved(rows)) == {"cod": COD}


def test_titled_blocks_are_not_joined_because_their_years_follow_on():
    rows = [["Cod"], HEAD, *COD, [], ["Hake"], HEAD, *LATER]
    assert series(read(text(rows))) == {"Cod": COD, "Hake": LATER}


def test_a_block_that_is_left_out_is_named():
    (note,) = read(text(ONE_STOCK["catches below"])).notes
    assert "the table at line 10 is left out" in note


def test_another_stocks_ssb_is_not_joined():
    rows = [["Cod recruitment"], HEAD[:2], *RECRUITS, [], ["Hake SSB"], HEAD[::2], *SPAWNERS]
    assert only(text(rows)).ssb is None


def test_recruitment_and_ssb_may_be_on_two_sheets():
    book = workbook({"SSB": [["year", "ssb (t)"], *SPAWNERS], "Recruits": [HEAD[:2], *RECRUITS]})
    assert series(read(book)) == {"cod": COD}
    assert only(book).ssb_unit == "tonnes"


def hiding(sheets, hidden):
    book, written = openpyxl.load_workbook(io.BytesIO(workbook(sheets))), io.BytesIO()
    book[hidden].sheet_state = "hidden"
    book.save(written)
    return written.getvalue()


def test_a_hidden_sheet_is_left_out_unless_it_is_asked_for():
    book = hiding({"New": [HEAD, *COD], "Old": [HEAD, *HAKE]}, "Old")
    assert series(read(book)) == {"New": COD}
    assert "Hidden sheets are left out: Old" in read(book).notes[0]
    assert series(read(book, sheet="Old")) == {"Old": HAKE}
    with pytest.raises(InputError, match="Hidden sheets are left out: Old"):
        read(hiding({"Notes": [["None"]], "Old": [HEAD, *HAKE]}, "Old"))
