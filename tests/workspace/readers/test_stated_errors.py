"""What each format states of its errors reaches the stock."""

import numpy as np
import pandas as pd
import pytest

from engine.errors import InputError
from tests.workspace.readers.files import ASAP, only, read, report, sag_rows, zipped
from tests.workspace.readers.r_files import flstock, rds
from workspace.readers import File, read_files, read_paths
from workspace.readers.ices import read_sag_rows

SMALL = "formats/stock_synthesis/simple_small_3.30.25/Report.sso"
STD = """ index   name   value      std.dev
     1   log_q  -1.2000e+000 1.0e-001
""" + "".join(
    f"   2   {name}  {value:.4e} {value / 10:.4e}\n"
    for name, values in (("SSB", (100, 120, 140)), ("recruits", (100, 200, 300)))
    for value in values
)


def posteriors(scale=1, draws=3000):
    years = np.arange(1990, 2003)
    heading = " ".join(["Iter Objective_function SSB_Virgin", *(f"SSB_{year}" for year in years)])
    factors = scale * np.linspace(0.8, 1.2, draws)
    rows = [" ".join(map(str, [n, 1, 9999, *(2 * years * each)])) for n, each in enumerate(factors)]
    return "\n".join([heading, *rows, heading, "3001 1 9999 39"])


def together(**files):
    return read_files([File(name.replace("_", "."), text.encode()) for name, text in files.items()])


def test_a_reports_forecast_keeps_its_standard_errors(data):
    (stock,) = read_paths([data / SMALL]).stocks
    errors, ahead = stock.stated_errors, stock.stated_errors.forecast
    assert (stock.uncertainty["ssb_sd"][-1], errors.year, ahead.years[2]) == (1814.99, 2023, 2025)
    assert (ahead.ssb[2], ahead.ssb_sd[2], ahead.recruitment_sd[0]) == (12521.9, 2055.51, 3556.3)
    assert ahead.catch[:3].tolist() == [776.524, 1007.02, 1233.54]


@pytest.mark.parametrize("given", ["both", "the report", "the folder", "a zip"])
def test_posterior_draws_beside_a_report_are_thinned_and_kept(given, tmp_path):
    run = {"Report.sso": report(), "derived_posteriors.sso": posteriors(), "starter.ss": "1"}
    for name, text in run.items():
        (tmp_path / name).write_text(text)
    both = [tmp_path / "derived_posteriors.sso", tmp_path / "Report.sso"]
    paths = {"both": both, "the report": both[1:], "the folder": [tmp_path]}
    reading = read_paths(paths[given]) if given in paths else read(zipped(run), "run.zip")
    errors = reading.stocks[0].stated_errors
    assert (errors.year, len(errors.ssb), errors.forecast.ssb_sd[0]) == (2000, 1000, 10)
    assert np.quantile(errors.ssb, [0, 0.5, 1]) == pytest.approx([3200, 4000, 4800], rel=1e-3)


def test_draws_of_another_run_are_left_out_with_a_note():
    reading = together(Report_sso=report(), draws_sso=posteriors(scale=2, draws=5))
    assert reading.stocks[0].stated_errors.ssb is None
    assert any("draws.sso is left out: its draws are far" in note for note in reading.notes)


@pytest.mark.parametrize("file", ["sam/nscod_fit.expected.Rdata", "field/sam_blue_whiting.RData"])
def test_sams_covariance_gives_the_errors_that_it_reports(data, file):
    (stock,) = read_paths([data / "formats" / file]).stocks
    at_age, errors, spread = stock.at_age, stock.stated_errors, stock.uncertainty
    assert errors.year == stock.years[-1]
    share = (at_age.numbers * at_age.stock_weight * at_age.maturity)[-1] / stock.ssb[-1]
    variances = {
        "recruitment": errors.log_covariance[0, 0],
        "ssb": share @ errors.log_covariance @ share,
    }
    for key, variance in variances.items():
        reported = np.log(spread[f"{key}_high"] / spread[f"{key}_low"])[-1] / 4
        assert np.sqrt(variance) == pytest.approx(reported, rel=1e-3)


def test_each_asap_run_takes_the_standard_errors_of_its_own_name():
    reading = together(a_rdat=ASAP, b_rdat=ASAP, B_STD=STD)
    assert not reading.stocks[0].uncertainty
    assert reading.stocks[1].uncertainty["ssb_sd"].tolist() == [10, 12, 14]
    assert reading.stocks[1].uncertainty["recruitment_sd"].tolist() == [10, 20, 30]


