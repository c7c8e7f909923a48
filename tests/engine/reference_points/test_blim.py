import numpy as np
import pytest

from engine.history import History
from engine.reference_points.blim import Evidence, precautionary_buffer
from engine.reference_points.replicates import fitted
from engine.stock import Stock

WIDE, NARROW = np.linspace(10, 400, 40), np.linspace(100, 170, 40)
NOISE = np.exp(0.1 * np.resize([1, -1], 40))


def stock_of(ssb, recruitment, **uncertainty):
    return Stock.from_rows("Simulated", 1980 + np.arange(40), recruitment, ssb, uncertainty)


@pytest.mark.parametrize(
    ("ssb", "recruitment", "stock_type", "blim"),
    [
        (WIDE, np.where(np.isin(WIDE, [90, 300]), 20, 1), 1, 90),
        (WIDE, np.minimum(WIDE, 150), 2, 150),
        (WIDE, WIDE, 3, 400),
        (WIDE, np.exp(-WIDE / 300), 4, 10),
        (WIDE, np.ones(40), 5, 10),
        (NARROW, np.ones(40), 6, 100 / 1.4),
    ],
)
def test_each_pattern_suggests_its_type_and_blim(ssb, recruitment, stock_type, blim):
    history = History.of(stock_of(ssb, recruitment * NOISE))
    evidence = Evidence(fitted("hockey_stick", history, None), ssb)
    assert evidence.suggested_type() == stock_type
    assert evidence.blim(stock_type, 1.4) == pytest.approx(blim, rel=0.05)


@pytest.mark.parametrize(
    ("stated", "given", "sd"),
    [
        ({}, None, 0.2),
        ({"ssb_cv": np.full(40, 0.05)}, None, 0.2),
        ({"ssb_sd": 0.4 * WIDE}, None, np.sqrt(np.log(1.16))),
        ({"ssb_low": WIDE * np.exp(-0.588), "ssb_high": WIDE * np.exp(0.588)}, None, 0.3),
        ({"ssb_sd": 0.4 * WIDE}, 0.1, 0.1),
    ],
)
def test_bpa_stands_above_blim_by_the_error_of_the_last_ssb(stated, given, sd):
    buffer = precautionary_buffer(stock_of(WIDE, WIDE, **stated), given)
    assert buffer == pytest.approx(np.exp(1.645 * sd))
