import numpy as np
import pandas as pd
import pytest

import yearclass
from engine.examples import example_stocks
from tests.surveys import index_of
from workspace import library
from workspace.readers.stock_file import stock_file

STOCK = next(each for each in example_stocks() if each.at_age)
LAST = int(STOCK.years[STOCK.usable][-1])


@pytest.fixture
def path(tmp_path):
    (tmp_path / "stock.json").write_bytes(stock_file(STOCK))
    return tmp_path / "stock.json"


def table(factor=1.0):
    """A good survey, whose index of the next year class is `factor` times its usual one."""
    index = index_of(STOCK, sd=0.1)
    assessed = index.year_classes + STOCK.lag <= LAST
    years, values = index.years[assessed], index.values[assessed]
    rows = {"year": [*years, years[-1] + 1], "index": [*values, 100 * factor]}
    return pd.DataFrame({"survey": "Spring", "age": index.age, "timing": 0.25, **rows})


@pytest.mark.parametrize("method", ["blend", "rct3"])
def test_a_projection_and_its_advice_follow_the_surveyed_year_class(path, method):
    def recruits(**options):
        rows = yearclass.project(path, method, years=3, draws=300, **options)
        return rows.query(f"quantity == 'recruitment' and year == {LAST + 1}").iloc[0]

    weak, strong = (recruits(survey_file=table(factor)) for factor in (0.5, 2))
    forecast = yearclass.forecast(path, method, years=1, survey_file=table(2))
    assert 2.5 < strong.q50 / weak.q50 < 4.5
    assert strong.q50 == pytest.approx(forecast.q50[0], rel=0.05)
    if method == "blend":
        assert strong.q95 / strong.q05 < 0.6 * (plain := recruits()).q95 / plain.q05
    after = (
        yearclass.advice(path, method, options="f:0.2", draws=100, survey_file=table(factor))
        for factor in (0.5, 2)
    )
    poorer, richer = (each.ssb_next[0] for each in after)
    assert richer > poorer


def test_a_survey_that_is_not_yet_made_or_not_chosen_changes_nothing(path):
    plain = yearclass.forecast(path, "blend", years=2)
    for options in ({"issue_date": "02-28"}, {"surveys": "none"}):
        hidden = yearclass.forecast(path, "blend", years=2, survey_file=table(2), **options)
        pd.testing.assert_frame_equal(hidden, plain, check_exact=True)


def test_indices_and_the_issue_date_are_kept_in_the_library(path):
    saved = yearclass.import_stocks(path, survey_file=table(), issue_date="05")
    surveys = library.get(saved.id[0]).stock.surveys
    assert surveys.issue_month == 5
    np.testing.assert_allclose(surveys.indices[0].values, table()["index"])


def test_the_tables_agree_with_the_forecast(path):
    result = yearclass.surveys(path, survey_file=table(2))
    forecast = yearclass.forecast(path, "blend,rct3", years=1, survey_file=table(2))
    (row,) = result.year_classes.itertuples()
    assert [row.q50, row.rct3] == pytest.approx(forecast.q50.tolist(), rel=1e-3)
    assert 0.8 < row.survey_share < 1
    assert result.rct3.weight[:-1].sum() == pytest.approx(1)
    assert result.record.slope[0] == pytest.approx(1, abs=0.2)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"survey_file": "absent.csv"}, "no such file"),
        ({"issue_date": "05-31"}, "needs survey indices"),
        (
            {"survey_file": table(), "surveys": "Autumn"},
            "no survey named 'autumn'. There is Spring",
        ),
        (
            {"survey_file": pd.concat([table().assign(stock=name) for name in ("cod", "ling")])},
            "has no indices for .*, only for cod, ling",
        ),
    ],
)
def test_surveys_that_cannot_apply_are_refused(path, options, message):
    with pytest.raises(yearclass.InputError, match=message):
        yearclass.forecast(path, "blend", **options)
