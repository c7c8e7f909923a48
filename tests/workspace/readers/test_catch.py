"""The catch: its unit, its landings and discards, and what its mean F means."""

import re

import numpy as np
import pytest

from engine.assessment.discards import mean_weight
from engine.projection.linkage import link
from tests.workspace.readers.files import ASAP, lowestoft, only, read, report, zipped
from tests.workspace.readers.r_files import flstock, rds
from workspace.readers import read_paths

SMALL = "formats/stock_synthesis/simple_small_3.30.25/Report.sso"


def parts(at_age):
    return [at_age.landed_fraction, at_age.landings_weight, at_age.discards_weight]


def first_cell(at_age):
    return [each[0, 0] for each in (*parts(at_age), at_age.catch_weight)]


@pytest.mark.parametrize(
    "file",
    [
        "formats/flstock/ple4.RData",
        "formats/sam/nscod_fit.expected.Rdata",
        "advice/sol.27.4_2023_at_age.csv",
    ],
)
def test_landings_and_discards_add_up_to_the_files_catch(data, file):
    at_age = read_paths([data / file]).stocks[0].at_age
    assert at_age.landed_fraction[-2, 0] < 0.5
    np.testing.assert_allclose(
        mean_weight(*parts(at_age))[-6:-1], at_age.catch_weight[-6:-1], rtol=0.02
    )


@pytest.mark.parametrize("sexes", [1, 2])
def test_an_flstock_keeps_landings_and_discards(sexes):
    slots = {"landings_n": 6, "discards_n": 4, "landings_wt": 3, "discards_wt": 0.5, "stock_n": 50}
    stock = only(
        rds(flstock(**{key: each * np.ones((sexes, 1, 1, 1)) for key, each in slots.items()}))
    )
    assert first_cell(stock.at_age) == pytest.approx([0.6, 3, 0.5, 2])


@pytest.mark.parametrize(
    ("added", "expected"),
    [
        ({"canum": (2, 6), "disnum": (22, 4), "wedis": (23, 0.5)}, [0.6, 1, 0.5, 0.8]),
        ({"cn": (2, 10), "lf": (2, 0.6), "lw": (3, 1.2), "dw": (3, 0.7)}, [0.6, 1.2, 0.7, 1]),
    ],
    ids=["as FLR writes them", "as SAM takes them"],
)
def test_a_lowestoft_set_keeps_landings_and_discards(added, expected):
    files = {name: text for name, text in lowestoft().items() if name != "index.txt"}
    for name, (code, value) in added.items():
        files[f"{name}.txt"] = f"Simulated\n1 {code}\n2000 2002\n1 2\n3\n{value}\n"
    at_age = only(zipped(files), "set.zip").at_age
    assert [*first_cell(at_age), at_age.catch_numbers[0, 0]] == pytest.approx([*expected, 10])


def matrix(*by_age):
    return f"structure(c({', '.join(str(each) for each in by_age for _ in range(3))}), dim = 3:2)"


def test_asaps_dead_discards_are_part_of_the_catch():
    fleets = f"FAA.directed.fleet1 = {matrix(0.06, 0.2)}, FAA.discarded.fleet1 = {matrix(0.04, 0)}"
    added = f"fleet.FAA = list({fleets}), WAA.mats = list(WAA.discard.all = {matrix(0.5, 0)}, "
    at_age = only(ASAP.replace("WAA.mats = list(", added)).at_age
    assert first_cell(at_age) == pytest.approx([0.6, 1, 0.5, 0.8])


def test_a_reports_dead_discards_are_part_of_the_catch(data):
    text = (data / SMALL).read_text()
    rows = re.findall(r"(?m)^(.* XX XX +)dead( .* (?:TIME|FORE) )(.*)$", text)
    added = "".join(
        f"{fleet}{kind}{when}{' '.join(str(share * float(each)) for each in caught.split())}\n"
        for fleet, when, caught in rows
        for kind, share in (("dead", 1), ("sel", 1.25), ("ret", 0.75), ("disc", 0.5))
    )
    text = re.sub(r"(?m)^DISCARD_AT_AGE.*\n.*\n", lambda match: match[0] + added, text)
    assert only(text).at_age.landed_fraction[:, 1:] == pytest.approx(0.75)


def test_catch_stays_in_tonnes_where_ssb_is_in_eggs(data):
    (stock,) = read_paths([data / "formats/cases/ss_eggs"]).stocks
    assert (stock.ssb_unit, stock.unit_of_catch) == ("spawning output", "tonnes")
    at_age = link(stock.replace(ssb=stock.ssb * 1000)).at_age
    reported = np.dot([8091.3, 3416.53, 1320.69, 3553.72], [0.02, 0.2, 0.3, 0.4])
    assert at_age.catch_numbers[-1] @ at_age.catch_weight[-1] == pytest.approx(reported)


def with_basis(data, line):
    return read(re.sub(r"(?m)^F_std_report_basis.*", line, (data / SMALL).read_text()))


@pytest.mark.parametrize("label", ["F_std_report_basis", "F_report_basis", "F_std_basis"])
def test_fbar_ages_and_fmsy_are_read_under_each_label(data, label):
    (stock,) = with_basis(data, f"{label}: _abs_F;_with_F=Z-M;_for_ages_unweighted_3_7").stocks
    assert (stock.at_age.fbar_ages, stock.reference_points["fmsy"]) == ((3, 7), 0.197529)


def test_an_fmsy_weighted_by_numbers_becomes_a_plain_mean(data):
    (stock,) = with_basis(data, "F_std_report_basis: _abs_F;_with_F=Z-M;_for_ages_3_7").stocks
    f, m = (each[len(stock.years) - 1] for each in (stock.at_age.f, stock.at_age.m))
    f = f * stock.reference_points["fmsy"] / f[3:8].mean()
    numbers = np.exp(-np.cumsum(f + m))[2:7]
    assert np.average(f[3:8], weights=numbers) == pytest.approx(0.197529)
    assert stock.reference_points["fmsy"] > 0.21


def test_an_fmsy_that_is_no_mean_over_ages_is_left_out_with_a_note():
    reading = read(report().replace("Recr_Virgin", "annF_MSY 0.3 0.01\nRecr_Virgin"))
    assert "fmsy" not in reading.stocks[0].reference_points
    assert any("its FMSY is left out" in note for note in reading.notes)


@pytest.mark.parametrize(("option", "by", "body"), [(2, "numbers", 1), (3, "biomass", 4)])
def test_asaps_weighted_f_is_put_on_the_plain_scale(option, by, body):
    # At a plain mean of 0.3, F is 0.2 and 0.4.
    reported = np.average([0.2, 0.4], weights=[1, body * np.exp(-0.4) / (1 - np.exp(-0.6))])
    text = ASAP.replace("isfecund", f"Freport.wtopt = {option}, isfecund").replace(
        "WAA.mats = list(",
        f"Fref = list(F40 = {reported}, Fcurrent = 0.119), WAA.mats = list(WAA.jan1 = "
        f"{matrix(1, 4)},",
    )
    said = only(text).description
    assert f"weighted by {by}" in said
    assert f"F in 2002: 0.119 there is 0.150 here. F40%: {reported:.3f} there is 0.300 here" in said
