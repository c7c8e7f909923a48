"""Working groups' own catch options, from files that a user could write."""

import numpy as np
import pandas as pd
import pytest

import yearclass
from engine.numbers import ices
from tests.front_doors import command

# Each case's rows, the largest relative error of catch and SSB, and any convention of its own.
# The inputs have ten digits. Blue whiting's are as printed, and Irish Sea results are whole tonnes.
CASES = {
    "tur.27.4_2018": (13, 1e-9, {}),
    "her.27.irls_2017": (15, 1e-9, {}),
    "her.27.6a7bc_2018": (11, 1e-9, {}),
    "sol.27.4_2023": (15, 2e-7, {"discard_ages": "1-3"}),
    "her.27.nirs_2023": (10, 6e-5, {"next_f": "repeat_f"}),
    "whb.27.1-91214_2024": (40, 5e-4, {}),
    "whb.27.1-91214_2025": (39, 5e-4, {}),
}


def published(data, case):
    """The group's rows, and the keywords that ask for them."""
    rows = pd.read_csv(data / "advice" / "forecast_options.csv").query("case == @case")
    given = pd.read_csv(data / "advice" / "forecast_settings.csv", index_col="case").loc[case]
    keywords = {
        "fbar_ages": f"{given.fbar_min}-{given.fbar_max}",
        "options": [f"{row.target}:{row.target_value}" for row in rows.itertuples()],
        "draws": 20,
    }
    if np.isfinite(given.intermediate_value):
        keywords["intermediate"] = f"{given.intermediate_target}:{given.intermediate_value}"
    return rows.reset_index(), keywords


def inputs(data, case):
    table = pd.read_csv(data / "advice" / "forecast_inputs.csv")
    return table[table["case"] == case].dropna(axis=1, how="all")


def assert_reproduced(found, rows, error, names=("catch", "ssb", "ssb_next")):
    for name in names:
        # The groups reach zero by a tiny F, which catches up to 5 t. One gave no F for two rows.
        unknown = (rows["target"] == "ssb") & (name == "ssb_next")
        zero = (rows["catch"] <= 5) & (not name.startswith("ssb"))
        assert (found[name][zero] < 1e-3).all()
        compared = ~(unknown | zero)
        np.testing.assert_allclose(found[name][compared], rows[name][compared], error, err_msg=name)


@pytest.mark.parametrize("case", CASES)
def test_every_published_row_is_reproduced(data, case):
    count, error, own = CASES[case]
    rows, keywords = published(data, case)
    table = inputs(data, case)
    recruits = table.query("age == 1")["numbers"].iloc[-1]
    found = yearclass.advice(table, "fixed", recruitment_values=recruits, **keywords, **own)
    assert len(found) == count
    assert_reproduced(found, rows, error)
    if case.startswith("sol"):
        parts = ("landings", "discards", "f", "f_landings", "f_discards")
        assert_reproduced(found, rows, error, parts)
        assert found["note"].str.startswith("Zero catch").sum() == 2


def test_celtic_sea_herring_comes_from_its_lowestoft_files_in_one_command(data):
    rows, keywords = published(data, "her.27.irls_2017")
    folder = data / "formats" / "lowestoft" / "celtic_sea_herring"
    found = command(
        "advice", folder, methods="fixed", recruitment_values=496445, tac=14467, **keywords
    )
    assert_reproduced(found, rows, 1e-9)
    by_option = found.set_index("option")
    assert by_option.loc["f:0.26", "catch"] == pytest.approx(7547.28, abs=0.005)
    assert by_option.loc["catch:12296.95", "tac_change"] == pytest.approx(-15)


def test_sole_comes_from_its_history_with_the_groups_retrospective_correction(data):
    rows, keywords = published(data, "sol.27.4_2023")
    keywords["options"][0] = "msy"
    found = yearclass.advice(
        data / "advice" / "sol.27.4_2023_at_age.csv",
        "geomean",
        drop_last=5,
        mohns_rho=0.5556432,
        selectivity_years=5,
        discard_ages="1-3",
        fmsy=0.2072072,
        blim=30828.22,
        btrigger=42838.21,
        **keywords,
    )
    assert_reproduced(found, rows, 1e-5, ("catch", "landings", "discards", "ssb", "ssb_next", "f"))


def test_a_file_of_inputs_needs_no_method(data):
    case = "whb.27.1-91214_2025"
    rows, keywords = published(data, case)
    file = data / "advice" / "forecast_inputs.csv"
    found = command("advice", file, stock=case, last_advice=1447054, **keywords)
    assert_reproduced(found, rows, CASES[case][1])
    np.testing.assert_allclose(found["advice_change"], rows["advice_change"], atol=0.6)


def test_changes_are_rounded_as_ices_rounds_them(data):
    rows, _ = published(data, "whb.27.1-91214_2025")
    for name, before in (("catch_change", 1751013.013), ("advice_change", 1447054)):
        rounded = [ices(100 * (catch / before - 1)) for catch in rows["catch"]]
        assert [float(each.replace("−", "-")) for each in rounded] == rows[name].tolist()


def test_assumed_year_classes_make_the_shares_that_the_groups_forecasts_have(data):
    settings = pd.read_csv(data / "advice" / "forecast_settings.csv", index_col="case")
    shares = {}
    for case, fmsy in settings["fmsy"].items():
        keywords = published(data, case)[1] | {"options": f"f:{fmsy}"}
        tables = yearclass.advice_tables(
            inputs(data, case), tables=["options", "year_classes"], **keywords
        )
        row, classes = tables["options"].iloc[0], tables["year_classes"]
        assumed = classes["source"] == "assumed"
        by_year = classes[assumed].groupby("year")[["catch_share", "ssb_share"]].sum()
        assert by_year["catch_share"][row["year"]] == pytest.approx(row["catch_assumed"])
        # The Irish Sea group replaced its last estimate too, which a file of inputs cannot show.
        replaced = classes.query("stock == 'her.27.nirs_2023' and year_class == 2021")
        more = replaced.loc[replaced["year"] == row["year"], "catch_share"].sum()
        shares[case] = row["catch_assumed"] + more, row["ssb_next_assumed"]
    percents = (100 * np.array(list(shares.values()))).round()
    assert (percents.min(axis=0).tolist(), percents.max(axis=0).tolist()) == ([2, 11], [54, 81])


@pytest.mark.parametrize(
    "rewritten",
    [
        lambda table: table[table["year"] == 2017],
        lambda table: table.assign(numbers=table["numbers"].where(table["age"] > 1)),
        lambda table: table.assign(f_pattern=table["f_pattern"] / table["f_pattern"].max()),
    ],
    ids=["one year", "no recruits", "selectivity"],
)
def test_inputs_may_be_written_in_other_ways(data, rewritten):
    rows, keywords = published(data, "her.27.irls_2017")
    table = rewritten(inputs(data, "her.27.irls_2017"))
    found = yearclass.advice(table, "fixed", recruitment_values=496445, **keywords)
    assert_reproduced(found, rows, 1e-9, ("catch", "ssb"))
