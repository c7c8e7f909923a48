"""Forecasts that take recruitment to switch between regimes."""

import numpy as np
from numpy.random import Generator

from engine.errors import FitError
from engine.forecasters.averages import lognormal_like
from engine.forecasters.contract import Family, Method, Model, Need, Paths, Source, Step
from engine.forecasters.parts import normal, uniform
from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.models.switching import SD_FLOOR, fit_switching
from engine.numbers import percent
from engine.regimes.boxes import Change, find_regimes

MIN_FORECAST_REGIME = 7
MIN_HMM_PAIRS = 10


def _fit_pelt(history: History, _settings: MethodSettings) -> Model:
    *earlier, last = find_regimes(history, Change.MEAN_AND_VARIANCE, MIN_FORECAST_REGIME)
    if np.ptp(last.log_recruitment) == 0:
        raise FitError(f"recruitment is constant in the last regime, from {last.first_year}")
    summary = f"The regime since {last.first_year}" if earlier else "No shift found, so all years"
    return lognormal_like(last.log_recruitment, summary)


PELT = Method(
    key="pelt",
    label="Last regime (PELT)",
    family=Family.REGIME,
    source=Source.SELLINGER,
    fit=_fit_pelt,
    idea="Find the last shift in the mean and variance of recruitment, and draw from since then.",
    equation="x[t] = mean(x in last regime) + e[t],  e ~ N(0, sd(x in last regime)²)",
    assumptions="The current regime lasts. A regime has at least 7 years; a change costs 6n/(n−4).",
)


def _fit_hmm(history: History, _settings: MethodSettings) -> Model:
    ssb = history.require_pairs(MIN_HMM_PAIRS).ssb
    scale, highest = ssb.mean(), ssb.max() / ssb.mean()
    fit = fit_switching(
        history.parent_ssb / scale, history.log_recruitment - np.log(history.parent_ssb)
    )

    def start(draws: int, rng: Generator) -> Step:
        state = (uniform(draws, rng) < fit.high[-1]).astype(np.int64)

        def step(parents: Paths) -> Paths:
            state[:] = np.where(uniform(draws, rng) < fit.stay[state], state, 1 - state)
            slope, s = fit.slope[state], parents / scale
            # Recruits per spawner that rise with SSB would explode if carried past the data.
            centre = fit.intercept[state] + slope * np.where(slope > 0, np.minimum(s, highest), s)
            with np.errstate(divide="ignore"):
                return np.asarray(np.log(parents) + centre + fit.sd[state] * normal(draws, rng))

        return step

    summary = (
        f"{percent(fit.high[-1])} probability of the more productive state in {history.origin}."
    )
    caution = "On a bound: one state's sd is on its floor." if fit.sd.min() <= SD_FLOOR else ""
    return Model(start, f"{summary} {caution}".strip(), caution)


HMM = Method(
    key="hmm",
    label="Hidden Markov",
    family=Family.REGIME,
    source=Source.SELLINGER,
    fit=_fit_hmm,
    idea="Productivity switches between two hidden states, each with its own Ricker line.",
    equation="log(R/S) = a[k] + b[k] S + e,  e ~ N(0, σ[k]²),  k a two-state Markov chain",
    assumptions="There are two states, and the chances of switching never change.",
    departures="Each path draws its own states, where the published code draws one for all. Paths "
    "follow each state's regression, not its mean. The fit takes the best of 120 starts, with a "
    "floor of 0.05 on each sd, and a rising line is held level beyond the highest SSB seen.",
    needs=(Need.SSB,),
)
