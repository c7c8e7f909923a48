"""Real files, read in place and compared with values that others computed."""

import io
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import yearclass
from engine.errors import InputError
from engine.series import series_table
from tests.prerequisites import ROOT
from tests.workspace.readers.files import only
from workspace.readers import read_paths


def test_read_gives_every_expected_value(data):
    expected = pd.read_csv(data / "formats/expected.csv")
    expected = expected[~expected.file.str.startswith("agepro")]
    assert len(expected) > 40
    for file, rows in expected.groupby("file"):
        table = yearclass.read(data / "formats" / file)
        if table.stock.nunique() > 1:
            table = table[table.stock == rows.stock.iloc[0]]
        found = table.set_index("year").loc[rows.year, ["recruitment", "ssb"]]
        np.testing.assert_allclose(found, rows[["recruitment", "ssb"]], rtol=1e-7, err_msg=file)


def test_the_command_prints_the_latest_stock_smart_assessment(data):
    file = data / "formats/stock_smart/Assessment_TimeSeries_Data_Part_18.xlsx"
    command = [sys.executable, "-m", "yearclass", "read", file]
    printed = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
    first = pd.read_csv(io.BytesIO(printed)).iloc[0]
    assert first[["year", "recruitment", "ssb"]].tolist() == [1973, 41652, 21010]
    assert first.assessment_year == 2015


@pytest.mark.parametrize(
    "file",
    [
        "stock_synthesis/simple_3.24/Report.sso",
        "stock_synthesis/simple_small_3.30.25/Report.sso",
        "stock_synthesis/bothnian_herring_3.30.15/Report.sso.gz",
        "stock_synthesis/two_areas_two_seasons_3.30.22/Report.sso.gz",
        "sam/nscod_fit.expected.Rdata",
        "asap/SNEMAYT_ASAP.RDAT",
    ],
)
def test_at_age_data_reproduce_the_reported_series(data, file):
    (stock,) = read_paths([data / "formats" / file]).stocks
    past = ~stock.at_age.future
    np.testing.assert_allclose(stock.at_age.ssb()[past], stock.ssb, rtol=1e-3)
    np.testing.assert_allclose(stock.at_age.numbers[past, 0], stock.recruitment, rtol=1e-4)


@pytest.mark.parametrize(
    "file",
    [
        "ram/series.csv",
        "groundfish/groundfish.csv",
        "vintages/ices_sag.csv",
        "vintages/noaa_stock_smart.csv",
        "covariates/blue_whiting.csv",
        "covariates/north_sea_cod.csv",
        "covariates/north_sea_sandeel.csv",
        "covariates/sne_yellowtail.csv",
    ],
)
def test_every_value_of_a_tidy_table_is_kept(data, file):
    expected = pd.read_csv(data / file).rename(columns={"series": "stock"})
    expected = expected.dropna(subset=["recruitment", "ssb"], how="all")
    reading = read_paths([data / file])
    table = series_table([each for stock in reading.stocks for each in (*stock.vintages, stock)])
    keys = [key for key in ("stock", "assessment_year", "year") if key in expected]
    found, wanted = (
        each.sort_values(keys)[["year", "recruitment", "ssb"]] for each in (table, expected)
    )
    np.testing.assert_allclose(found, wanted, rtol=1e-12)
    assert reading.problems == ()


def test_covariates_and_assumed_years_are_kept(data):
    table = pd.read_csv(data / "covariates/north_sea_sandeel.csv").query("stock == 'san.sa.1r'")
    stock = read_paths([data / "covariates/north_sea_sandeel.csv"]).stocks[0]
    summer = next(each for each in stock.covariates if each.name == "sst_q3")
    np.testing.assert_allclose(summer.values, table.sst_q3.dropna())
    assert stock.assumed_years == (2021,)


