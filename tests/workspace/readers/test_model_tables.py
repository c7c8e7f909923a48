"""Models' text and workbooks give back the population that they were written from."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from engine.errors import InputError
from tests.workspace.readers import model_files as model
from tests.workspace.readers.files import only, read, workbook, zipped
from tests.workspace.readers.model_files import MATURITY, RECRUITS, SSB, WEIGHT, YEARS, F, N
from tests.workspace.readers.r_files import rda
from workspace.readers import File, read_files

SPREADSHEETS = [(",", "."), (";", ","), ("\t", ",")]


def taf_zip(**changes):
    return zipped({f"cod/{name}": text for name, text in model.taf(**changes).items()})


@pytest.mark.parametrize(("separator", "decimal"), SPREADSHEETS)
def test_a_taf_folder_is_one_stock(separator, decimal):
    stock = only(taf_zip(separator=separator, decimal=decimal), "run.zip")
    at_age = stock.at_age
    assert (stock.name, stock.recruitment_age, at_age.fbar_ages) == ("cod", 1, (2, 3))
    assert_allclose([stock.recruitment, at_age.ssb()[:-1]], [RECRUITS, SSB])
    assert_allclose(at_age.stock_weight[at_age.future], [WEIGHT])
    assert_allclose(at_age.landed_fraction[0], [0.5, 1, 1, 1])
    assert [index.age for index in stock.surveys.indices] == [1, 2, 3]


def test_a_recruitment_that_a_taf_summary_replaces_is_assumed():
    stock = only(taf_zip(recruits=[*RECRUITS[:-1], 1000]), "run.zip")
    assert (stock.assumed_years, stock.at_age.numbers[9, 0]) == ((2009,), 1000)


def test_a_taf_summary_of_an_older_age_or_by_year_class_is_paired_so():
    assert only(taf_zip(recruits=N[:-1, 1]), "run.zip").lag == 2
    listed = only(taf_zip(recruits=N[1:, 0]), "run.zip")
    assert (listed.recruitment_age, listed.lag) == (1, 0)


def test_taf_numbers_of_another_run_are_left_out():
    stock = only(taf_zip(recruits=RECRUITS[::-1]), "run.zip")
    assert (stock.recruitment_age, stock.at_age) == (None, None)


def test_taf_tables_alone():
    tables = model.taf()
    assert only(tables["output/summary.csv"], "summary.csv").name == "summary"
    assert_allclose(only(tables["output/natage.csv"], "natage.csv").recruitment, RECRUITS)
    with pytest.raises(InputError, match="Give its whole folder"):
        read(tables["output/fatage.csv"], "fatage.csv")


def test_a_taf_age_with_no_heading_is_not_passed_over():
    with pytest.raises(InputError):
        read(model.taf()["output/natage.csv"].replace("Year,1,", "Year,,"), "natage.csv")


def test_taf_tables_may_be_uploaded_without_their_folders():
    tables = {name: text for name, text in model.taf().items() if "report" not in name}
    del tables["data/effort.csv"]
    files = [File(name.partition("/")[2], text.encode()) for name, text in tables.items()]
    (stock,) = read_files(files).stocks
    assert_allclose(stock.at_age.f[:10], F)


@pytest.mark.parametrize(("separator", "decimal"), SPREADSHEETS)
def test_frasyrs_table(separator, decimal):
    stock = only(model.frasyr_csv(separator, decimal))
    assert_allclose([stock.recruitment, stock.at_age.ssb()], [RECRUITS, stock.ssb])
    assert_allclose(stock.ssb, N[:-1] @ (WEIGHT * MATURITY))


def test_sams_summary_page():
    stock = only(model.sam_html(), "tab1.html")
    assert (stock.recruitment_age, stock.assumed_years) == (1, ())
    assert_allclose([stock.ssb, stock.uncertainty["ssb_high"]], [SSB, 2 * SSB], atol=0.5)
    assert only(model.sam_html([*RECRUITS[:-1], RECRUITS[-2]])).assumed_years == (2009,)


def test_sams_other_pages_are_not_taken_for_stocks():
    rows = [["Year / Age", 1, 2, 3, 4], *np.column_stack([YEARS, N[:-1]]).astype(int).tolist()]
    numbers = model.html("Table 2. Estimated stock numbers at age.", rows)
    assert_allclose(only(numbers).recruitment, RECRUITS)
    assert only(model.sam_html() + numbers).ssb is not None
    with pytest.raises(InputError, match=r"tab1\.html"):
        read(model.html("Table 3. Estimated fishing mortality at age.", rows))


def test_merged_cells_and_footnotes_of_a_page_move_no_value():
    page = (
        "<html><table><tr><th>Stock<th>Year<th>Recruits<th>SSB"
        "<tr><td rowspan=2>Cod<td>2000<td>15<sup>2</sup><td>7<tr><td>2001<td>20<td>8</table>"
    )
    stock = only(page)
    assert (stock.name, stock.recruitment.tolist(), stock.ssb.tolist()) == ("Cod", [15, 20], [7, 8])


def test_a_page_of_vast_merged_cells_is_refused():
    with pytest.raises(InputError, match="span too many"):
        read("<table>" + "<tr><td rowspan=200 colspan=200>1" * 300 + "</table>")


def test_icess_xml():
    stock = only(model.sag_xml().replace("\n", "\r\n").encode("utf-16"), "upload.xml")
    assert (stock.name, stock.lag, stock.recruitment_unit) == ("sim.27.1", 1, "thousands")
    assert (stock.assumed_years, stock.reference_points) == ((2009,), {"bpa": 700})
    assert_allclose(stock.uncertainty["recruitment_low"], RECRUITS / 2)


@pytest.mark.parametrize(
    "text", [model.sag_xml(), model.sam_html(), model.frasyr_csv()], ids=["xml", "html", "csv"]
)
def test_a_file_that_is_cut_off_is_refused(text):
    with pytest.raises(InputError, match="cut off"):
        read(text[: len(text) * 2 // 3])


def test_icess_template():
    stock = only(workbook({"Readme": [["Simulated"]], "FishData": model.sag_template()}), "a.xlsx")
    assert (stock.name, stock.lag, stock.ssb_unit) == ("sim.27.1", 2, "tonnes")
    assert stock.reference_points == {"blim": 500, "btrigger": 700}
    assert_allclose([stock.ssb, stock.uncertainty["recruitment_high"]], [SSB, 2 * RECRUITS])
    assert only(workbook({"FishData": model.sag_template("Biomass index")}), "a.xlsx").ssb is None


def test_sms_has_a_table_for_each_species():
    cod, sprat = read(model.sms_table(("Cod", "Sprat"))).stocks
    assert (cod.name, sprat.name, sprat.recruitment_unit) == ("Cod", "Sprat", "thousands")
    assert_allclose(cod.recruitment, [*RECRUITS, np.nan])
    assert cod.ssb[-1] == sprat.ssb[-1] == 777


def test_smss_raw_table_has_no_negative_recruits():
    text = "Species.n Year Rec SSB\n2 2000 50 7\n2 2001 -1 8\n3 2000 9 4\n3 2001 -1 5\n"
    first, _ = read(text, "raw.out").stocks
    assert first.name == "raw species 2"
    assert_allclose(first.recruitment, [50, np.nan])


def test_smss_seasons_are_pooled():
    stock = only(model.sms_at_age())
    assert_allclose([stock.recruitment, stock.ssb], [RECRUITS, N[:-1] @ (WEIGHT * MATURITY)])
    assert_allclose(stock.at_age.f, F * [0.5, 1, 1, 1])


@pytest.mark.parametrize(
    "content", [model.asar().to_csv(), rda(out=model.asar())], ids=["csv", "rda"]
)
def test_asar_sums_areas_and_leaves_out_parameters_and_the_forecast(content):
    stock = only(content)
    assert_allclose([stock.recruitment, stock.uncertainty["ssb_sd"]], [RECRUITS, SSB / 10])
    assert (stock.recruitment_age, stock.assumed_years) == (0, (2000, 2001))


def test_asar_with_no_era_assumes_the_years_of_a_forecast_catch():
    table = model.asar().query("era == 'time'").drop(columns="era")
    catch = table[table.label == "spawning_biomass"].tail(2).assign(label="catch")
    assert only(pd.concat([table, catch]).to_csv()).assumed_years == (2000, 2001, 2008, 2009)


def test_asar_values_that_differ_for_no_stated_reason_are_refused():
    with pytest.raises(InputError, match="several values of recruitment"):
        read(model.asar().assign(area="").to_csv())
