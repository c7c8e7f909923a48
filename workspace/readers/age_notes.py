"""What the user is told of a stock's oldest age, and of weights that are zero."""

import numpy as np

from engine.assessment.oldest_age import oldest_age_dies_out
from engine.at_age import AtAge
from engine.numbers import spoken
from engine.records import Integers
from engine.years import spell_years
from workspace.readers.collector import Collector


def has_plus_group(at_age: AtAge, stated: bool | None, name: str, found: Collector) -> bool:
    """By the user's word, then the file's, then by whether the oldest fish live on."""
    if found.options.plus_group is not None:
        return found.options.plus_group
    oldest = f"age {at_age.ages[-1]}"
    if stated is False:
        found.note(f"there is no plus group: {oldest} dies out.", name)
        return False
    if not oldest_age_dies_out(at_age):
        return True
    outcome = (
        "though the file calls it a plus group. --no-plus-group lets it die out"
        if stated
        else "so it is taken to die out. --plus-group makes it a plus group"
    )
    found.note(f"{oldest} holds no survivors of its own, {outcome}.", name)
    return bool(stated)


def note_plus_groups(years: Integers, oldest: Integers, name: str, found: Collector) -> None:
    if np.ptp(oldest):
        spans = (f"{age} in {spell_years(years[oldest == age])}" for age in dict.fromkeys(oldest))
        found.note(
            f"the oldest age is {spoken(spans)}. That is read as a plus group that moves, and all "
            f"years are put on that of the last, {oldest[-1]}+.",
            name,
        )


def note_zero_weights(at_age: AtAge, name: str, found: Collector) -> None:
    """A weight of 0, for fish that spawn or are caught, usually means that none was weighed."""
    for kind, weight, counted, outcome in (
        ("stock", at_age.stock_weight, at_age.maturity, "SSB is too low then"),
        ("catch", at_age.catch_weight, at_age.f, "their catch weighs nothing then"),
    ):
        zero = (weight == 0) & (at_age.numbers * counted > 0)
        if zero.any():
            found.note(
                f"the {kind} weight is 0 at age {spell_years(at_age.ages[zero.any(axis=0)])} in "
                f"{spell_years(at_age.years[zero.any(axis=1)])}, where there are fish, so "
                f"{outcome}.",
                name,
            )
