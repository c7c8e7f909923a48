from typing import Annotated

import pytest
from pydantic import Field

from engine.errors import InputError
from engine.experiments.design import Design


class Levels(Design):
    levels: tuple[Annotated[float, Field(le=1)], ...] = Field(default=(0.5,), title="Levels")
    extras: tuple[int, ...] = ()


@pytest.mark.parametrize(
    ("given", "levels"),
    [("−0.25, 0,0.0,", (-0.25, 0)), (0.5, (0.5,)), ([1, 0], (1, 0))],
)
def test_levels_come_from_text_a_number_or_a_list(given, levels):
    assert Levels(levels=given).levels == levels


@pytest.mark.parametrize("given", ["", "0,2", "nan", "-inf", "high"])
def test_bad_levels_are_refused_by_name(given):
    with pytest.raises(InputError, match=r"^Levels: "):
        Levels(levels=given)


def test_a_factor_that_is_empty_by_default_may_be_emptied():
    assert Levels(extras="3").replace(extras="").extras == ()
