"""Salmon broods forecast from the part of them that has returned."""

from itertools import count

import numpy as np
from numpy.random import Generator

from engine.errors import FitError
from engine.forecasters.contract import Family, Method, Model, Need, Paths, Source, Step
from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.records import Floats
from engine.returns.regression import Prediction, predict
from engine.years import on_years, spell_years

# The least part of its median that a brood may be drawn as, since recruitment needs a logarithm.
FLOOR = 1e-3


def _fit(history: History, _settings: MethodSettings) -> Model:
    returns = history.returns
    if returns is None:
        raise FitError("needs returns by age")
    recruitment = np.exp(on_years(history.years, history.log_recruitment, returns.broods))
    sums = np.nansum(returns.numbers, axis=1)
    fitted = (recruitment > 0) & (sums > 0)
    past = np.nan_to_num(returns.numbers[fitted])
    begun = (returns.broods > history.origin) & ~np.isnan(returns.numbers).all(axis=1)
    broods = {
        int(brood): _brood(past, counts)
        for brood, counts in zip(returns.broods[begun], returns.numbers[begun], strict=True)
    }
    unseen = _brood(past, np.full(len(returns.ages), np.nan))
    # A stated total need not be the plain sum of the ages.
    scale = float(np.median(recruitment[fitted] / sums[fitted]))

    def start(draws: int, rng: Generator) -> Step:
        years = count(history.origin + 1)

        def step(_ssb: Paths) -> Paths:
            returned, rest = broods.get(next(years), unseen)
            fish = returned + rest.fish(rng.standard_normal(draws))
            return np.log(scale * np.maximum(fish, FLOOR * np.exp(rest.mean)))

        return step

    partly = (
        f"Broods {spell_years(broods)} have partly returned" if broods else "No brood has begun"
    )
    return Model(start, f"{partly}, by {returns.last_year}. Later ones are drawn about the mean.")


def _brood(past: Floats, counts: Floats) -> tuple[float, Prediction]:
    """The fish that have returned, and the regression of the rest on the last age that has."""
    out = np.isnan(counts)
    later, last = past[:, out].sum(axis=1), int(out.argmax()) - 1
    rest = predict(later) if last < 0 else predict(later, past[:, last], counts[last])
    return float(np.nansum(counts)), rest


SIBLING = Method(
    key="sibling",
    label="Sibling regression",
    family=Family.RETURNS,
    source=Source.YEARCLASS,
    fit=_fit,
    idea="The salmon of a brood that came back young tell how many are still at sea.",
    equation="R = returned + rest,  log(rest + c) = α + β log(last age returned + c′) + e",
    assumptions="The ages at which fish return do not drift, and SSB plays no part. Returns are "
    "known up to the year in which the last fitted brood became complete. A brood with no "
    "returns yet is drawn about the long-term mean.",
    needs=(Need.RETURNS,),
)
