import pytest

from engine.errors import InputError
from tests.age_structured import example, projector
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