def test_the_at_age_table_gives_its_ssb_and_takes_details_from_the_stock_list(data):
    table = pd.read_csv(data / "age_structured/at_age.csv")
    survival = np.exp(-table.f * table.f_before_spawning - table.m * table.m_before_spawning)
    table["ssb"] = table.numbers * table.stock_weight * table.maturity * survival
    ssb = table.groupby(["stock", "year"]).ssb.sum()
    listed = pd.read_csv(data / "age_structured/stocks.csv", index_col="stock")
    stocks = read_paths([data / "age_structured"]).stocks
    assert len(stocks) == len(listed)
    for stock in stocks:
        np.testing.assert_allclose(stock.ssb, ssb[stock.name])
        facts = listed.loc[stock.name]
        assert (stock.lag, stock.at_age.plus_group) == (facts.min_age, facts.plus_group)


def test_the_stock_smart_package_agrees_with_the_table_made_from_it(data):
    stocks = read_paths([data / "formats/stock_smart/stock_assessment_data.rda"]).stocks
    assert len(stocks) == 207
    keys = ["stock", "assessment_year"]
    table = series_table([each for stock in stocks for each in (*stock.vintages, stock)])
    expected = pd.read_csv(data / "vintages/noaa_stock_smart.csv")
    both = expected.merge(table, on=[*keys, "year"]).dropna(subset=["recruitment_x"])
    assert len(both) > 0.99 * expected.recruitment.count()
    np.testing.assert_allclose(both.recruitment_y, both.recruitment_x, rtol=1e-6)
    spawning = both.dropna(subset=["ssb_x", "ssb_y"])
    assert len(spawning) > 0.98 * both.ssb_x.count()
    np.testing.assert_allclose(spawning.ssb_y, spawning.ssb_x, rtol=1e-6)
    info = pd.read_csv(data / "vintages/noaa_stock_smart_info.csv")
    ages = info.merge(table.drop_duplicates(keys), on=keys)
    ages = ages.dropna(subset=["recruitment_age_x", "recruitment_age_y"])
    assert len(ages) > 0.98 * info.recruitment_age.count()
    assert (ages.recruitment_age_x == ages.recruitment_age_y).all()


def test_a_seasonal_flstock_takes_recruits_from_the_season_of_their_arrival(data):
    (stock,) = read_paths([data / "formats/flstock/FLR_Area-3r.Rdata"]).stocks
    published = pd.read_csv(data / "covariates/north_sea_sandeel.csv").query("stock == 'san.sa.3r'")
    early = slice(0, 25)
    ratio = stock.recruitment[early] / published.recruitment.to_numpy()[early]
    assert 0.5 < np.median(ratio) < 2


@pytest.mark.parametrize(
    ("file", "message"),
    [
        ("covariates/north_sea_sst_annual.csv", "no column is headed recruitment"),
        ("covariates/north_sea_sst_monthly.csv", "no column is headed recruitment"),
        ("ram/stocks.csv", "holds no series"),
        ("formats/agepro/Example1.INP", "holds a projection"),
    ],
)
def test_a_file_without_recruitment_is_not_taken_for_a_stock(data, file, message):
    with pytest.raises(InputError, match=message):
        read_paths([data / file])


@pytest.mark.parametrize(
    ("model", "steepness"),
    [
        ("simple_3.24", 0.613717),
        ("simple_small_3.30.25", 0.8),
        ("bothnian_herring_3.30.15", 0.781712),
        ("two_areas_two_seasons_3.30.22", 0.63828),
    ],
)
def test_deviations_are_exported_about_a_reports_own_curve(data, model, steepness):
    path = data / "formats/stock_synthesis" / model
    curve = read_paths([path]).stocks[0].model_curve
    assert curve.steepness == steepness
    own, typed = (
        yearclass.export_recruitment(path, "mean", to="ss3", **given) for given in ({}, dict(curve))
    )
    assert own == typed
    assert f"steepness = {steepness}" in own


def test_a_curve_that_the_model_did_not_follow_is_not_kept(data):
    text = (data / "formats/stock_synthesis/simple_3.24/Report.sso").read_text()
    assert only(text.replace("SR_BH_steep 0.613717", "SR_BH_steep 0.9")).model_curve is None
