"""Simulated age-structured stocks, and methods whose recruitment is known."""

from dataclasses import replace
from functools import cache

import numpy as np

from engine.examples import example_stocks
from engine.forecasters.contract import Model, Need
from engine.forecasters.registry import METHODS
from engine.projection.preparation import prepare
from engine.projection.project import projectors
from engine.projection.settings import ProjectionSettings
from workspace.readers import read_paths


@cache
def example(index=1):
    """By default the stock with a strong curve: 1971-2025, ages 1-10."""
    return example_stocks()[index]


@cache
def assessed_stocks(data):
    return {stock.name: stock for stock in read_paths([data / "age_structured"]).stocks}


def with_matrices(stock, **changes):
    """The stock with some matrices changed, and its SSB recomputed from them."""
    at_age = stock.at_age.replace(**changes)
    return stock.replace(at_age=at_age, ssb=at_age.ssb())


def recruiting_at(age, before_spawning=0.0):
    """The example with its ages relabelled to start at `age`."""
    matrices = example().at_age
    share = np.full(matrices.f.shape, before_spawning)
    stock = with_matrices(
        example(),
        ages=matrices.ages - 1 + age,
        fbar_ages=(3 + age, 7 + age),
        f_before_spawning=share,
        m_before_spawning=share,
    )
    return stock.replace(recruitment_age=age)


@cache
def without_density_dependence():
    """The example with recruits per spawner that rise with SSB, so curves end on their bound."""
    stock = example()
    ssb, numbers = stock.ssb, stock.at_age.numbers.copy()
    wobble = np.exp(0.1 * np.sin(np.arange(1, len(ssb))))
    numbers[1:, 0] = numbers[1:, 0].mean() * (ssb[:-1] / ssb.mean()) ** 1.2 * wobble
    return stock.replace(recruitment=numbers[:, 0], at_age=stock.at_age.replace(numbers=numbers))


def exact(recruits_from):
    """A method with no noise: a function from parent SSB to recruits."""
    model = Model(lambda _draws, _rng: lambda ssb: np.log(recruits_from(ssb)))
    return replace(METHODS["mean"], key="exact", fit=lambda *_: model, needs=(Need.SSB,))


def projector(stock=None, method="mean", **settings):
    """With no doubt about the stock, unless the settings ask for it."""
    settings = {"draws": 200, "uncertainty": "none", **settings}
    basis = prepare(stock or example(), ProjectionSettings(**settings))
    return projectors(basis, [METHODS.get(method, method)])[0]
