"""Forecasts that draw from the recruitments of the recent past."""

import numpy as np

from engine.errors import FitError
from engine.forecasters import pools
from engine.forecasters.contract import Family, Method, Model, Source
from engine.forecasters.parts import centre_plus, level, proportional
from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.numbers import brief, percent

BLOCK_YEARS = 3
_RECENT = "The recent past stands for the future, whatever the SSB. No draw lies outside its range."
_POOL = (
    "The pool is a setting, 10 years by default; the paper's is a year longer than the forecast."
)


def _fit_random(history: History, settings: MethodSettings) -> Model:
    pool = pools.recent(history, settings.pool_years)
    draws = pools.drawn(pools.equally(pool.log_recruitment))
    return centre_plus(level(0), draws, f"Draws from {pool}.")


RANDOM = Method(
    key="random",
    label="Random sampling",
    family=Family.SAMPLING,
    source=Source.VAN_BEVEREN,
    fit=_fit_random,
    idea="Each future year repeats one of the recent recruitments, chosen at random.",
    equation="R[t] = R[i],  i equally likely to be any year of the pool",
    assumptions=f"{_RECENT} One year says nothing about the next.",
    departures=_POOL,
    settings=("pool_years",),
)


def _fit_tapered(history: History, settings: MethodSettings) -> Model:
    pool = pools.recent(history, settings.pool_years)
    weights = 1 / (history.origin + 1 - pool.years)
    draws = pools.drawn(pools.weighted(pool.log_recruitment, weights))
    summary = f"Draws from {pool}; the last has {percent(1 / weights.sum())} of the weight."
    return centre_plus(level(0), draws, summary)


TAPERED = Method(
    key="tapered",
    label="Tapered sampling",
    family=Family.SAMPLING,
    source=Source.VAN_BEVEREN,
    fit=_fit_tapered,
    idea="Each future year repeats a recent recruitment, and the newest are chosen most often.",
    equation="R[t] = R[i],  P(i) ∝ 1 / (origin − i + 1) over the years of the pool",
    assumptions=f"{_RECENT} The weights are the same at every horizon.",
    departures=f"{_POOL} The main text gives no formula for the weights; those here are 1, 1/2, "
    "1/3 and so on, counting back from the last year.",
    settings=("pool_years",),
)


def _fit_window(history: History, settings: MethodSettings) -> Model:
    pool = pools.recent(history, settings.pool_years)
    summary = f"Draws from the last 2 years at first, widening to {pool}."
    return centre_plus(level(0), pools.widening(pool.log_recruitment), summary)


WINDOW = Method(
    key="window",
    label="Expanding-window sampling",
    family=Family.SAMPLING,
    source=Source.VAN_BEVEREN,
    fit=_fit_window,
    idea="The further ahead the forecast, the further back it reaches for a recruitment to repeat.",
    equation="R[origin + h] = R[i],  i any of the last h + 1 years, at most the whole pool",
    assumptions=f"{_RECENT} The first year has only two values, so its interval is narrow.",
    departures=f"{_POOL} The main text gives no first width; starting from two years fills the "
    "paper's pool in the last year of its forecast.",
    settings=("pool_years",),
)


def _fit_block(history: History, settings: MethodSettings) -> Model:
    pool = pools.recent(history, settings.pool_years)
    draws = pools.in_blocks(pool.log_recruitment, BLOCK_YEARS)
    return centre_plus(level(0), draws, f"Blocks of {BLOCK_YEARS} years from {pool}.")


BLOCK = Method(
    key="block",
    label="Block sampling",
    family=Family.SAMPLING,
    source=Source.VAN_BEVEREN,
    fit=_fit_block,
    idea="Three future years at a time come from one run of three recent years, so good and poor "
    "spells persist.",
    equation="R[t] = R[b + j],  j any of 0, 1, 2;  a new block b from the pool every third year",
    assumptions=f"{_RECENT} Years at the ends of the pool are in fewer blocks, and so are drawn "
    "less often.",
    departures=f"{_POOL} A block is three successive estimates, and may span a missing year.",
    settings=("pool_years",),
)


def _fit_ecdf_r(history: History, settings: MethodSettings) -> Model:
    pool = pools.recent(history, settings.pool_years)
    draws = pools.drawn(pools.interpolated(pool.log_recruitment))
    summary = f"Draws between {pool}."
    if not settings.decline_at_low_ssb:
        return centre_plus(level(0), draws, summary)
    pairs = history.pairs
    if len(pairs) == 0:
        raise FitError("needs SSB to decline at low SSB, and no recruitment has a known parent SSB")
    lowest, year = pairs.ssb.min(), pairs.years[pairs.ssb.argmin()] - history.lag
    return centre_plus(
        lambda ssb: proportional(np.minimum(ssb / lowest, 1)),
        draws,
        f"{summary} They decline to zero below the SSB of {year} ({brief(lowest, 6)}).",
    )


ECDF_R = Method(
    key="ecdf_r",
    label="Empirical CDF of recruitment",
    family=Family.SAMPLING,
    source=Source.VAN_BEVEREN,
    fit=_fit_ecdf_r,
    idea="Draw from the recent recruitments and from the values between them, as AGEPRO's model "
    "14 does.",
    equation="R[t] = F⁻¹(u),  u ~ U(0, 1),  F the pool's interpolated CDF;  with the decline, "
    "times min(1, S / lowest S)",
    assumptions=f"{_RECENT} With the decline on, both hold only down to the lowest SSB seen.",
    departures=f"{_POOL} The decline at low SSB is AGEPRO's model 21 and is not in the paper. "
    "AGEPRO asks for the threshold; here it is the lowest parent SSB of the whole series.",
    settings=("pool_years", "decline_at_low_ssb"),
)
