"""Every forecasting method. Menus, flags, the reference and the contract tests derive from this."""

from collections.abc import Iterable
from difflib import get_close_matches

from engine.assumption import GROUP
from engine.errors import InputError
from engine.forecasters import (
    arma,
    averages,
    curves,
    environment,
    neighbours,
    rct3,
    regimes,
    rules,
    sampling,
    sibling,
    ssb_sampling,
    time_series,
)
from engine.forecasters.blend import BLEND
from engine.forecasters.contract import ALL, Method
from engine.stock import Stock

METHODS: dict[str, Method] = {
    method.key: method
    for method in (
        BLEND,
        averages.MEAN,
        time_series.AR1,
        curves.BEVERTON_HOLT,
        neighbours.SIMPLEX,
        regimes.HMM,
        regimes.PELT,
        sampling.RANDOM,
        sampling.TAPERED,
        sampling.WINDOW,
        sampling.BLOCK,
        sampling.ECDF_R,
        ssb_sampling.ECDF_RS,
        ssb_sampling.ECDF_R3,
        ssb_sampling.ECDF_RS3,
        ssb_sampling.MARKOV,
        neighbours.SIMPLEX_AR,
        time_series.RANDOM_WALK,
        time_series.ARIMA,
        time_series.ETS,
        curves.BEVERTON_HOLT_AR,
        curves.RICKER_AR,
        averages.RECENT_MEAN_AR,
        curves.CURVE_BOOTSTRAP,
        arma.CURVE_ARMA,
        environment.RICKER_COVARIATE,
        environment.GAM_ENSEMBLE,
        averages.GEOMEAN10,
        rct3.RCT3,
        sibling.SIBLING,
        rules.GROUPS_OWN,
        rules.GEOMEAN,
        rules.RESAMPLE,
        rules.FIXED,
    )
}
# What a page or command shows when the user has not chosen.
DEFAULT_METHODS = ("blend", "mean", "ar1", "beverton_holt", "simplex", "hmm", "pelt")


def known_keys(keys: Iterable[str]) -> tuple[str, ...]:
    """The keys without repeats, or an `InputError` that names the first unknown one."""
    chosen = tuple(dict.fromkeys(keys))
    if not chosen:
        raise InputError("Choose at least one method.")
    for key in chosen:
        if key != ALL and key not in METHODS:
            near = get_close_matches(key, METHODS, n=1)
            hint = f"Did you mean {near[0]}?" if near else f"Choose from {', '.join(METHODS)}."
            raise InputError(f"There is no method {key!r}. {hint}")
    return chosen


def methods_for(stock: Stock, keys: Iterable[str]) -> list[Method]:
    """The named methods, where "all" stands for those that apply and need nothing typed.

    The group's assumption comes first. A stock that has none passes over it, unless it is alone.
    """
    applicable = [
        key
        for key, method in METHODS.items()
        if method.applies_to(stock) and method is not rules.FIXED
    ]
    named = [each for key in known_keys(keys) for each in (applicable if key == ALL else [key])]
    others = [key for key in dict.fromkeys(named) if key != GROUP]
    first = [GROUP] if GROUP in named and (stock.assumption or not others) else []
    return [METHODS[key] for key in (*first, *others)]
