import numpy as np
import pandas as pd
import pytest

from engine.dcca import dcca, fluctuation_form, pairs_dcca
from engine.diagnosis import diagnose, diagnosis_table
from engine.history import History
from tests.stocks import simulated_stock


def test_coefficients_and_covariances_match_r_dcca(data, groundfish):
    reference = pd.read_csv(data / "groundfish" / "reference" / "dcca.csv")
    assert len(reference) == 108
    for row in reference.itertuples():
        stock = groundfish[row.stock]
        form, r, s = fluctuation_form(stock.years, row.window), stock.recruitment, stock.ssb
        assert dcca(r, s, form) == pytest.approx(row.rho, abs=1e-7)
        expected = [row.f2_recruitment, row.f2_ssb, row.f_cross]
        assert [r @ form @ r, s @ form @ s, r @ form @ s] == pytest.approx(expected, rel=1e-6)


def test_the_diagnosis_gives_dcca_of_the_logs_with_a_window_of_15():
    stock = simulated_stock()
    expected = dcca(np.log(stock.recruitment), np.log(stock.ssb), fluctuation_form(stock.years, 15))
    assert diagnosis_table([diagnose(stock)]).dcca[0] == pytest.approx(expected)


def test_no_box_spans_a_gap():
    stock = simulated_stock(excluded_years=(1985,))
    after = History.of(stock.trimmed(1986, 2019)).pairs
    assert pairs_dcca(History.of(stock).pairs) == pytest.approx(pairs_dcca(after))


@pytest.mark.parametrize(
    "stock",
    [simulated_stock(15), simulated_stock().replace(ssb=np.exp(np.arange(40) / 9))],
    ids=["too short", "nothing but trend"],
)
def test_a_coefficient_that_does_not_exist_is_missing(stock):
    assert np.isnan(pairs_dcca(History.of(stock).pairs))
