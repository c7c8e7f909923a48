import numpy as np
import pandas as pd
import pytest

from engine.errors import InputError
from engine.experiments.regime_detection import RULES, ranking, simulate_history, summarise
from engine.experiments.regime_detection_design import RegimeDesign
from tests.stocks import simulated_stock
from workspace.experiments import regimes
from workspace.experiments.regimes import EXPERIMENT


def run(**settings):
    return EXPERIMENT.run(EXPERIMENT.design("quick", settings), jobs=1)["summary"]


def test_series_have_the_chosen_shift_noise_and_memory():
    design = RegimeDesign(sigma=0.5)
    x = np.array([simulate_history(design, 0.8, 2, 11, i).log_recruitment for i in range(1500)])
    assert x.mean(axis=0) == pytest.approx([0] * 10 + [-1] * 30, abs=0.05)
    assert x.std(axis=0) == pytest.approx([0.5] * 40, abs=0.04)
    assert np.corrcoef(x[:, 0], x[:, 1])[0, 1] == pytest.approx(0.8, abs=0.03)


def test_hits_false_alarms_and_errors_are_counted_as_defined():
    rows = pd.DataFrame(
        {
            "rho": 0,
            "date": 21,
            "detector": "pelt",
            "shifts": [1, 3, 1, 0],
            "error": [-2, 0, 8, None],
        }
    )
    both = pd.concat([rows.assign(size=1), rows.assign(size=0)], ignore_index=True)
    shifted, null = summarise(RegimeDesign(), both).itertuples()
    assert (shifted.detected, shifted.false_alarm, shifted.false_shifts) == (0.5, 0.5, 0.75)
    assert (shifted.dated, shifted.dating_error, shifted.dating_bias) == (3, 10 / 3, 2)
    assert (null.false_alarm, null.false_shifts, null.dated) == (0.75, 1.25, 0)


def test_a_huge_shift_is_found_by_all_and_autocorrelation_breeds_false_alarms():
    summary = run(rho=(0, 0.9), sizes=8, replicates=30)
    easy = ranking(summary, 0, 8, 21)
    assert set(easy.detector) == set(RULES)
    assert easy.detected.min() > 0.9
    alarms = summary[summary["size"] == 0].groupby("rho").false_alarm.mean()
    assert alarms[0.9] > alarms[0] + 0.2


def test_the_blocks_of_replicates_change_nothing(monkeypatch):
    whole = run(rho=0.5, sizes=2, replicates=25)
    monkeypatch.setattr(regimes, "BLOCK", 10)
    pd.testing.assert_frame_equal(run(rho=0.5, sizes=2, replicates=25), whole)


def test_a_stock_gives_its_own_length_and_keeps_the_date_in_the_middle():
    stock = simulated_stock(30)
    design = EXPERIMENT.design("quick", stock=stock)
    assert (design.years, design.dates) == (30, (16,))
    assert design.sigma == pytest.approx(np.log(stock.recruitment).std(ddof=1), abs=0.005)


@pytest.mark.parametrize(
    ("settings", "reason"),
    [({"dates": 41}, "within the 40"), ({"rho": 1}, "Autocorrelation"), ({"min_years": 21}, "fit")],
)
def test_a_bad_design_is_refused_with_the_reason(settings, reason):
    with pytest.raises(InputError, match=reason):
        EXPERIMENT.design("quick", settings)
