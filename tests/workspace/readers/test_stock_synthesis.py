"""The files of a Stock Synthesis run, and r4ss's copy of them."""

import io

import numpy as np
import pandas as pd
import pytest

from engine.errors import InputError
from tests.workspace.readers.files import only, read, report, zipped
from tests.workspace.readers.r_files import rds
from tests.workspace.readers.test_seasons import simulated_report
from workspace.readers import read_paths
from workspace.readers.stock_synthesis.sections import SynthesisReport

YEARS = range(1990, 2003)


def summary(last_error=0.2):
    """An ss_summary.sso of 1990-1999 and three forecast years. 1990 has no deviation."""
    lines = ["#V3.30.21.00;_safe", "hake.dat #_DataFile", "#_LIKELIHOOD", "#_PARAMETERS"]
    lines += ["Eggs/kg_inter_Fem_GP_1 1 0 Fix 0.5", "Eggs/kg_slope_wt_Fem_GP_1 0 0 Fix 0.5"]
    lines += ["SR_sigmaR 0.6 0 Fix 0.3"]
    lines += [f"Main_RecrDev_{year} 0.1 0.2 Act 0.5" for year in range(1991, 1999)]
    lines += [f"Late_RecrDev_1999 0.01 {last_error} Act 0.5", "ForeRecr_2000 0 0 Fix 0.5"]
    lines += ["#_Derived_Quantities", "SSB_Virgin 9999 1"]
    lines += [f"SSB_{year} {2 * year} 10" for year in YEARS]
    lines += [f"Recr_{year} {600 + year} 20" for year in YEARS]
    lines += ["#_F Basis= _abs_F;_with_F=Z-M;_for_ages_unweighted_2_4"]
    return "\n".join([*lines, "SSB_MSY 3000 5", "annF_MSY 0.3 0.01", "#_Biomass", ""])


def posteriors(extra=""):
    """Three draws, at 0.9, 1 and 1.2 times the values of the summary."""
    labels = [f"{kind}_{year}" for kind in ("SSB", "Recr") for year in YEARS]
    values = np.array([2 * year for year in YEARS] + [600 + year for year in YEARS])
    lines = [" ".join(["Iter Objective_function", *extra.split(), *labels, "ForeCatch_2000"])]
    for factor in (0.9, 1, 1.2):
        lines.append(
            " ".join(["1 50", *["7"] * len(extra.split()), *map(str, values * factor), "5"])
        )
    return "\n".join([*lines, ""])


def test_titles_may_begin_with_a_space():
    text = report()
    for title in ("DERIVED_QUANTITIES", "TIME_SERIES", "SPAWN_RECRUIT", "RECRUITMENT_DIST"):
        text = text.replace(f"\n{title}", f"\n {title}")
    assert only(text) == only(report())


@pytest.mark.parametrize("text", [report(), summary()], ids=["report", "summary"])
def test_a_file_that_a_spreadsheet_saved_reads_the_same(text):
    assert only(text.replace(" ", "\t").replace("\n", "\t\t\r\n")) == only(text)


def test_the_deviations_of_a_survival_based_curve_are_estimates():
    text = report().replace("dev era", "dev era raw_dev").replace("0.1 Main", "0 Main 0.1")
    assert only(text).assumed_years == (1999,)


def test_a_summary_gives_the_fitted_years_and_what_it_states():
    stock = only(summary(), "ss_summary.sso")
    assert (stock.name, stock.years[-1], stock.recruitment[0]) == ("hake", 1999, 2590)
    assert (stock.ssb[-1], stock.ssb_unit, stock.assumed_years) == (3998, "tonnes", (1990,))
    assert stock.reference_points == {"bmsy": 3000, "fmsy": 0.3}
    assert (stock.uncertainty["ssb_sd"][0], stock.stated_errors.year) == (10, 2000)


def test_a_late_deviation_that_is_only_its_prior_is_assumed():
    reading = read(summary(last_error=0.59), "ss_summary.sso")
    assert reading.stocks[0].assumed_years == (1990, 1999)
    assert any("barely inform recruitment in 1999" in note for note in reading.notes)


def test_a_summary_that_is_cut_off_is_refused():
    with pytest.raises(InputError, match="cut off"):
        read(summary().partition("Recr_1995")[0], "ss_summary.sso")


def test_a_summary_needs_no_line_end_after_its_last_value():
    text = summary().partition("\nRecr_2000")[0]
    assert only(text, "ss_summary.sso").recruitment[-1] == 2599


def test_a_run_without_a_report_is_read_from_its_summary():
    stock = only(
        zipped({"run/ss_summary.sso": summary(), "run/a.csv": "year,rec\n1990,1"}), "a.zip"
    )
    assert stock.name == "hake"


@pytest.mark.parametrize("second_run", ["", posteriors("SSB_Virgin")])
def test_posterior_draws_alone_give_medians_and_bounds(second_run):
    reading = read(posteriors() + second_run, "derived_posteriors.sso")
    stock = reading.stocks[0]
    assert (stock.years[-1], stock.recruitment[0], stock.ssb[0]) == (1999, 2590, 3980)
    assert stock.uncertainty["recruitment_low"][0] == pytest.approx(0.9 * 2590, rel=0.01)
    assert set(stock.stated_errors.ssb) == {3600, 4000, 4800}
    assert any("2 runs" in note for note in reading.notes) == bool(second_run)


@pytest.mark.parametrize(("second", "total"), [(500, 500), (300, 800)])
def test_recruitment_that_each_season_repeats_is_counted_once(second, total):
    rows = [f"1 {year} TIME 1 90 500\n1 {year} TIME 2 _ {second}" for year in YEARS]
    stock = only("\n".join(["Area Yr Era Seas SpawnBio Recruit_0", *rows]))
    assert stock.recruitment[0] == total


def test_r4ss_output_is_the_one_stock_of_its_report():
    text = simulated_report(1, 0, 2, 0)[0]
    tables = {
        "timeseries": ("TIME_SERIES", "Era"),
        "recruit": ("SPAWN_RECRUIT", "dev"),
        "natage": ("NUMBERS_AT_AGE", "Sex"),
        "catage": ("CATCH_AT_AGE", "Fleet"),
        "mean_body_wt": (r"MEAN_BODY_WT\(Begin\)", "Morph"),
        "ageselex": ("AGE_SELEX", "Label", "Fecund|bodywt"),
    }
    output = {"startyr": np.array([1990]), "endyr": np.array([2001])}
    for key, where in tables.items():
        section = SynthesisReport(text).section(*where)
        cells = "\n".join(map(" ".join, [section.headings, *section.rows]))
        frame = pd.read_csv(io.StringIO(cells), sep=" ", na_values="_")
        output[key] = frame.rename(columns={"recruit_0": "Recruit_0"})
    output["SPAWN_RECR_CURVE"] = pd.DataFrame({"SSB": [1.0, 2], "Recruitment": [3.0, 4]})
    stock = only(rds(output), "hake.rds")
    assert stock == only(text, "hake.sso")
    assert stock.at_age is not None


def test_real_r4ss_output_agrees_with_its_report(data):
    saved, written = (
        read_paths([data / "formats/field" / name]).stocks[0]
        for name in ("r4ss_mako.rda", "ss3_3.30.16_mako")
    )
    assert saved.assumed_years == written.assumed_years == tuple(range(1950, 1985))
    np.testing.assert_allclose(saved.at_age.f, written.at_age.f)
    assert saved.reference_points == written.reference_points
