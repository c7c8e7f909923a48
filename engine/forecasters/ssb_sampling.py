"""Forecasts that draw from the whole history, in a way that depends on the parents' SSB."""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from engine.curves.fit import MIN_PAIRS
from engine.forecasters import pools
from engine.forecasters.contract import Family, Method, Model, Need, Paths, Source, Step
from engine.forecasters.parts import Centre, centre_plus, proportional, uniform
from engine.forecasters.settings import MethodSettings
from engine.history import History, Pairs
from engine.models.classes import CLASSES, Classes, three_classes
from engine.numbers import brief
from engine.records import Floats

_CLASSES = (
    "The classes are the exact k-means solution on the natural scale, so they need no random "
    "start, and an SSB belongs to the class with the nearest mean."
)
_ANY_SPAWNERS = (
    "Recruitment stays in the low class however far SSB falls, until there are no spawners at all."
)


def _any_spawners(ssb: Paths) -> Paths:
    return np.where(ssb > 0, 0.0, -np.inf)


def _log_rates(pairs: Pairs) -> Floats:
    return np.asarray(pairs.log_recruitment - np.log(pairs.ssb))


def _split(values: Floats, classes: Classes, by: Floats) -> list[Floats]:
    member = classes.of(by)
    return [values[member == each] for each in range(CLASSES)]


def _by_class(
    centre: Centre, pairs: Pairs, classes: Classes, quantiles: Sequence[pools.Quantiles]
) -> Model:
    """x = centre(S) + a draw from the distribution of the class of S."""

    def start(draws: int, rng: Generator) -> Step:
        def step(ssb: Paths) -> Paths:
            member, values = classes.of(ssb), uniform(draws, rng)
            for each in range(member.min(), member.max() + 1):
                inside = member == each
                values[inside] = quantiles[each](values[inside])
            return centre(ssb) + values

        return step

    low, medium, high = np.bincount(classes.of(pairs.ssb), minlength=CLASSES)
    first, second = (brief(limit) for limit in classes.limits)
    sizes = f"{low} low, {medium} medium and {high} high"
    caveat = " A class of one year says nothing of the spread." if 1 in (low, medium, high) else ""
    return Model(start, f"Years by SSB: {sizes}, divided at {first} and {second}.{caveat}")


def _ecdf_by_class(centre: Centre, pairs: Pairs, values: Floats) -> Model:
    classes = three_classes(pairs.ssb, "SSB")
    quantiles = [pools.interpolated(pool) for pool in _split(values, classes, pairs.ssb)]
    return _by_class(centre, pairs, classes, quantiles)


def _fit_ecdf_rs(history: History, _settings: MethodSettings) -> Model:
    pairs = history.require_pairs(MIN_PAIRS)
    draws = pools.drawn(pools.interpolated(_log_rates(pairs)))
    return centre_plus(proportional, draws, f"Recruits per spawner from {len(pairs)} years.")


ECDF_RS = Method(
    key="ecdf_rs",
    label="Empirical CDF of R/SSB",
    family=Family.SAMPLING,
    source=Source.VAN_BEVEREN,
    fit=_fit_ecdf_rs,
    idea="Draw recruits per spawner from the whole history, and multiply by the parents' SSB.",
    equation="R[t] = S F⁻¹(u),  u ~ U(0, 1),  F the interpolated CDF of R/S",
    assumptions="Recruitment is proportional to SSB. Nothing slows a growing stock, so a long "
    "projection at low fishing mortality can rise without limit.",
    departures="The paper calls it ecdfS.",
    needs=(Need.SSB,),
)


def _fit_ecdf_r3(history: History, _settings: MethodSettings) -> Model:
    pairs = history.require_pairs(MIN_PAIRS)
    return _ecdf_by_class(_any_spawners, pairs, pairs.log_recruitment)


ECDF_R3 = Method(
    key="ecdf_r3",
    label="Empirical CDF by SSB class",
    family=Family.SAMPLING,
    source=Source.VAN_BEVEREN,
    fit=_fit_ecdf_r3,
    idea="Sort the years into low, medium and high SSB, and draw recruitment from the years in "
    "the parents' class.",
    equation="R[t] = F[k]⁻¹(u),  u ~ U(0, 1),  F[k] the interpolated CDF of R in the class k of S",
    assumptions=f"Only the class of SSB matters. {_ANY_SPAWNERS} A class of few years gives a "
    "narrow interval, and a class of one year gives none.",
    departures=_CLASSES,
    needs=(Need.SSB,),
)


def _fit_ecdf_rs3(history: History, _settings: MethodSettings) -> Model:
    pairs = history.require_pairs(MIN_PAIRS)
    return _ecdf_by_class(proportional, pairs, _log_rates(pairs))


ECDF_RS3 = Method(
    key="ecdf_rs3",
    label="Empirical CDF of R/SSB by class",
    family=Family.SAMPLING,
    source=Source.VAN_BEVEREN,
    fit=_fit_ecdf_rs3,
    idea="Draw recruits per spawner from the years in the parents' class of SSB (low, medium or "
    "high), and multiply by their SSB.",
    equation="R[t] = S F[k]⁻¹(u),  u ~ U(0, 1),  F[k] the interpolated CDF of R/S in the class k "
    "of S",
    assumptions="Recruitment is proportional to SSB within a class, even above the highest SSB "
    "seen. A class of few years gives a narrow interval, and a class of one year gives none.",
    departures=f"The paper calls it ecdfS3. {_CLASSES}",
    needs=(Need.SSB,),
)


def _fit_markov(history: History, _settings: MethodSettings) -> Model:
    pairs = history.require_pairs(MIN_PAIRS)
    recruitment = np.exp(pairs.log_recruitment)
    parents, recruits = three_classes(pairs.ssb, "SSB"), three_classes(recruitment, "recruitment")
    ranges = _split(pairs.log_recruitment, recruits, recruitment)
    quantiles = [
        pools.interpolated_mixture(
            ranges, np.bincount(recruits.of(produced), minlength=CLASSES) / len(produced)
        )
        for produced in _split(recruitment, parents, pairs.ssb)
    ]
    return _by_class(_any_spawners, pairs, parents, quantiles)


MARKOV = Method(
    key="markov",
    label="Markov matrix",
    family=Family.SAMPLING,
    source=Source.VAN_BEVEREN,
    fit=_fit_markov,
    idea="The parents' class of SSB sets the chances of a poor, middling or strong year class, "
    "whose size is then drawn from all the years of that kind.",
    equation="R[t] = F[j]⁻¹(u),  P(recruitment class j | SSB class k) = n[k, j] / n[k]",
    assumptions="The chances never change, and a pairing of classes that has not been seen cannot "
    f"happen. {_ANY_SPAWNERS}",
    departures=_CLASSES,
    needs=(Need.SSB,),
)
