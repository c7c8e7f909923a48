"""Seasonal models as one annual population."""

import gzip

import numpy as np
import pytest

import yearclass
from tests.workspace.readers.files import only, read
from workspace.readers import read_paths
from workspace.readers.stock_synthesis.sections import SynthesisReport

YEARS, AGES = np.arange(1990, 2002), np.arange(5)
RECRUITS = 1000 + 400 * np.sin(YEARS)
M = 0.15
F = np.outer([0.5, 0.1], [0.1, 0.5, 1, 1, 1])
WEIGHT = np.outer([1, 1.3], 1 + AGES)
FECUNDITY = np.array([0, 0, 1.5, 4, 5])


def simulated_report(spawning, timing, settles, age, delay=0):
    """A report of two half-years, and its true yield. Recruits settle in season `settles`."""

    def row(*words):
        return " ".join(f"{word:.6g}" if isinstance(word, float) else str(word) for word in words)

    ages, numbers = row(*AGES), 600.0 / (1 + AGES) * (age < AGES)
    series, counted, caught, yields = [], [], [], np.zeros(len(YEARS))
    for index, year in enumerate(YEARS):
        for season in (1, 2):
            f, recruits = F[season - 1], RECRUITS[index - age - delay] * (season == settles)
            numbers[age] += recruits
            ssb = numbers * np.exp(-timing * (f + M)) @ FECUNDITY if season == spawning else "_"
            series.append(row(1, year, "TIME", season, ssb, recruits))
            for when, part in (("B", 0), ("M", 0.5)):
                counted.append(row(1, 1, 1, year, season, when, *numbers * np.exp(-part * (f + M))))
            catch = numbers * f / (f + M) * (1 - np.exp(-f - M))
            caught.append(row(1, 1, 1, year, season, *catch))
            yields[index] += catch @ WEIGHT[season - 1]
            numbers = numbers * np.exp(-f - M)
        numbers = np.array([0, *numbers[:-2], numbers[-2:].sum()])
    lines = [
        *("#V3.30.22", "StartTime: Mon", f"Spawn_timing_in_season: {timing}"),
        *("DERIVED_QUANTITIES", "RECRUITMENT_DIST", "Settle# Settle_Month Age", f"1 1 {age}"),
        *("TIME_SERIES", "Area Yr Era Seas SpawnBio Recruit_0", *series),
        *("SPAWN_RECRUIT", "Yr pred_recr dev", *map(row, YEARS, RECRUITS, [0.1] * len(YEARS))),
        *("NUMBERS_AT_AGE", f"Area Sex Morph Yr Seas Beg/Mid {ages}", *counted),
        *("CATCH_AT_AGE", f"Area Fleet Morph Yr Seas {ages}", *caught),
        *("MEAN_BODY_WT(Begin)", f"Morph Yr Seas {ages}"),
        *(row(1, 1990, season, *WEIGHT[season - 1]) for season in (1, 2)),
        *("AGE_SELEX", f"Factor Fleet Yr Seas Morph Label {ages}"),
        row("Fecund NA 1990", spawning, "1 label", *FECUNDITY),
        *(row("bodywt 1 1990", season, "1 label", *WEIGHT[season - 1]) for season in (1, 2)),
    ]
    return "\n".join([*lines, "BIOLOGY", ""]), yields


def survivors(at_age):
    left = at_age.numbers * np.exp(-at_age.f - at_age.m)
    return np.column_stack([left[:, :-2], left[:, -2:].sum(axis=1)])


def yields(at_age):
    z = np.maximum(at_age.f + at_age.m, 1e-12)
    return (at_age.numbers * at_age.f / z * (1 - np.exp(-z)) * at_age.catch_weight).sum(axis=1)


@pytest.mark.parametrize(
    ("spawning", "timing", "settles", "age"),
    [(1, 0, 1, 0), (1, 0.5, 2, 0), (2, 0.25, 2, 0), (2, 0.5, 1, 1), (1, 0, 2, 1)],
)
def test_the_annual_population_has_the_seasonal_ssb_survivors_and_yield(
    spawning, timing, settles, age
):
    text, caught = simulated_report(spawning, timing, settles, age)
    stock = only(text)
    at_age = stock.at_age
    assert at_age.ages[0] == age
    np.testing.assert_allclose(at_age.numbers[:, 0], np.roll(RECRUITS, age), rtol=1e-4)
    np.testing.assert_allclose(at_age.ssb(), stock.ssb, rtol=1e-4)
    np.testing.assert_allclose(survivors(at_age)[:-1], at_age.numbers[1:, 1:], rtol=1e-4)
    np.testing.assert_allclose(yields(at_age), caught, rtol=1e-4)
    np.testing.assert_allclose(at_age.m[:, 1:], 2 * M, rtol=1e-3)
    np.testing.assert_allclose(at_age.m[:, 0], (3 - settles) * M, rtol=1e-3)


