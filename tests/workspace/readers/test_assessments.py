"""Stock Synthesis, Lowestoft, ICES, Stock SMART and RAM files other than the real samples."""

import gzip

import numpy as np
import pandas as pd
import pytest

from engine.checks import check
from engine.errors import InputError
from tests.workspace.readers import files
from tests.workspace.readers.files import lowestoft, only, read, report, sag_rows, zipped
from workspace.readers import read_paths

YEARS = np.arange(1990, 2000)


@pytest.mark.parametrize(
    "model",
    [
        {},
        {"old": True},
        {"areas": 3, "seasons": 4},
        {"areas": 2, "seasons": 2, "derived": range(1995, 1998)},
        {"settlement": 1},
        {"settlement": 1, "derived": ()},
    ],
    ids=str,
)
def test_a_report_pairs_each_year_class_with_its_parents(model):
    stock = only(gzip.compress(report(**model).encode()), "Report.sso.gz")
    assert (stock.name, stock.years.tolist()) == ("hake", YEARS.tolist())
    np.testing.assert_allclose(stock.recruitment, 600 + YEARS)
    np.testing.assert_allclose(stock.parent_ssb(stock.years), 2 * YEARS)
    assert stock.recruitment_age == model.get("settlement", 0)
    assert stock.assumed_years == (1999,)


def test_a_report_is_trimmed_on_request_to_the_main_deviations():
    assert only(report(), main_deviations=True).years.tolist() == list(range(1992, 1998))


def test_a_pasted_time_series_sums_areas_and_seasons():
    table = report(areas=2, seasons=2).partition("TIME_SERIES\n")[2].partition("SPR_SERIES")[0]
    stock = only(table)
    np.testing.assert_allclose([stock.recruitment, stock.ssb], [600 + YEARS, 2 * YEARS])


def test_a_cut_off_report_is_refused_or_gives_the_same_series():
    whole = report(areas=2)
    for end in range(0, len(whole), 37):
        try:
            stock = only(whole[:end])
        except InputError:
            continue
        np.testing.assert_allclose([stock.recruitment, stock.ssb], [600 + YEARS, 2 * YEARS])


@pytest.mark.parametrize("indexed", [True, False])
def test_a_zipped_lowestoft_set_gives_ssb_at_spawning_time(indexed):
    members = {
        name: text for name, text in lowestoft("run/").items() if indexed or "index" not in name
    }
    stock = only(zipped(members), "set.zip")
    expected = 2 * np.array([50, 60, 70]) * np.exp(-0.5 * np.array([0.1, 0.2, 0.3]) - 0.05)
    np.testing.assert_allclose(stock.ssb, expected)
    assert (stock.recruitment.tolist(), stock.lag) == ([100, 200, 300], 1)


def test_an_index_brings_its_files_but_none_from_outside_its_folder(tmp_path):
    (folder := tmp_path / "set").mkdir()
    for name, text in lowestoft().items():
        (folder / name).write_text(text)
    index = folder / "index.txt"
    assert read_paths([index]).stocks[0].name == "Simulated herring"
    (folder / "n.txt").rename(tmp_path / "n.txt")
    index.write_text(index.read_text().replace("C:\\old\\N.TXT", "../n.txt"))
    with pytest.raises(InputError, match=r"missing or damaged: n\.txt"):
        read_paths([index])


def test_a_short_lowestoft_row_is_named():
    members = lowestoft()
    members["n.txt"] = members["n.txt"].replace("200 60", "200")
    with pytest.raises(InputError, match=r"n\.txt, line 7: 1 values, but 2"):
        read(zipped(members))


def sag(*rows):
    return pd.DataFrame(rows).to_csv(index=False)


def test_a_sag_table_keeps_age_units_points_and_marks_the_last_year_assumed():
    stock = only(sag(*sag_rows(UnitOfRecruitment="NE3")))
    assert (stock.lag, stock.recruitment_unit, stock.ssb_unit) == (1, "thousands", "tonnes")
    assert (stock.assumed_years, stock.reference_points) == ((2022,), {"blim": 300})


