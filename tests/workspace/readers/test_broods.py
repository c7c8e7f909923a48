"""Salmon tables: ages summed, returns turned into broods, and stocks named by several columns."""

import numpy as np
import pytest

from engine.errors import InputError
from engine.stock import Stock
from tests.workspace.readers.files import only, read
from workspace.readers import AmbiguousFile

# Brood 2000 + n returns 10 + n, 60 + n and 30 + n fish at ages 3, 4 and 5, as far as 2009.
USUAL = {3: 10, 4: 60, 5: 30}


def fish(brood, age, unknown=""):
    return USUAL[age] + brood - 2000 if brood + age <= 2009 else unknown


def by_brood(head, unknown=""):
    rows = ([b, 500 + b, *(fish(b, age, unknown) for age in USUAL)] for b in range(2000, 2007))
    return "\n".join([head, *(",".join(map(str, row)) for row in rows)]) + "\n"


def by_return(head):
    rows = ([y, *(fish(y - age, age) for age in USUAL)] for y in range(2005, 2010))
    return "\n".join([head, *(",".join(map(str, row)) for row in rows)]) + "\n"


def fitted(stock):
    return dict(zip(stock.years[stock.usable], stock.recruitment[stock.usable], strict=True))


@pytest.mark.parametrize("unknown", ["", "NA", "0"])
@pytest.mark.parametrize(
    "head",
    [
        "brood year,escapement,3,4,5",
        "yr,spawners,rec3,rec4,rec5",
        "BroodYear,Spawners,R1.1,R1.2,R2.2",
        "Brood,Escapement,Age 3_2,Age 4_2,Age 5_2",
    ],
)
def test_ages_are_summed_and_incomplete_broods_are_not_fitted(head, unknown):
    stock = only(by_brood(head, unknown))
    assert fitted(stock) == {2000 + n: 100 + 3 * n for n in range(5)}
    assert (stock.assumed_years, stock.lag, stock.ssb[0]) == ((2005, 2006), 0, 2500)
    np.testing.assert_array_equal(stock.returns.numbers[-2], [15, 65, np.nan])


LONG = "return_year,age,returns\n" + "".join(
    f"{year},{age},{fish(year - age, age)}\n" for year in range(2005, 2010) for age in USUAL
)


@pytest.mark.parametrize("content", [by_return("Return year,1.1,1.2,1.3"), LONG])
def test_returns_by_year_are_turned_into_broods(content):
    stock = only(content)
    assert fitted(stock) == {2002: 106, 2003: 109, 2004: 112}
    assert stock.assumed_years == (2000, 2001, 2005, 2006)
    assert Stock.model_validate_json(stock.model_dump_json()) == stock


def test_a_year_that_could_be_either_is_asked_about():
    content = by_return("year,1.1,1.2,1.3")
    with pytest.raises(AmbiguousFile, match="brood year or the year of return"):
        read(content)
    stock = only(content, by_year_class=False)
    assert (fitted(stock)[2002], stock.by_year_class) == (106, True)
    assert fitted(only(content, by_year_class=True))[2005] == 103


@pytest.mark.parametrize("head", ["year,ssb,age1,age2,age3", "year class,ssb,age2,age3,age4"])
def test_numbers_at_age_in_the_sea_are_not_summed(head):
    with pytest.raises(AmbiguousFile, match="more than one column could be recruitment"):
        read(by_brood(head))


def test_shares_by_age_divide_the_stated_total():
    stock = only("brood,Spn,Rec,RecAge4,RecAge5\n2000,5,200,0.4,0.6\n2001,6,300,0.5,0.5\n")
    assert stock.returns.numbers.tolist() == [[80, 120], [150, 150]]
    assert stock.recruitment.tolist() == [200, 300]


def test_a_negative_return_is_named():
    with pytest.raises(InputError, match=r"4 is negative in 2001.*line 3"):
        read(by_brood("brood,spawners,3,4,5").replace(",61,", ",-61,"))


def test_a_column_may_say_which_broods_are_complete():
    stock = only("year,complete_brood,R\n2000,TRUE,50\n2001,TRUE,60\n2002,FALSE,4\n")
    assert (fitted(stock), stock.by_year_class) == ({2000: 50, 2001: 60}, True)


@pytest.mark.parametrize("head", ["stock,species", "river,species"])
def test_a_river_and_a_species_name_a_stock_together(head):
    names = ("Elm,Pink", "Elm,Chum", "Ash,Pink")
    rows = "".join(f"{name},{year},5\n" for name in names for year in (2000, 2001, 2002))
    stocks = read(f"{head},broodYr,rec\n{rows}").stocks
    assert [stock.name for stock in stocks] == ["Elm Pink", "Elm Chum", "Ash Pink"]
