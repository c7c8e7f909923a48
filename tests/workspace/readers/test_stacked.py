import numpy as np
import pandas as pd
import pytest

from tests.workspace.readers.files import long_table, only, read
from workspace.readers.contract import AmbiguousFile


def melted(table, *keys, name="variable", value="value"):
    stacked = table.melt([*keys, "year"], var_name=name, value_name=value)
    return stacked.sample(frac=1, random_state=1).sort_values([*keys], kind="stable")


def series(**more):
    years = np.arange(2000, 2012)
    return pd.DataFrame({"year": years, "rec": years - 1900.5, "ssb": years * 2.5, **more})


@pytest.mark.parametrize(
    ("name", "value"), [("variable", "value"), ("name", "Estimate"), ("qname", "data")]
)
def test_a_shuffled_stack_reads_like_the_table_that_it_came_from(name, value):
    table = long_table()
    stacked = melted(table, "stock", name=name, value=value)
    found, wanted = (read(each.to_csv(index=False)).stocks for each in (stacked, table))
    assert sorted(found, key=lambda stock: stock.name) == sorted(
        wanted, key=lambda stock: stock.name
    )


def test_a_year_without_one_of_its_values_is_a_gap_and_moves_no_other():
    stacked = melted(series()).query("not (year == 2003 and variable == 'ssb')")
    np.testing.assert_array_equal(only(stacked.to_csv()).ssb[2:5], [5005, np.nan, 5010])


def test_bounds_units_age_and_covariates_are_kept():
    stacked = melted(series(sst=np.arange(12) / 4))
    stacked["lower"], stacked["upper"] = stacked.value / 2, stacked.value * 2
    stacked["unit"] = stacked.variable.map({"rec": "thousands", "ssb": "tonnes"})
    stacked["age"] = stacked.variable.map({"rec": "2", "ssb": "all"})
    stock = only(stacked.to_csv(index=False))
    assert (stock.lag, stock.recruitment_unit, stock.ssb_unit) == (2, "thousands", "tonnes")
    np.testing.assert_allclose(stock.uncertainty["ssb_high"], 2 * stock.ssb)
    np.testing.assert_allclose(stock.uncertainty["recruitment_low"], stock.recruitment / 2)
    assert [each.name for each in stock.covariates] == ["sst"]


def test_an_flstock_as_a_data_frame_gives_at_age_data():
    slots = {"stock.n": 100, "harvest": 0.3, "m": 0.2, "stock.wt": 2, "mat": 0.5}
    rows = [
        (slot, age, year, slots[slot])
        for slot in slots
        for year in (2000, 2001)
        for age in (1, 2, 3)
    ]
    rows += [("catch", "all", year, 9) for year in (2000, 2001)]
    frame = pd.DataFrame(rows, columns=["slot", "age", "year", "data"]).assign(
        unit="unique", iter=1
    )
    stock = only(frame.to_csv())
    assert (stock.ssb.tolist(), stock.at_age.ages.tolist()) == ([300, 300], [1, 2, 3])


def test_values_repeated_by_area_are_put_to_the_user_and_paired_within_an_area():
    areas = pd.concat([series(area="north"), series(area="south").assign(ssb=7.0)])
    text = melted(areas, "area").sample(frac=1, random_state=2).to_csv(index=False)
    with pytest.raises(AmbiguousFile, match="area with --stock-column"):
        read(text)
    stocks = {stock.name: stock for stock in read(text, stock_column="area").stocks}
    assert (stocks["north"].ssb[0], stocks["south"].ssb[0]) == (5000, 7)


def test_the_user_can_name_the_variable_that_is_recruitment():
    text = melted(series().rename(columns={"rec": "N1"})).to_csv(index=False)
    assert only(text, recruitment_column="N1").recruitment[0] == 99.5


@pytest.mark.parametrize(
    ("row", "message"),
    [("2003,ssb,1", "duplicate year 2003"), ("2012,ssb,lots", "ssb, on line 26, has 'lots'")],
)
def test_a_bad_row_is_named(row, message):
    good = melted(series(stock="good"), "stock").to_csv(index=False, header=False)
    text = f"{melted(series(stock='bad'), 'stock').to_csv(index=False)}bad,{row}\n{good}"
    (problem,) = read(text).problems
    assert message in problem


def test_a_variable_may_be_spelled_in_two_ways():
    text = melted(series()).to_csv(index=False)
    assert only(text.replace(",ssb,", ",SSB.,", 2)) == only(text)
