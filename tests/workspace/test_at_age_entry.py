import numpy as np
import pytest

from engine.errors import InputError
from tests.age_structured import example, projector
from tests.stocks import with_every_field
from workspace.at_age_entry import from_cells, from_reading
from workspace.readers import Reading

SERIES = example().replace(at_age=None, name="Simulated series")


def last_year_as_cells(separator="\t", scale=1):
    at_age = example().at_age
    columns = (at_age.numbers * scale, at_age.f, at_age.m, at_age.stock_weight, at_age.maturity)
    rows = zip(at_age.ages, *(matrix[-1] for matrix in columns), strict=True)
    lines = [("Age", "Numbers", "F", "M", "Weight", "Maturity"), *rows]
    return "\n".join(separator.join(map(str, line)) for line in lines)


@pytest.mark.parametrize(("separator", "scale"), [("\t", 1), (",", 1000), (" ", 1), (";", 0.001)])
def test_a_pasted_year_projects_as_the_whole_assessment_does(separator, scale):
    stock = from_cells(SERIES, last_year_as_cells(separator, scale), 2025, 0, True)
    pasted, whole = (projector(each).project().paths for each in (stock, example()))
    assert pasted["ssb"] == pytest.approx(whole["ssb"])
    assert pasted["catch"] == pytest.approx(whole["catch"])


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ("", "a line of headings"),
        ("age numbers f\n1 5 0.1\n2 4 0.2", "columns needed"),
        (last_year_as_cells(scale=20), "recruitment does not follow"),
    ],
)
def test_a_table_that_will_not_do_is_refused(cells, message):
    with pytest.raises(InputError, match=message):
        from_cells(SERIES, cells, 2025, 0, True)


def test_among_several_stocks_the_one_with_the_same_recruits_is_taken():
    assert from_reading(SERIES, Reading((example(0), example(1)), "")).at_age == example(1).at_age
    with pytest.raises(InputError, match="none is clearly"):
        from_reading(SERIES, Reading((example(0), example(2)), ""))
    with pytest.raises(InputError, match="no at-age data"):
        from_reading(SERIES, Reading((SERIES,), ""))


def test_errors_follow_the_at_age_data_into_the_unit_and_years_of_the_series():
    source = with_every_field()
    series = source.replace(
        at_age=None,
        stated_errors=None,
        uncertainty={},
        years=source.years - 1,
        by_year_class=True,
        recruitment=source.recruitment / 1000,
        ssb=np.roll(source.ssb, 1) / 1000,
    )
    stock = from_reading(series, Reading((source,), ""))
    assert stock.uncertainty["recruitment_low"] == pytest.approx(0.5 * stock.recruitment)
    assert stock.uncertainty["ssb_sd"][1:] == pytest.approx(0.2 * stock.ssb[1:])
    errors = stock.stated_errors
    assert errors.ssb == pytest.approx(source.stated_errors.ssb / 1000)
    assert errors.forecast.ssb_sd == pytest.approx([0.002])
    assert errors.numbers == pytest.approx(source.stated_errors.numbers)


def test_new_at_age_data_keep_the_series_errors_and_drop_those_of_the_old():
    before = with_every_field()
    stock = from_reading(before, Reading((before.replace(stated_errors=None, uncertainty={}),), ""))
    assert stock.stated_errors is None
    assert stock.uncertainty["ssb_sd"] == pytest.approx(before.uncertainty["ssb_sd"])
