from itertools import combinations

import numpy as np
import pytest

from engine.errors import FitError
from engine.models.classes import three_classes


@pytest.mark.parametrize("seed", range(10))
def test_no_split_has_a_smaller_sum_of_squares(seed):
    values = np.sort(np.ceil(np.random.default_rng(seed).lognormal(2, 1, 20)))
    member = three_classes(values, "SSB").of(values)
    found = sum(values[member == k].var() * (member == k).sum() for k in range(3))
    splits = (np.split(values, cuts) for cuts in combinations(range(1, 20), 2))
    assert found == pytest.approx(min(sum(run.var() * len(run) for run in runs) for runs in splits))


@pytest.mark.parametrize("unit", [1e-3, 0.1, 7, 1e3])
def test_ties_break_the_same_way_in_any_units(unit):
    values, probes = np.arange(1.0, 11), np.arange(0, 11, 0.5)
    expected = three_classes(values, "SSB").of(probes)
    assert (three_classes(values * unit, "SSB").of(probes * unit) == expected).all()


def test_two_values_have_no_three_classes():
    with pytest.raises(FitError, match="SSB takes fewer than 3 values"):
        three_classes(np.array([1.0, 1, 2, 2]), "SSB")
