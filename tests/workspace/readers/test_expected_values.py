"""Every row of the reference lists for real files (field) and for invented ones (cases)."""

import csv

import numpy as np
import pytest

import yearclass
from engine.errors import InputError
from tests.prerequisites import SHARED_DATA
from workspace.readers import ReadOptions, read_paths

# What the user says of a file whose series have to be picked, as fields of `ReadOptions`.
CHOICES: dict[str, dict[str, str]] = {
    "cases/admb_blocks.rep": {
        "recruitment_column": "Reclutamiento",
        "ssb_column": "Biomasa_desovante",
    },
    "cases/admb_rows.rep": {"recruitment_column": "Numbers: age 3", "ssb_column": "SpBiom"},
    "field/admb_dusky.rep": {"recruitment_column": "Numbers: age 4", "ssb_column": "SpBiom"},
}


def rows_of(folder):
    path = SHARED_DATA / "formats" / folder / "expected.csv"
    if not path.is_file():
        return [pytest.param(folder, {}, id=folder)]
    rows = csv.DictReader(path.read_text(encoding="utf-8").splitlines())
    files = {f"{folder}/{row['file']}": row for row in rows}
    return [pytest.param(file, files[file], id=file) for file in files]


def holds(stock, row):
    """Whether the stock has the row's values, which are given to six digits or more."""
    at = stock.years == int(row["year"])
    return at.any() and all(
        series is not None and np.isclose(series[at][0], float(row[key]), rtol=1e-5)
        for key, series in (("recruitment", stock.recruitment), ("ssb", stock.ssb))
        if row[key]
    )


@pytest.mark.parametrize(("file", "row"), rows_of("field") + rows_of("cases"))
def test_a_file_gives_its_expected_values(data, file, row):
    path, choices = data / "formats" / file, CHOICES.get(file, {})
    assert not choices or row.get("must", "choose") == "choose"
    if not row["recruitment"]:
        check_that_ages_are_not_stocks(path, choices)
        return
    stocks = read_paths([path], ReadOptions(**choices)).stocks
    assert len(stocks) == 1 or "salmon" in file or "brood" in file
    if "first draw" in row["note"]:
        check_that_the_draw_is_within_the_spread(stocks[0], row)
        return
    matching = [stock for stock in stocks if holds(stock, row)]
    matching += [each for stock in stocks for each in stock.vintages if holds(each, row)]
    assert matching
    stock = matching[0]
    if row.get("stock"):
        assert stock.name == row["stock"]
    age = row.get("recruitment_age", "").removesuffix("by year class")
    if age:
        assert stock.recruitment_age == int(age.strip(", "))
    if row.get("recruitment_age", "").endswith("by year class"):
        assert stock.lag == 0
    if row.get("must") == "project":
        table = yearclass.project(path, "geomean", years=2, draws=50)
        assert (table.loc[table.quantity == "ssb", "q50"] > 0).all()
        assert np.isfinite(table["mean"]).all()


def check_that_ages_are_not_stocks(path, choices):
    try:
        names = [stock.name for stock in read_paths([path], ReadOptions(**choices)).stocks]
    except InputError as error:
        assert "age" in str(error)
    else:
        assert not any(name[0].isdigit() for name in names)


def check_that_the_draw_is_within_the_spread(stock, row):
    at = int(row["year"]) - stock.years[0]
    for key in ("recruitment", "ssb"):
        low, high = (stock.uncertainty[f"{key}_{end}"][at] for end in ("low", "high"))
        assert low <= float(row[key]) <= high
