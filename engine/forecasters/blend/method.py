"""The blend as a method of the registry."""

from dataclasses import replace
from functools import partial

from engine.forecasters.blend.candidates import COUNT
from engine.forecasters.blend.paths import start_paths
from engine.forecasters.blend.posterior import posterior_of
from engine.forecasters.blend.prior import Prior
from engine.forecasters.blend.surveyed import with_surveys
from engine.forecasters.contract import Family, Method, Model, Source
from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.numbers import fixed


def blend_with(prior: Prior) -> Method:
    """The method under any prior, such as one learned without the species to be scored."""

    def fit(history: History, _settings: MethodSettings) -> Model:
        posterior = posterior_of(history, prior)
        _, sd = posterior.moments(*next(posterior.candidates.ahead()), history.future_ssb(1))
        summary = f"Average of {COUNT} models; log sd {fixed(sd[0])} in the first year."
        discounted = " The last estimates are discounted." if history.provisional else ""
        model = Model(
            partial(start_paths, replace(posterior, reassessment=0.0)),
            summary + discounted,
            start_estimates=partial(start_paths, posterior),
        )
        return with_surveys(model, history, posterior)

    return Method(
        key="blend",
        label="Blend",
        family=Family.COMBINED,
        source=Source.YEARCLASS,
        fit=fit,
        idea="Recruitment is a long-term level, a slowly changing regime, a memory of the last "
        "years and a response to SSB. Models that mix these in different shares are averaged by "
        "how well each has forecast this stock, starting from what is usual in other stocks.",
        equation="x[t] = μ + log(S / (S + K)) + regime[t] + memory[t] + e[t],  "
        "regime ~ AR(1),  memory ~ AR(2),  e ~ N(0, σ²)",
        assumptions="The stock is not unlike the assessed stocks from which the prior was learned. "
        "Recruitment never falls as SSB rises, stays level above the highest SSB known, and falls "
        "to zero somewhere below the lowest. Very strong year classes are rarer than a lognormal "
        "has them. An assessment's last estimates will be revised, so a live forecast discounts "
        "them.",
    )
