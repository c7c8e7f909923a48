import numpy as np
import pytest

from benchmarks.known_truth import UNFISHED_SSB
from engine.examples import UNFISHED_RECRUITMENT
from engine.unfished import ssb_per_recruit
from tests.age_structured import example

TRUE = UNFISHED_SSB / UNFISHED_RECRUITMENT


def test_it_is_the_unfished_ssb_over_the_recruits_that_built_it():
    assert ssb_per_recruit(example()) == pytest.approx(TRUE)


def test_it_is_in_the_units_of_the_series():
    stock = example().replace(recruitment=example().recruitment / 1000)
    assert ssb_per_recruit(stock) == pytest.approx(1000 * TRUE)


def test_nothing_after_the_origin_changes_it():
    stock = example()
    later = np.where(stock.years > 2000, 3.0, 1.0)
    at_age = stock.at_age.replace(stock_weight=stock.at_age.stock_weight * later[:, None])
    changed = stock.replace(at_age=at_age, recruitment=stock.recruitment * later**2)
    assert ssb_per_recruit(changed, 2000) == pytest.approx(TRUE)


def test_there_is_none_without_matrices_that_are_known_and_match():
    stock = example()
    assert ssb_per_recruit(stock.replace(at_age=None)) is None
    assert ssb_per_recruit(stock, 1960) is None
    assert ssb_per_recruit(stock.replace(ssb=10 * stock.ssb)) is None
