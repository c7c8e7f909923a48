import numpy as np
import pandas as pd
import pytest

from engine.covariates.monthly import MONTHS
from engine.errors import InputError
from tests.driven import driven_stock
from workspace.covariates.files import read_covariate_file
from workspace.covariates.options import attach
from workspace.readers import File

CELLS = [(year, month, year - 1990 + month / 4) for year in (1990, 1991) for month in range(1, 13)]
FRENCH = "janv. févr. mars avril mai juin juil. août sept. oct. nov. déc."
ACROSS = "\n".join(
    " ".join([str(year), *(f"{v:6.2f}" for y, _, v in CELLS if y == year)]) for year in (1990, 1991)
)


def read(text):
    return read_covariate_file(File("sst.csv", text.encode()))


def rows(head, line):
    return "\n".join([head, *(line(*cell) for cell in CELLS)]) + "\n"


@pytest.mark.parametrize(
    "text",
    [
        rows("year,month,sst", lambda y, m, v: f"{y},{m},{v}"),
        rows("Month;Year;sst", lambda y, m, v: f"{MONTHS[m - 1]};{y};{v}".replace(".", ",")),
        rows("date,sst", lambda y, m, v: f"{y}-{m:02}-15,{v}"),
        rows("month,sst", lambda y, m, v: f"{y}-{m:02},{v}"),
        rows("time,sst", lambda y, m, v: f"{y}-{m:02}-01T00:00:00Z,{v - 1}\n{y}-{m:02}-20,{v + 1}"),
        rows("Date\tsst", lambda y, m, v: f"01/{m:02}/{y}\t{v}"),
        rows("Date,sst", lambda y, m, v: f"{m}/15/{y},{v}"),
        rows("year,month,day,sst", lambda y, m, v: f"{y},{m},1,{v}\n{y},{m},2,{v}"),
        rows("date,sst", lambda y, m, v: f"{y}/{m}/1,{v}"),
        rows("date,sst", lambda y, m, v: f"1 {MONTHS[m - 1]} {y},{v}"),
        rows("date,sst", lambda y, m, v: f'"{MONTHS[m - 1]} 1, {y}",{v}'),
        rows("Month;sst", lambda y, m, v: f"{MONTHS[m - 1]}-{y};{v}"),
        rows("Fecha;sst", lambda y, m, v: f"15-{m:02}-{y} 12:00;{v}"),
        rows("Date;sst", lambda y, m, v: f"{FRENCH.split()[m - 1]} {y};{v}"),
        rows("年月,sst", lambda y, m, v: f"{y}年{m}月,{v}"),
        rows("date sst", lambda y, m, v: f"{y}{m:02} {v}"),
        rows("date,sst", lambda y, m, v: f"{y}{m:02}15,{v}"),
        rows("period,sst", lambda y, m, v: f"{y}M{m:02},{v}"),
        rows("year,sst", lambda y, m, v: f"{y + (m - 0.5) / 12:.3f},{v}"),
        rows("time,sst", lambda y, m, v: f"{y + (m - 1) / 12:.2f},{v}"),
        rows("time,sst", lambda y, m, v: f"{y}.{m:02},{v}"),
        rows("year,date,sst", lambda y, m, v: f"{y},{y}-{m:02}-15,{v}"),
        f"Year {' '.join(MONTHS)}\n{ACROSS}\n",
        f"{ACROSS}\n",
    ],
)
def test_monthly_series_are_read_in_the_layouts_that_they_come_in(text):
    (series,) = read(text).series
    spring = series.annual("2-6")
    assert (spring.name, spring.years.tolist()) == ("sst Feb-Jun", [1990, 1991])
    assert spring.values == pytest.approx([1, 2])


def test_an_annual_series_keeps_its_unit_and_loses_its_missing_code():
    found = read("Year,SST (°C)\n1991,-999\n1990,9.5\n1992,10.5\n")
    sst = found.series[0].annual()
    assert (sst.name, sst.unit, sst.years.tolist()) == ("SST", "°C", [1990, 1992])
    assert "-999 was read as a missing value" in found.notes[0]


def test_a_number_that_only_looks_like_a_missing_code_is_kept():
    assert read("year,flux\n1990,-99\n1991,-140\n1992,30\n").series[0].values[0] == -99


@pytest.mark.parametrize("negative", ["(1.5)", "1.5-", "−1.5", "–1.5", "-1.5a"])
def test_a_negative_is_read_however_it_is_written(negative):
    (nao,) = read(f"year,nao\n1990,{negative}\n1991,0.5\n1992,{negative}\n1993,0.1\n").series
    assert nao.values.tolist() == [-1.5, 0.5, -1.5, 0.1]


def test_tables_side_by_side_keep_their_own_years():
    sst, nao = read("year,sst,,year,nao\n1990,9,,1995,1\n1991,8,,1996,2\n").series
    assert (sst.years.tolist(), nao.years.tolist()) == ([1990, 1991], [1995, 1996])


def test_a_value_far_from_the_others_is_pointed_out():
    (note,) = read("year,sst\n1990,9.1\n1991,912\n1992,9.4\n1993,8.8\n").notes
    assert "912 in 1991" in note


def test_each_stock_takes_its_own_rows():
    found = read("stock,year,sst\ncod,1990,1\ncod,1991,2\nling,1990,3\nling,1991,4\n")
    assert found.for_stock("Ling")[0].values.tolist() == [3, 4]
    with pytest.raises(InputError, match="no rows for hake, only for cod, ling"):
        found.for_stock("hake")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no covariate was found"),
        ("year,sst\n1990,9.1\n1991,9.3\n1992,(9.2)\n", "negative or provisional"),
        ("date,sst\nJan-90,9.1\nFeb-90,9.3\n", "'Jan-90' has no century"),
        ("name,colour\ncod,green\n", "no covariate was found"),
        ("year,sst\n1990,9\n1990,8\n1991,7\n", "duplicate year 1990"),
        ("year,sst\n1990,9\n1991,warm\n1992,7\n", "in 1991 is 'warm'"),
        ("year,month,sst\n1990,1,9\n1990,13,8\n", "line 3: '13' is not a month"),
        ("year,month,sst\n1990,1,9\n1990,1,8\n", "month 1 of 1990 is there twice"),
    ],
)
def test_a_bad_file_is_refused_with_the_place(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_quarters_of_the_monthly_file_are_those_in_the_sandeel_file(data):
    given = {
        "covariate_file": data / "covariates" / "north_sea_sst_monthly.csv",
        "covariates": ["q2=area_1r:months=4-6"],
    }
    (stock,), _ = attach([driven_stock()], given)
    sandeel = pd.read_csv(data / "covariates" / "north_sea_sandeel.csv")
    expected = sandeel.query("stock == 'san.sa.1r'").sst_q2.dropna()
    assert stock.covariates[0].values == pytest.approx(expected, abs=0.001)


def test_a_frame_is_attached_beside_the_stocks_own():
    table = pd.DataFrame({"year": range(1970, 2015), "wind": np.arange(45.0)})
    (stock,), _ = attach([driven_stock(noise=0)], {"covariate_file": table, "covariate_lag": 2})
    assert [(c.name, c.lag, c.used) for c in stock.covariates] == [
        ("sst", 2, True),
        ("wind", 2, True),
    ]
