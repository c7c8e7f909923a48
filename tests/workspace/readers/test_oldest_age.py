"""Plus groups that move or are absent, and weights of zero."""

import numpy as np
import pandas as pd
import pytest

from tests.workspace.readers.files import only, read

F, M = np.array([0.1, 0.2, 0.3, 0.5]), 0.2


def population(plus_group=True):
    """Eight years of four ages that follow the cohort equation."""
    numbers, years = np.array([1000.0, 700, 400, 300]), []
    for year in range(2000, 2008):
        at_age = {"numbers": numbers, "f": F, "m": M, "stock_weight": [1, 2, 3, 5.0]}
        spawning = {"maturity": [0, 0.5, 0.8, 1], "f_before_spawning": 0.3, "m_before_spawning": 0}
        years.append(pd.DataFrame({"year": year, "age": [1, 2, 3, 4], **at_age, **spawning}))
        left = numbers * np.exp(-F - M)
        numbers = np.array([900 + year % 3 * 200, *left[:2], left[2] + plus_group * left[3]])
    return pd.concat(years, ignore_index=True)


def test_a_lowered_plus_group_pools_the_earlier_years_without_changing_them():
    table = population()
    whole = only(table.to_csv(index=False))
    reading = read(table.query("age < 4 or year < 2005").to_csv(index=False))
    stock, before = reading.stocks[0], whole.at_age
    assert stock.at_age.ages.tolist() == [1, 2, 3]
    assert stock.ssb[:5] == pytest.approx(whole.ssb[:5])
    survivors = [(a.numbers * np.exp(-a.f - a.m))[:5].sum(axis=1) for a in (stock.at_age, before)]
    assert survivors[0] == pytest.approx(survivors[1])
    assert not np.isnan(stock.at_age.numbers).any()
    assert any("4 in 2000-2004 and 3 in 2005-2007" in note for note in reading.notes)


def test_a_raised_plus_group_keeps_the_earlier_ssb():
    stock = only(population().query("age < 4 or year > 2002").to_csv(index=False))
    assert stock.ssb[0] == pytest.approx(700 * np.exp(-0.06) + 960 * np.exp(-0.09))
    assert stock.at_age.numbers[:3, -1].tolist() == [0, 0, 0]


def test_one_missing_value_is_a_gap_and_no_plus_group():
    stock = only(population().query("age < 4 or year != 2003").to_csv(index=False))
    assert np.isnan(stock.ssb).tolist() == [year == 2003 for year in range(2000, 2008)]


def test_an_oldest_age_that_dies_out_is_found_and_can_be_overruled():
    content = population(plus_group=False).to_csv(index=False)
    assert not only(content).at_age.plus_group
    assert any("age 4 holds no survivors of its own" in note for note in read(content).notes)
    assert only(content, plus_group=True).at_age.plus_group


def test_the_user_can_say_that_there_is_no_plus_group():
    table = population()
    assert only(table.to_csv(index=False)).at_age.plus_group
    assert not only(table.to_csv(index=False), plus_group=False).at_age.plus_group
    assert not only(table.assign(plus_group="no").to_csv(index=False)).at_age.plus_group


@pytest.mark.parametrize("kind", ["stock", "catch"])
def test_a_weight_of_zero_for_fish_that_exist_is_named(kind):
    table = population().assign(catch_weight=2.0)
    assert read(table.to_csv(index=False)).notes == ()
    table.loc[(table.year == 2007) & (table.age > 2), f"{kind}_weight"] = 0
    (note,) = read(table.to_csv(index=False)).notes
    assert f"the {kind} weight is 0 at age 3-4 in 2007" in note
