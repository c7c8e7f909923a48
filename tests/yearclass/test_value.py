import io
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import yearclass
from engine.covariates.cautions import HINDSIGHT
from tests.driven import driven_stock
from tests.prerequisites import ROOT

SANDEEL = {
    "min_train": 14,
    "since": 2007,
    "covariates": "demographic:delay=-1,sst_annual_ersst:lag=1",
}


@pytest.fixture
def table():
    stocks = [driven_stock(seed=seed, name=name, years=34) for seed, name in enumerate("ab")]
    return pd.concat(
        pd.DataFrame(
            {"stock": s.name, "year": s.years, "recruitment": s.recruitment, "ssb": s.ssb}
            | {each.name: each.values for each in s.covariates}
        )
        for s in stocks
    )


def test_the_command_prints_the_fixed_columns_the_verdict_and_its_warnings(table, tmp_path):
    table.to_csv(tmp_path / "stocks.csv", index=False)
    flags = "--methods gam_ensemble,mean --min-train 20 --recruitment-age 1 --covariates sst"
    flags += f" --portfolio all --cost 1 --loss 3 --out {tmp_path / 'out'}"
    command = [sys.executable, "-m", "yearclass", "value", tmp_path / "stocks.csv", *flags.split()]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    skill = pd.read_csv(io.StringIO(done.stdout))
    assert ",".join(skill.columns[:8]) == "stock,method,horizon,n,hits,p_value,msess,rpss"
    assert skill.stock.tolist() == ["a", "a", "b", "b", "Portfolio", "Portfolio"]
    assert (skill.n == 14).all()
    assert (skill.msess[::2] > 0.4).all()
    assert skill.msess[1:4:2].tolist() == pytest.approx([0, 0], abs=0.002)
    for words in (HINDSIGHT, "too few to be sure", "a, gam_ensemble, horizon 1: Following"):
        assert words in done.stderr
    written = {path.stem for path in (tmp_path / "out").iterdir()}
    assert written == {"skill", "forecasts", "terciles", "confusion", "curves", "decisions"}


def test_the_tables_agree_with_the_forecasts_and_with_each_other(table):
    result = yearclass.value(table, "ar1", stock="a", reference="geomean10", since=1992)
    rows, skill = result.forecasts, result.skill.iloc[0]
    x = np.log(table[table.stock == "a"].set_index("year").recruitment)
    usual = x.rolling(10).mean().shift().loc[1992:]
    mse, reference = (((x.loc[1992:] - f.to_numpy()) ** 2).mean() for f in (rows.mean_log, usual))
    assert (skill.rmse, skill.msess) == pytest.approx((mse**0.5, 1 - mse / reference))
    counts = result.confusion[["low", "medium", "high"]].to_numpy()
    assert (counts.sum(), counts.trace()) == (skill.n, skill.hits)
    assert result.terciles.hits.tolist() == counts.diagonal().tolist()
    assert (result.terciles.hits + result.terciles.misses).tolist() == counts.sum(axis=0).tolist()


def test_a_method_that_always_fails_is_a_row_with_no_forecasts(table):
    result = yearclass.value(
        table, "ricker_covariate", stock="a", covariates="none", cost=1, loss=2
    )
    assert result.skill[["n", "failed"]].to_numpy().tolist() == [[0, 14]]
    assert "no record to judge" in result.decisions.verdict[0]
    assert result.curves.p_positive.isna().all()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"cost": 1}, "both a cost and a loss"),
        ({"cost": -1, "loss": 3}, "Cost: should be greater than 0"),
        ({"since": 2050}, "they are of 1990-2003"),
        ({"portfolio": "a"}, "from 2 to 30 stocks"),
        ({"covariates": "wind"}, "a: there is no covariate 'wind'"),
        ({"covariate_months": "2-6"}, "monthly series"),
        ({"covariate_file": "absent.csv"}, "no such file"),
    ],
)
def test_a_mistake_is_named(table, options, message):
    with pytest.raises(yearclass.InputError, match=message):
        yearclass.value(table, "mean", **options)


def test_sandeel_has_skill_in_areas_1r_and_2r_and_none_in_3r_and_4(data):
    file = data / "covariates" / "north_sea_sandeel.csv"
    skill = yearclass.value(file, "gam_ensemble", **SANDEEL).skill
    assert (skill.n == 14).all()
    assert (skill.msess > 0).tolist() == [True, True, False, False]


def test_north_sea_cod_recruits_less_in_warm_years(data):
    file = data / "covariates" / "north_sea_cod.csv"
    tables = yearclass.covariates(file, recruitment_age=1, covariates="sst_annual_ersst").tables()
    assert (tables["ricker"].effect_high < 0).all()
    assert (tables["variables"].dropna(subset="slope").slope_high < 0).all()
    cod = pd.read_csv(file).query("year <= 1997")
    early = yearclass.covariates(cod, recruitment_age=1, covariates="sst_annual_ersst").tables()
    assert early["ricker"].effect.tolist() == pytest.approx([-0.5] * 3, abs=0.15)
