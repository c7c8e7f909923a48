"""The blend as a method of the registry."""

from functools import partial

import numpy as np

from engine.forecasters.blend.lattice import COUNT
from engine.forecasters.blend.paths import start_fish, start_paths, start_without_holding
from engine.forecasters.blend.posterior import Posterior, posterior_of
from engine.forecasters.blend.prior import Prior
from engine.forecasters.blend.spawners import ssb_can_be_held, without_ssb
from engine.forecasters.blend.surveyed import with_surveys
from engine.forecasters.contract import Family, Method, Model, Source, Start
from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.numbers import fixed, percent


def blend_with(prior: Prior) -> Method:
    """The method under any prior, such as one learned without the species to be scored."""

    def fit(history: History, _settings: MethodSettings) -> Model:
        posterior = first_year = posterior_of(history, prior)
        start_estimates: Start = partial(start_paths, posterior)
        if not ssb_can_be_held(history):
            blind, known = posterior_of(without_ssb(history), prior), ~np.isnan(history.pending_ssb)
            start_estimates = partial(start_without_holding, posterior, blind, known)
            first_year = posterior if known[:1].any() else blind
        model = Model(
            partial(start_fish, posterior, history.observed.max()),
            _summary(history, first_year),
            start_estimates=start_estimates,
        )
        return with_surveys(model, history, posterior)

    return Method(
        key="blend",
        label="Blend",
        family=Family.COMBINED,
        source=Source.YEARCLASS,
        fit=fit,
        idea="Recruitment is a long-term level, a slowly changing regime, a memory of the last "
        "years or a cycle, and a response to SSB. Models that mix these in different shares are "
        "averaged by how well each has forecast this stock, starting from what is usual in other "
        "stocks.",
        equation="x[t] = μ + log(S / (S + K)) + regime[t] + memory[t] + e[t],  "
        "regime ~ AR(1),  memory ~ AR(2),  e ~ N(0, σ²)",
        assumptions="The stock is not unlike the assessed stocks from which the prior was learned. "
        "Recruitment never falls as SSB rises, stays level above the highest SSB known, and falls "
        "to zero somewhere below the lowest. With at-age data, steepness has a prior. Very strong "
        "year classes are rarer than a lognormal has them. An assessment's last estimates will be "
        "revised, so a live forecast discounts them.",
    )


def _summary(history: History, posterior: Posterior) -> str:
    _, sd = posterior.moments(*next(posterior.candidates.ahead()), history.future_ssb(1))
    summary = f"Average of {COUNT} models; log sd {fixed(sd[0])} in the first year."
    if cycle := posterior.cycle:
        summary += f" A cycle of {cycle[0]} years has {percent(cycle[1])} of the weight."
    return f"{summary} The last estimates are discounted." if history.provisional else summary
