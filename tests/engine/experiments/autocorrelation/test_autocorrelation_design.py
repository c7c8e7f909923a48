import numpy as np
import pytest

from engine.errors import InputError
from engine.experiments.autocorrelation.design import AutocorrelationDesign, set_from_stock
from engine.experiments.autocorrelation.simulation import ar1_deviations
from engine.stock import Stock


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ({"rhos": "0,1"}, "True autocorrelation: should be less than or equal to 0.95"),
        ({"rhos": np.linspace(0, 0.8, 9).tolist()}, "at most 8 values, not 9"),
        ({"replicates": 0}, "Replicates: should be greater"),
        ({"replicates": 2000}, "needs 38,000 simulated data sets, and the limit is 20,000"),
        ({"later_starts": 78}, "Later starts: should be less than or equal to 71"),
        ({"estimators": "bayes"}, "Estimators: should be 'true', 'zero'"),
        ({"estimators": ""}, "Estimators: give at least one"),
    ],
)
def test_a_design_out_of_range_or_too_large_is_refused_with_the_reason(settings, reason):
    with pytest.raises(InputError, match=reason):
        AutocorrelationDesign(**settings)


def test_the_side_studies_can_be_left_out():
    design = AutocorrelationDesign(rhos="0.5,0", later_starts="", less_informative=False)
    assert [(cell.study, cell.scenario.rho) for cell in design.cells] == [
        ("main", 0),
        ("main", 0.5),
    ]


@pytest.mark.parametrize("with_ssb", [True, False])
def test_a_stock_gives_the_autocorrelation_and_sd_of_its_deviations(with_ssb):
    rng, ssb = np.random.default_rng(1), np.linspace(5, 200, 300)
    curve = ssb / (50 + ssb) if with_ssb else 1
    e = ar1_deviations(rng.normal(0, 0.5, 300), 0.6)
    stock = Stock(
        name="Simulated",
        years=np.arange(1720, 2020),
        recruitment=curve * np.exp(e),
        ssb=ssb if with_ssb else None,
    )
    design = set_from_stock(AutocorrelationDesign(), stock)
    realised = (0, np.corrcoef(e[1:], e[:-1])[0, 1], e.std())
    assert (*design.rhos, design.sigma) == pytest.approx(realised, abs=0.02)
