"""Reference files of typed tables, brood tables and awkward ages, against their known values."""

import numpy as np
import pandas as pd
import pytest

from engine.errors import InputError
from tests.prerequisites import SHARED_DATA, require
from workspace.covariates.files import read_covariate_file
from workspace.readers import File, read_paths

FORMATS = SHARED_DATA / "formats"
TYPED = sorted(path.name for path in (FORMATS / "typed").glob("*") if path.stem != "expected")
COVARIATES = [name for name in TYPED if name.startswith("cov_")]
REFUSED = {"unquoted_one.csv": "4,480 without quotes"}
CASES = (
    *("brood_spawn", "brood_spn", "brood_species", "brood_by_age", "brood_incomplete", "yrclass"),
    *("myers_columns", "alaska_sp_biom", "flsam_spelling", "flsam_na_year", "bug_no_plus_group"),
    *("bug_plus_group_raised", "bug_plus_group_lowered", "bug_zero_stock_weight"),
    "bug_zero_catch_weight",
)
FIELD = ("salmon_bristol_bay", "salmon_coastwide", "salmon_fraser", "flsam_summary")


@pytest.fixture(autouse=True)
def _reference_files():
    require(TYPED, "the reference files are not beside the project")


def expected(folder, name):
    return pd.read_csv(FORMATS / folder / "expected.csv").query("file == @name")


@pytest.mark.parametrize("name", sorted({*TYPED} - {*COVARIATES, "single.csv"}) or ["absent"])
def test_a_typed_table_gives_every_expected_row(name):
    if name in REFUSED:
        with pytest.raises(InputError, match=REFUSED[name]):
            read_paths([FORMATS / "typed" / name])
        return
    stocks = {stock.name: stock for stock in read_paths([FORMATS / "typed" / name]).stocks}
    rows = expected("typed", name)
    assert list(stocks) == rows.stock.unique().tolist()
    for label, own in rows.groupby("stock"):
        assert stocks[label].years.tolist() == own.year.tolist()
        rounding = 1e-4 if name.startswith("log") else 0
        np.testing.assert_allclose(stocks[label].recruitment, own.recruitment, rounding)
        np.testing.assert_array_equal(stocks[label].ssb, own.ssb)


@pytest.mark.parametrize("name", COVARIATES or ["absent"])
def test_a_typed_covariate_is_read(name):
    path = FORMATS / "typed" / name
    series = read_covariate_file(File(name, path.read_bytes())).series[-1]
    if "date" in name:
        assert (series.annual("2").years[0], series.annual("2").values[0]) == (1990, 9.92)
    else:
        assert (series.name, series.values[:3].tolist()) == ("nao", [0.43, 0.28, -1.16])


@pytest.mark.parametrize(
    ("folder", "name"),
    [
        *(("cases", f"{name}.csv") for name in CASES),
        *(("field", f"{name}.csv") for name in FIELD),
        *((folder, "sms_summary_table.out") for folder in ("cases", "field")),
    ],
)
def test_a_table_from_the_field_gives_its_expected_year(folder, name):
    reading, (row,) = read_paths([FORMATS / folder / name]), expected(folder, name).itertuples()
    stock = reading.stocks[0]
    (index,) = np.flatnonzero(stock.years == row.year)
    assert (stock.recruitment[index], stock.ssb[index]) == pytest.approx((row.recruitment, row.ssb))
    assert reading.problems == ()
    if isinstance(getattr(row, "stock", None), str):
        assert stock.name == row.stock


@pytest.mark.parametrize(
    ("path", "stocks", "first"),
    [("cases/returns_by_age.xlsx", 2, "Alder"), ("field/salmon_returns.xlsx", 9, "Togiak")],
)
def test_returns_by_age_give_a_stock_a_river(path, stocks, first):
    reading = read_paths([FORMATS / path])
    assert (len(reading.stocks), reading.stocks[0].name) == (stocks, first)
    assert all(stock.returns and stock.by_year_class for stock in reading.stocks)
