"""Estimates end with the catch data, and inputs for later years change nothing before them."""

import numpy as np
import pandas as pd
import pytest

from engine.projection.preparation import prepare
from engine.projection.settings import ProjectionSettings
from tests.age_structured import example, projector
from tests.workspace.readers.files import ASAP, lowestoft, only, read, zipped
from tests.workspace.readers.r_files import flstock, rds
from workspace.readers import read_paths

COLUMNS = ("numbers", "f", "m", "stock_weight", "catch_weight", "maturity")


def by_year(*values):
    return np.reshape(values, (1, -1, 1, 1, 1, 1))


@pytest.mark.parametrize(
    ("file", "first", "assumed"),
    [
        ("sam/nscod_fit.expected.Rdata", 2015, ()),
        ("cases/sam_extra_year.RData", 2016, (2016,)),
        ("field/sam_blue_whiting.RData", 2026, (2026,)),
    ],
)
def test_sams_year_without_catches_is_the_first_to_project(data, file, first, assumed):
    (stock,) = read_paths([data / "formats" / file]).stocks
    assert (prepare(stock, ProjectionSettings()).first_year, stock.assumed_years) == (
        first,
        assumed,
    )


@pytest.mark.parametrize(
    ("catch", "f", "kept"),
    [(np.nan, 0.3, False), (0, 0.3, False), (np.nan, 0, False), (0, 0, True)],
)
def test_an_f_without_a_catch_is_no_estimate_but_a_closure_is(catch, f, kept):
    slots = {"catch_n": by_year(9, 9, catch), "f": by_year(0.3, 0.3, f)}
    reading = read(rds(flstock(range(2000, 2003), **slots)))
    assert np.isnan(reading.stocks[0].at_age.f[:, 0]).tolist() == [False, False, not kept]
    assert ("closed fishery" if kept else "2002 has no catch data") in reading.notes[-1]


def test_asaps_last_year_needs_a_catch_too():
    stock = only(
        ASAP.replace("SSB = c", "catch.obs = structure(c(5, 5, 0), dim = c(1, 3)), SSB = c")
    )
    assert np.isnan(stock.at_age.f[:, 0]).tolist() == [False, False, True]


@pytest.mark.parametrize("sexes", [1, 2])
def test_an_flstock_extended_for_a_forecast_keeps_its_inputs(sexes):
    numbers = by_year(100, 100, np.nan) * np.ones((sexes, 1, 1, 1))
    slots = {"stock_n": numbers, "stock_wt": by_year(2, 2, 5), "f": by_year(0.3, 0.3, 0.7)}
    stock = only(rds(flstock(range(2000, 2003), **slots)))
    at_age = stock.at_age
    assert (stock.years[-1], at_age.future.tolist()) == (2001, [False, False, True])
    ahead = [
        getattr(at_age, key)[-1, 1] for key in ("f", "selectivity", "stock_weight", "m", "maturity")
    ]
    assert ahead == pytest.approx([np.nan, 0.7, 5, 0.2, 0.5], nan_ok=True)


def test_lowestoft_weights_may_run_on_past_the_numbers():
    west = "Simulated\n1 4\n2000 2003\n1 2\n1\n1 2\n1 2\n1 2\n3 4\n"
    stock = only(zipped(lowestoft() | {"west.txt": west}), "set.zip")
    assert (stock.years[-1], stock.assumed_years) == (2002, ())
    assert stock.at_age.stock_weight[stock.at_age.future].tolist() == [[3, 4]]


def test_rows_for_future_years_move_neither_the_start_nor_the_means():
    at_age = example().at_age
    index = pd.MultiIndex.from_product([at_age.years, at_age.ages], names=["year", "age"])
    past = pd.DataFrame({key: getattr(at_age, key).ravel() for key in COLUMNS}, index).reset_index()
    ahead = past[past.year > at_age.years[-3]].assign(numbers=np.nan, f=np.nan, f_pattern=1)
    ahead = ahead.assign(year=ahead.year + 2, stock_weight=9, catch_weight=9, m=0.9, maturity=1)
    plain, extended = (only(each.to_csv(index=False)) for each in (past, pd.concat([past, ahead])))
    assert extended.at_age.future.sum() == 2
    assert extended.replace(at_age=None) == plain.replace(at_age=None)
    given = projector(extended).planned.paths
    older = (at_age.numbers[-1] * np.exp(-at_age.f[-1] - at_age.m[-1])).sum()
    assert given["ssb"][0] == pytest.approx(9 * (older + given["recruitment"][0]))
    means = {"biology_years": "2023-2025"}
    first, second = (projector(each, **means).project().paths for each in (plain, extended))
    for quantity in first:
        np.testing.assert_array_equal(first[quantity], second[quantity])


def test_a_reports_forecast_years_give_its_next_ssb(data):
    path = data / "formats/stock_synthesis/simple_small_3.30.25/Report.sso"
    (stock,) = read_paths([path]).stocks
    at_age, row = stock.at_age, len(stock.years)
    assert at_age.years[at_age.future].tolist() == list(range(2023, 2033))
    left = (at_age.numbers * np.exp(-at_age.f - at_age.m))[row - 1]
    numbers = np.array([0, *left[:-2], left[-2:].sum()])
    assert numbers @ (at_age.stock_weight * at_age.maturity)[row] == pytest.approx(
        9827.27, rel=1e-4
    )
    assert at_age.selectivity[row].max() > 0


def test_celtic_sea_herring_gives_its_working_groups_inputs(data):
    (stock,) = read_paths([data / "formats/lowestoft/celtic_sea_herring/index.txt"]).stocks
    inputs = pd.read_csv(data / "advice/forecast_inputs.csv")
    theirs, at_age = inputs.query("case == 'her.27.irls_2017' and year == 2017"), stock.at_age
    assert (at_age.years[-1], at_age.landed_fraction) == (2016, None)
    for key in (*COLUMNS[1:], "f_before_spawning", "m_before_spawning"):
        ours = getattr(at_age, key)[-3:].mean(axis=0)
        np.testing.assert_allclose(ours, theirs["f_pattern" if key == "f" else key], rtol=1e-9)
    left = (at_age.numbers * np.exp(-at_age.f - at_age.m))[-1]
    np.testing.assert_allclose([*left[:-2], left[-2:].sum()], theirs.numbers[1:], rtol=1e-9)


def test_a_table_of_forecast_inputs_keeps_every_column(data):
    path = data / "advice/forecast_inputs.csv"
    theirs = (
        pd.read_csv(path)
        .query("case == 'sol.27.4_2023'")
        .rename(columns={"f_pattern": "selectivity"})
    )
    stock = next(each for each in read_paths([path]).stocks if each.name == "sol.27.4_2023")
    for key in theirs.columns[3:]:
        np.testing.assert_allclose(getattr(stock.at_age, key).ravel(), theirs[key], err_msg=key)


@pytest.mark.parametrize(
    "report",
    [
        "stock_synthesis/bothnian_herring_3.30.15",
        "field/ss3_3.30.16_cod",
        "field/ss3_3.30.16_vendace",
    ],
)
def test_a_forecast_years_weights_are_kept_only_where_they_give_the_models_ssb(data, report):
    (stock,) = read_paths([data / "formats" / report]).stocks
    assert not (stock.at_age.maturity[stock.at_age.future] == 0).all(axis=1).any()
    first = np.median(projector(stock).planned.paths["ssb"][0])
    assert first == pytest.approx(stock.stated_errors.forecast.ssb[0], rel=0.04)