def test_the_assessment_for_advice_is_chosen_by_key():
    rows = [*sag_rows(key=9), *sag_rows(key=10), *sag_rows(key=11, Purpose="Bench")]
    assert only(sag(*rows)) == only(sag(*sag_rows(key=10)))


@pytest.mark.parametrize("slip", [{"Purpose": "ADVICE"}, {"StockKeyLabel": "Cod.27.sim."}])
def test_a_slip_of_spelling_does_not_split_a_sag_assessment(slip):
    first, *rest = sag_rows()
    assert only(sag(first | slip, *rest)) == only(sag(first, *rest))


def test_a_stock_size_that_is_not_ssb_is_not_used_as_such():
    content = sag(*sag_rows(StockSizeDescription="Biomass index"))
    assert only(content).ssb is None
    assert only(content, ssb_column="StockSize").ssb[0] == 500.5


def test_autumn_spawning_herring_get_a_note_on_their_lag():
    assert any("winter rings" in note for note in read(sag(*sag_rows("her.27.3a47d"))).notes)
    assert not any("winter rings" in note for note in read(sag(*sag_rows("her.27.3031"))).notes)


def test_vintages_in_other_units_keep_them_and_are_flagged():
    table = files.stock_smart_table(["Cod"])
    earlier = (table.assessment_year == 2015) & (table.metric == "Recruitment")
    table.loc[earlier, "value"] /= 1000
    table.loc[earlier, "units"] = "Million Recruits"
    stock = only(table.to_csv(index=False))
    assert stock.vintages[0].recruitment_unit == "Million Recruits"
    assert any("2015" in finding.message for finding in check(stock))


WEB_EXPORT = [
    ["Stock Name", "", "Cod", "Cod", "Cod"],
    ["Stock ID", "", 7, 7, 7],
    ["Assessment ID", "", 1990, 1990, 1990],
    ["Assessment Year", "", 2020, 2020, 2020],
    ["Assessment Month", "", 6, 6, 6],
    ["Parameter", "Year", "Fmort", "Recruitment", "Abundance"],
    ["Description", "", "F", "Abundance - Age 3", "Female Spawning Biomass"],
    ["Unit", "", "Rate", "Recruits", "Metric Tons"],
    ["", 2000, 0.1, "", 5],
    ["", 2001, 0.2, 30, 6],
]


def test_the_later_stock_smart_export_has_more_header_rows():
    stock = only(files.workbook({"Series": WEB_EXPORT}))
    assert (stock.name, stock.lag, stock.recruitment[1], stock.ssb[0]) == ("Cod", 3, 30, 5)


def test_a_stock_smart_export_without_its_labels_is_not_read_as_a_plain_table():
    with pytest.raises(InputError, match="no row labelled Stock Name"):
        read(files.workbook({"Series": [row[1:] for row in WEB_EXPORT]}))


@pytest.mark.parametrize("layout", [{}, {"version": "4.61", "top": False}, {"kind": "RData"}])
def test_ram_keeps_the_age_but_is_not_lagged_again(layout):
    reading = read(files.ram_archive(**layout), "download.zip")
    stock = reading.stocks[0]
    assert [each.name for each in reading.stocks] == ["SIM0", "SIM1", "SIM2"]
    np.testing.assert_allclose(stock.recruitment, files.long_table(4).recruitment[:30])
    assert (stock.recruitment_age, stock.lag, stock.ssb_unit) == (3, 0, "tonnes")
    assert (stock.species, stock.reference_points) == ("Gadus morhua", {"bmsy": 5000})
    assert layout.get("version", "4.66") in stock.source


@pytest.mark.parametrize(
    ("text", "age"), [("0.00E+00", 0), ("5.936", None), ("1 to 70", None), ("It varies.", None)]
)
def test_rams_free_text_gives_an_age_only_where_it_is_one(text, age):
    tables = files.ram_tables()
    tables["bioparams"] = tables["bioparams"].replace("3+", text)
    assert read(files.ram_archive(tables, kind="RData")).stocks[0].recruitment_age == age
