"""What a file states of its errors is checked when the stock is made."""

import numpy as np
import pytest

from engine.errors import InputError
from engine.stated_errors import StatedErrors
from tests.stocks import with_every_field

STOCK = with_every_field()


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({}, "no standard error"),
        ({"ssb": [1, np.nan]}, "ssb is incomplete"),
        ({"log_covariance": [[1, 0, 0], [0, 1, 0]]}, "not a covariance"),
        ({"log_covariance": [[1, 2], [2, 1]]}, "not a covariance"),
        ({"log_covariance": np.eye(2)}, "there are 2 ages, but the at-age data have"),
        ({"numbers": np.ones((5, 2))}, "there are 2 ages, but the at-age data have"),
    ],
)
def test_errors_that_cannot_be_used_are_refused(given, message):
    with pytest.raises(InputError, match=message):
        STOCK.replace(stated_errors=StatedErrors(source="Simulated", year=2020, **given))


@pytest.mark.parametrize(
    ("ssb_unit", "catch_unit", "label"),
    [("kt", "", "kt"), ("billion eggs", "", ""), ("spawning output", "tonnes", "tonnes")],
)
def test_catch_is_never_labelled_in_eggs(ssb_unit, catch_unit, label):
    assert STOCK.replace(ssb_unit=ssb_unit, catch_unit=catch_unit).unit_of_catch == label
