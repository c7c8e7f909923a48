"""The page, its downloads, the command, the function and the report give the same catch options."""

import io

import docx
import pandas as pd
import pytest

import yearclass
from engine.assumption import Assumption
from engine.numbers import ices, whole
from tests.age_structured import example
from tests.front_doors import Site, assert_same, command, saved
from workspace import library

ADVICE = {"options": "msy,f:0.2=Plan B,ssb_next:1e9", "intermediate": "catch:6000", "tac": 7000}
SETTINGS = {**ADVICE, "fmsy": 0.25, "draws": 50, "seed": 3}


@pytest.fixture(scope="module")
def stock():
    return example().replace(assumption=Assumption(method="geomean", drop_last=2))


@pytest.fixture
def file(stock, tmp_path):
    return saved(stock, tmp_path)


@pytest.fixture
def wanted(file):
    return yearclass.advice(file, ["mean", "group"], **SETTINGS)


def test_every_front_door_has_the_same_numbers(stock, file, wanted, tmp_path):
    assert wanted["method"].tolist() == ["group"] * 3 + ["mean"] * 3
    assert_same(command("advice", file, methods="group,mean", **SETTINGS), wanted)

    library.add([stock])
    site, first = Site(), wanted.iloc[0]
    assert_same(site.download("/advice/options.csv", methods="mean", **SETTINGS), wanted)
    heading, body = site.page("/advice", methods="mean", **SETTINGS)
    assert heading.startswith(
        f"The MSY approach gives a catch of {whole(first['catch'])} t in 2027"
    )
    assert all(f'"{whole(each)}"' in body for each in wanted["ssb_next"][:4])

    quick = {"horizons": 1, "min_train": 50, "simulations": 0, "years": 3, "jobs": 1}
    made = yearclass.report(file, "mean", use="mean", out=tmp_path, **quick, **SETTINGS)
    assert_same(made.tables["advice"], wanted[:3])
    assert_same(made.tables["advice_methods"], wanted[::3])
    assert whole(first["catch"]) in made.files["html"].read_text("utf-8")
    assert_same(yearclass.advice(made.files["json"], "group", draws=50, seed=3), wanted[:3])


def test_word_and_excel_have_the_rounded_table(file, wanted, tmp_path):
    like_a_formula = ADVICE["options"].replace("=", "==")
    command("advice", file, methods="group", out=tmp_path, **SETTINGS | {"options": like_a_formula})
    first = wanted.iloc[0]
    table = docx.Document(io.BytesIO((tmp_path / "advice.docx").read_bytes())).tables[1]
    rows = [[cell.text for cell in row.cells] for row in table.rows]
    names = ["Basis", "Advice basis", "MSY approach", "Other scenarios", "=Plan B"]
    assert [row[0] for row in rows[:5]] == names
    assert rows[2][1:3] == [whole(first["catch"]).replace(",", "\u00a0"), ices(first["f"])]
    assert rows[5][0].endswith("[1]")

    sheet = pd.read_excel(tmp_path / "advice.xlsx", header=None, index_col=0, engine="calamine")
    assert sheet.loc["MSY approach"][:2].tolist() == [
        round(first["catch"]),
        float(ices(first["f"])),
    ]
    assert sheet.loc["=Plan B"][2] == 0.2


def test_a_mistake_is_named_beside_the_rows_and_an_old_link_keeps_its_table(stock):
    library.add([stock])
    site = Site()
    heading, body = site.page("/advice", methods="mean", options="tac_change:15")
    assert heading.endswith("The option tac_change:15 needs the TAC.") and "advice-grid" in body
    heading, body = site.page("/projection", view="options", methods="mean", draws=50)
    assert heading.startswith("The harvest plan gives") and "1.25 × recent F" in body.replace(
        "\\u00d7", "×"
    )
