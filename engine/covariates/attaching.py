"""Give a stock its covariates, in its earlier assessments too."""

from collections import Counter
from collections.abc import Sequence

from engine.covariates.covariate import DEMOGRAPHIC, Covariate
from engine.covariates.demography import demographic_covariates
from engine.errors import InputError
from engine.stock import Stock

SETTINGS = ("used", "group", "lag", "delay", "log")


def on_offer(stock: Stock) -> list[Covariate]:
    """The stock's covariates, and then those that its at-age data can give."""
    names = {each.name for each in stock.covariates}
    derived = (each for each in demographic_covariates(stock) if each.name not in names)
    return [*stock.covariates, *derived]


def with_covariates(stock: Stock, covariates: Sequence[Covariate]) -> Stock:
    """The stock with just these covariates."""
    for name, count in Counter(each.name for each in covariates).items():
        if count > 1:
            raise InputError(f"{stock.name}: two covariates are named {name}. Rename one.")
    vintages = [
        earlier.replace(covariates=[_as_known_to(earlier, each, stock) for each in covariates])
        for earlier in stock.vintages
    ]
    return stock.replace(covariates=covariates, vintages=vintages)


def _as_known_to(earlier: Stock, covariate: Covariate, latest: Stock) -> Covariate:
    """An earlier assessment's own series if it has one, under the latest's settings.

    A demographic series is an assessment's estimate, so the latest's is never lent to it.
    """
    own = next((each for each in on_offer(earlier) if each.name == covariate.name), None)
    if own is not None:
        covariate = covariate.replace(years=own.years, values=own.values)
    elif covariate.group == DEMOGRAPHIC:
        covariate = covariate.replace(years=[], values=[])
    stated = all(s.by_year_class or s.recruitment_age is not None for s in (earlier, latest))
    if covariate.lag is None or not stated:
        return covariate
    # The same year class is listed under another year where the recruitment age has changed.
    lag = covariate.lag + earlier.lag - latest.lag
    return covariate.replace(lag=lag) if lag >= 0 else covariate.replace(used=False)


def with_settings_of(stock: Stock, models: Sequence[Covariate]) -> Stock:
    """The stock with the settings of `models` on each of its own covariates of the same name."""
    settings = {each.name: each.model_dump(include=set(SETTINGS)) for each in models}
    offered = [each.replace(**settings.get(each.name, {})) for each in on_offer(stock)]
    held = {each.name for each in stock.covariates}
    return with_covariates(stock, [each for each in offered if each.used or each.name in held])
