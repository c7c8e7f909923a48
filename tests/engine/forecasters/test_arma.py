import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.arima.model import ARIMA

from engine.curves.fit import fit_curve
from engine.curves.forms import FORMS
from engine.errors import FitError
from engine.forecast import OK, ForecastSettings, forecast
from engine.forecasters.arma import CURVE_ARMA
from engine.forecasters.arma_report import arma_report
from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.stock import Stock
from tests.engine.forecasters.paths import log_paths
from tests.stocks import simulated_stock

SETTINGS = ForecastSettings(years=20, draws=100)


def test_north_sea_cod_has_the_weak_negative_memory_that_needle_found(data):
    memories, variances = [], []
    for name, rows in pd.read_csv(data / "covariates" / "north_sea_cod.csv").groupby("series"):
        rows = rows[rows.year <= 1997]
        stock = Stock.from_rows(name, rows.year, rows.recruitment, rows.ssb, recruitment_age=1)
        report = arma_report(stock, SETTINGS)
        memories.append(report.residual_memory.acf[0])
        variances.append(report.residuals.var())
        # The paper's two best models lead those with any memory; it does not list ARMA(0,0).
        assert report.model == "ARMA(0,0)"
        assert set(report.table.model[1:3]) == {"ARMA(1,0)", "ARMA(0,1)"}
    # The paper has -0.18 and 0.26, from an assessment that lies between these in time.
    assert (min(memories), max(memories)) == pytest.approx((-0.21, -0.11), abs=0.005)
    assert (min(variances), max(variances)) == pytest.approx((0.22, 0.28), abs=0.005)


@pytest.mark.parametrize("unpaired", [0, 2])
def test_the_table_and_forecast_are_those_of_statsmodels_on_the_residuals(unpaired):
    stock = simulated_stock(60)
    missing = (stock.years > 2039 - unpaired) | (stock.years == 2000)
    stock = stock.replace(ssb=np.where(missing, np.nan, stock.ssb))
    report = arma_report(stock, SETTINGS)
    best = report.table.iloc[0]
    assert best.p + best.q > 0
    oracle = ARIMA(report.residuals, order=(best.p, 0, best.q), trend="n").fit()
    assert (best.aic, best.log_likelihood) == pytest.approx((oracle.aic, oracle.llf), abs=1e-3)
    assert [*report.ar, *report.ma, report.variance] == pytest.approx(oracle.params, abs=2e-3)
    centre = fit_curve(FORMS["ricker"], History.of(stock)).log_median(np.array(700.0))
    paths = log_paths("curve_arma", stock, 4, ssb=700) - centre
    ahead = oracle.get_forecast(unpaired + 4)
    assert paths.mean(axis=1) == pytest.approx(ahead.predicted_mean[unpaired:], abs=2e-3)
    assert paths.std(axis=1) == pytest.approx(ahead.se_mean[unpaired:], rel=0.02)


def test_the_report_describes_the_forecast_that_is_made():
    stock = simulated_stock()
    settings = SETTINGS.replace(seed=7, method_settings=MethodSettings(curve="hockey_stick"))
    report, made = arma_report(stock, settings), forecast(stock, CURVE_ARMA, settings)
    centre = fit_curve(FORMS["hockey_stick"], History.of(stock)).log_median(stock.ssb[-1])
    assert report.paths == pytest.approx(np.log(made.draws[:, :3].T) - centre)
    assert (report.path_years == made.years).all()
    assert made.summary.startswith(report.curve)
    assert report.model in made.summary


def test_a_short_series_lists_every_order_and_ranks_only_the_usable():
    stock = simulated_stock(10, recruitment_age=3)
    table = arma_report(stock, SETTINGS).table
    assert len(table) == 16
    assert (table.status[table.p + table.q >= 5] == "too few years").all()
    assert (table.weight.notna() == (table.status == OK)).all()
    assert table.weight.sum() == pytest.approx(1)


def test_a_stock_without_ssb_has_no_report():
    with pytest.raises(FitError, match="needs SSB"):
        arma_report(simulated_stock().replace(ssb=None), SETTINGS)
