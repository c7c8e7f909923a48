"""The three files hold the same document, and a user's text is only ever text in them."""

import io
import zipfile
from base64 import b64decode
from xml.etree import ElementTree

import docx
import numpy as np
import openpyxl
import pandas as pd
import pytest

from components.figures.scores import ranking_figure
from components.figures.stock import series_figure
from components.listings import Listing
from components.report import document as model
from components.report.compose import write
from components.report.static import drawn
from components.tables import Column
from engine.forecasters.registry import METHODS
from tests.reports import Page, analysed
from tests.stocks import simulated_stock

TEXTS = [
    "=1+1",
    "{=SUM(A1)}",
    "https://example.invalid/",
    "007",
    "<r><t>cod</t></r>",
    "<i>Þorskur</i> & {{ 2 * 3 }} $\\frac$",
]
NAME = f"{TEXTS[0]} {TEXTS[-1]}"
STOCK = simulated_stock(name=NAME, recruitment_unit="<b>$x_{$</b>")
TABLE = pd.DataFrame({"text": TEXTS, "value": [1e12 / 3, 1e-3, np.nan, 4, 5, 6], "flag": True})
LISTING = Listing(
    "Values", TABLE, [Column("text", "Text"), Column("value", "Value", "{:g}".format)]
)
FIGURE = model.Figure("Series", series_figure(STOCK, (), False), "Its caption.")
BLOCKS = [model.Text("bell\a" + NAME), FIGURE, LISTING, model.BulletList("Empty", []), LISTING]
DOCUMENT = model.Document(
    NAME,
    "A test",
    "Simulated data",
    [model.Section("First", BLOCKS), model.Section("Second", [model.Attachment("a.json", b"{}")])],
    [model.Sheet("values", TEXTS[0], TABLE)],
)


def test_html_holds_everything_and_asks_for_nothing():
    content = write(DOCUMENT, "html")
    page = Page(content)
    addresses = [each[key] for _, each in page.tags for key in ("src", "href") if key in each]
    assert all(each.startswith(("data:", "#")) for each in addresses)
    assert b"url(" not in content
    assert not {"i", "r", "script"} & {tag for tag, _ in page.tags}
    assert all(text in page.text for text in [*TEXTS, "Table 2. Values. Simulated data."])
    assert "Empty" not in page.text
    _, _, _, figure, attachment = (each.partition("base64,")[2] for each in addresses)
    assert ElementTree.fromstring(b64decode(figure)).tag.endswith("svg")
    assert b64decode(attachment) == b"{}"


def test_word_has_real_headings_tables_captions_and_figures():
    word = docx.Document(io.BytesIO(write(DOCUMENT, "docx")))
    styled = [
        (each.style.name, "".join(each._p.xpath(".//w:t/text()"))) for each in word.paragraphs
    ]
    assert styled[0] == ("Title", NAME)
    assert [text[2:] for style, text in styled if style == "Heading 1"] == ["First", "Second"]
    assert [text for style, text in styled if style == "Caption"] == [
        "Figure 1. Series. Its caption. Simulated data.",
        "Table 1. Values. Simulated data.",
        "Table 2. Values. Simulated data.",
    ]
    assert len(word.element.xpath("//w:fldSimple[starts-with(@w:instr, 'SEQ')]")) == 3
    assert [cell.text for cell in word.tables[0].columns[0].cells] == ["Text", *TEXTS]
    assert len(word.inline_shapes) == 1
    assert word.sections[0].header.paragraphs[0].text == "Simulated data"


def test_the_workbook_has_numbers_as_numbers_and_no_formula_or_outside_link():
    content = write(DOCUMENT, "xlsx")
    book = openpyxl.load_workbook(io.BytesIO(content))
    texts, values, flags = book["values"].iter_cols(min_row=2)
    assert [(cell.value, cell.data_type) for cell in texts] == [(text, "s") for text in TEXTS]
    assert [cell.value for cell in values[:3]] == [pytest.approx(1e12 / 3, 1e-15), 1e-3, None]
    assert flags[0].value is True
    assert (book["Contents"]["A1"].value, book["Contents"]["A3"].value) == (NAME, "Simulated data")
    with zipfile.ZipFile(io.BytesIO(content)) as parts:
        xml = b"".join(parts.read(name) for name in parts.namelist())
    assert b"<f>" not in xml
    assert b"<f " not in xml
    assert b"External" not in xml


def test_a_static_figure_has_the_data_and_labels_of_the_pages_own():
    page = drawn(series_figure(STOCK, (), True), "Simulated data")
    recruitment, ssb = page.axes
    assert recruitment.get_yscale() == "log"
    assert recruitment.get_ylabel() == "Recruitment\n(<b>$x_{$</b>)"
    assert page.get_supxlabel() == "Simulated data"
    np.testing.assert_array_equal(recruitment.lines[0].get_ydata(), STOCK.recruitment)
    np.testing.assert_array_equal(ssb.lines[0].get_xydata().T, [STOCK.years, STOCK.ssb])


def test_a_static_ranking_keeps_each_method_on_its_own_row():
    board = analysed(STOCK, methods="mean,ar1,random_walk").tables["leaderboard"].head(3)
    board = board.assign(best_set=[True, False, True], skill_low=np.nan, skill_high=np.nan)
    page = drawn(ranking_figure(board))
    page.draw_without_rendering()
    skill, coverage = page.axes
    labels = [each.get_text() for each in skill.get_yticklabels()]
    assert labels == [METHODS[key].label for key in board["method"]]
    for axes, column in ((skill, "skill"), (coverage, "coverage95")):
        dots = np.vstack(
            [each.get_offsets() for each in axes.collections if len(each.get_facecolor())]
        )
        assert dots[dots[:, 1].argsort(), 0].tolist() == board[column].tolist()