@pytest.mark.parametrize(("oldest", "year"), [(70, 2002), (269, 2003)])
def test_asaps_draws_are_dated_by_the_numbers_that_they_match(oldest, year, tmp_path):
    (tmp_path / "run.rdat").write_text(ASAP)
    (tmp_path / "RUN.BSN").write_text(f" 9 {oldest - 5}\r\n 8 {oldest + 5}\r\n")
    errors = read_paths([tmp_path / "run.rdat"]).stocks[0].stated_errors
    assert (errors.year, errors.numbers.tolist()) == (year, [[9, oldest - 5], [8, oldest + 5]])


@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [
        ("a_std", STD.replace("1.4000e+02", "1.5000e+02"), "its values of SSB are not"),
        ("a_bsn", "1 2 3\n1 2 3", "it has 3 ages"),
        ("a_bsn", "1 2\n1 2", "its draws are far"),
        ("a_bsn", "1 70\n1 x", "'x' is not a number"),
    ],
)
def test_errors_that_do_not_fit_the_run_are_left_out(name, text, reason):
    reading = together(a_rdat=ASAP, **{name: text})
    assert (reading.stocks[0].stated_errors, reading.stocks[0].uncertainty) == (None, {})
    assert any(reason in note for note in reading.notes)


@pytest.mark.parametrize("sexes", [1, 2])
def test_iterations_give_medians_replicates_and_bounds_without_those_that_failed(sexes):
    numbers = np.ones((sexes, 1, 1, 1)) * [*range(80, 121), np.nan] / sexes
    stock = only(rds(flstock(stock_n=numbers)))
    assert (stock.recruitment[-1], stock.ssb[-1]) == (100, 300)
    assert stock.at_age.numbers == pytest.approx(100)
    assert [stock.uncertainty[f"ssb_{side}"][0] for side in ("low", "high")] == [243, 357]
    errors = stock.stated_errors
    assert (errors.year, errors.numbers[:, 2].tolist()) == (2005, list(range(80, 121)))


@pytest.mark.parametrize(
    "heading", ["Low_StockSize", "low_SSB", "LowStockSize", "StockSize_low", "ssb_low"]
)
def test_ices_bounds_are_found_under_each_name(heading):
    (stock,) = read_sag_rows(sag_rows(**{heading: "400", "High_Recruitment": 9000})).stocks
    assert {key: row[0] for key, row in stock.uncertainty.items()} == {
        "ssb_low": 400,
        "recruitment_high": 9000,
    }


@pytest.mark.parametrize(
    ("definition", "z"),
    [("90%", 1.645), ("5-95%", 1.645), ("2.5% and 97.5%", 1.96), ("2*sd", 1.96)],
)
def test_ices_bounds_are_kept_at_95_percent(definition, z):
    rows = sag_rows(
        StockSize=100, High_StockSize=100 * np.exp(z), ConfidenceIntervalDefinition=definition
    )
    high = read_sag_rows(rows).stocks[0].uncertainty["ssb_high"]
    assert high == pytest.approx(100 * np.exp(1.96), rel=1e-3)


def test_an_ices_download_has_all_four_bounds(data):
    path = data / "formats/ices_sag/cod.27.7e-k-adviceXplorer_SAG_data.csv"
    last = {key: row[-1] for key, row in read_paths([path]).stocks[0].uncertainty.items()}
    assert last == {
        "recruitment_low": 101,
        "recruitment_high": 3271,
        "ssb_low": 132,
        "ssb_high": 327,
    }


def test_a_table_of_bounds_goes_to_the_assessment_that_it_names():
    rows = pd.DataFrame(
        {"stock": "cod", "assessment_year": [2020, 2020, 2021], "year": [2019, 2018, 2019]}
    )
    series = rows.assign(recruitment=5, ssb=9).to_csv(index=False)
    bounds = rows.assign(recruitment_low=1, ssb_low=[6, 7, 8], catch=3).to_csv(index=False)
    (stock,) = together(bounds_csv=bounds, series_csv=series).stocks
    assert [each.uncertainty["ssb_low"].tolist() for each in (*stock.vintages, stock)] == [
        [7, 6],
        [8],
    ]
    misnamed = together(bounds_csv=bounds.replace("cod", "ling"), series_csv=series)
    assert "match no stock" in misnamed.notes[-1]
    with pytest.raises(InputError, match="only bounds or errors"):
        read(bounds)