def test_recruits_that_settle_at_age_one_are_projected_a_year_after_their_spawning(tmp_path):
    (tmp_path / "Report.sso").write_text(simulated_report(2, 0.5, 1, 1)[0])
    table = yearclass.project(tmp_path / "Report.sso", "mean", years=2).query(
        "quantity == 'recruitment'"
    )
    np.testing.assert_allclose(table[["q05", "q95"]].iloc[0], RECRUITS[-1], rtol=1e-4)
    assert table.q05.iloc[1] < 0.8 * table.q95.iloc[1]


def test_tables_by_age_that_contradict_the_recruitment_are_left_out():
    text = simulated_report(1, 0.5, 2, 0)[0]
    reading = read(text.replace(f"\n1995 {RECRUITS[5]:.6g}", "\n1995 500"))
    assert reading.stocks[0].at_age is None
    assert any("do not reproduce the reported recruitment" in note for note in reading.notes)


def test_tables_by_age_that_miss_the_ssb_are_kept_and_the_miss_is_stated():
    text = simulated_report(1, 0, 2, 0)[0]
    reading = read(text.replace("label 0 0 1.5 4 5", "label 0 0 1.65 4.4 5.5"))
    stock = reading.stocks[0]
    np.testing.assert_allclose(stock.at_age.ssb(), 1.1 * stock.ssb, rtol=1e-4)
    assert any("10.0% above in 2001" in note for note in reading.notes)


@pytest.mark.parametrize(
    ("old", "new"),
    [("label 0 0 1.5", "label 0.4 0 1.5"), ("in_season: 0.5", "in_season: 0.25")],
    ids=["age 0 has a fecundity that is not counted", "the timing is applied to a year's rate"],
)
def test_spawners_are_counted_as_the_model_counted_them(old, new):
    text = simulated_report(1, 0.5, 1, 0)[0]
    assert old in text
    stock = only(text.replace(old, new))
    np.testing.assert_allclose(stock.at_age.ssb(), stock.ssb, rtol=1e-4)


def test_recruits_that_settle_next_year_at_age_zero_are_aged_from_their_spawning():
    text, caught = simulated_report(2, 0.5, 1, 0, delay=1)
    stock = only(text.replace("DERIVED_Q", "F_report_basis: _for_ages_unweighted_2_3\nDERIVED_Q"))
    at_age = stock.at_age
    assert (stock.lag, at_age.ages[-1], at_age.fbar_ages) == (0, 5, (3, 4))
    np.testing.assert_allclose(at_age.numbers[:, 0], RECRUITS, rtol=1e-4)
    np.testing.assert_allclose(at_age.ssb(), stock.ssb, rtol=1e-4)
    np.testing.assert_allclose(survivors(at_age)[:-1], at_age.numbers[1:, 1:], rtol=1e-4)
    np.testing.assert_allclose(yields(at_age), caught, rtol=1e-4)


@pytest.mark.parametrize("model", ["ss3_3.30.16_cod", "ss3_3.30.16_mako", "ss3_anchovy"])
def test_real_reports_give_their_own_ssb_from_the_pooled_ages(data, model):
    stock = read_paths([data / "formats/field" / model]).stocks[0]
    np.testing.assert_allclose(stock.at_age.ssb()[: len(stock.years)], stock.ssb, rtol=1e-4)


@pytest.mark.parametrize(
    "model", ["simple_3.24", "simple_small_3.30.25", "two_areas_two_seasons_3.30.22"]
)
def test_real_reports_give_their_natural_mortality_and_carry_each_cohort_on(data, model):
    at_age = read_paths([data / "formats/stock_synthesis" / model]).stocks[0].at_age
    np.testing.assert_allclose(at_age.m, 0.1, rtol=1e-3)
    past = ~at_age.future
    np.testing.assert_allclose(
        survivors(at_age)[past][:-1], at_age.numbers[past][1:, 1:], rtol=1e-4
    )


def test_the_yield_of_a_real_seasonal_model_is_the_one_that_it_reports(data):
    path = data / "formats/stock_synthesis/two_areas_two_seasons_3.30.22/Report.sso.gz"
    series = SynthesisReport(gzip.decompress(path.read_bytes()).decode()).section(
        "TIME_SERIES", "Era"
    )
    series = series.where("Era", "TIME")
    dead = sum(np.array(series.numbers(key)) for key in series.headings if "dead(b)" in key)
    reported = np.bincount(np.array(series.numbers("Yr"), dtype=int) - 1971, dead)
    np.testing.assert_allclose(yields(read_paths([path]).stocks[0].at_age), reported, 1e-3, 0.1)


def test_an_flstock_that_stops_within_its_last_year_is_projected_from_that_year(data):
    path = data / "formats/flstock/FLR_Area-3r.Rdata"
    reading = read_paths([path])
    at_age = reading.stocks[0].at_age
    assert "Area-3r: harvest is negative in 2021: taken as missing." in reading.notes
    assert np.isnan([*at_age.f[-1], *at_age.m[-1], at_age.numbers[-1, 0]]).all()
    np.testing.assert_allclose(survivors(at_age)[:-1], at_age.numbers[1:, 1:], rtol=1e-4)
    first = yearclass.project(path, "mean", years=2).query("quantity == 'ssb'").iloc[0]
    assert (first.year, first.q50) == (2021, pytest.approx(reading.stocks[0].ssb[-1]))
