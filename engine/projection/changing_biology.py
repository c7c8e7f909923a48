"""Weights and maturity stray from their recent mean, as far as the stock's own have before."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from engine.records import Floats

# Departures are followed for this many years, and then drawn afresh.
LEADS = 5
RECENT_YEARS, LEAST_YEARS = 25, 5
# A larger log change of weight is a poor sample of a rare age, not growth.
LARGEST_CHANGE = 0.5


@dataclass(frozen=True, eq=False)
class ChangingBiology:
    """What the future may hold: by years ahead, age and precedent."""

    spawning_output: Floats
    catch_weight: Floats

    def years(self, draws: int, rng: Generator) -> Iterator[tuple[Floats, Floats]]:
        """Each year's spawning output and catch weight, with a column a path."""
        leads = list(range(LEADS))
        while True:
            picked = rng.permutation(np.resize(np.arange(self.catch_weight.shape[2]), draws))
            for lead in leads:
                yield self.spawning_output[lead][:, picked], self.catch_weight[lead][:, picked]
            leads = [LEADS - 1] * LEADS


def changing_biology(
    past: dict[str, Floats], mean: dict[str, Floats], span: int
) -> ChangingBiology | None:
    """A precedent is how the years after one departed from the mean of the `span` up to it.

    Each also counts reversed, so the median stays at `mean`. None if the `past` is too short, or
    never varies.
    """
    span, count = min(span, LEADS), len(past["maturity"])
    ends = np.arange(span, count - LEADS + 1)[-RECENT_YEARS:]
    if len(ends) < LEAST_YEARS:
        return None

    def departures(values: Floats) -> Floats:
        before = np.mean([values[ends - 1 - back] for back in range(span)], axis=0)
        changes = np.nan_to_num([(values[ends + lead] - before).T for lead in range(LEADS)])
        return np.concatenate([changes, -changes], axis=2)

    def weight(name: str) -> Floats:
        changes = departures(np.log(np.where(past[name] > 0, past[name], np.nan)))
        return np.asarray(
            mean[name][:, None] * np.exp(changes.clip(-LARGEST_CHANGE, LARGEST_CHANGE))
        )

    # No further from the mean than it is from 0 or 1, so that the limits do not move the median.
    room = np.minimum(mean["maturity"], 1 - mean["maturity"]).clip(0)[:, None]
    maturity = mean["maturity"][:, None] + departures(past["maturity"]).clip(-room, room)
    found = ChangingBiology(weight("stock_weight") * maturity, weight("catch_weight"))
    varies = any(not np.allclose(each, each[..., :1], atol=0) for each in vars(found).values())
    return found if varies else None
