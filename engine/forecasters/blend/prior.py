"""The kinds of number that the blend takes from other stocks. `learned.py` holds their values."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Prior:
    """Each number is on a scale without bounds. A `_spread` is an sd among the candidates."""

    # The log variance of the regime, and of white noise, over that of the short memory.
    regime: float
    regime_spread: float
    noise: float
    noise_spread: float
    # The logit of the share of a regime that is left a year later.
    persistence: float
    # The short memory is AR(2). These are atanh of its two partial autocorrelations.
    first_lag: float
    first_lag_spread: float
    second_lag: float
    second_lag_spread: float
    # The log of the SSB at which recruitment is halved, over the SSB of the first ten years.
    half_saturation: float
    # The log of a typical stock's variance, and of the number of years that this guess is worth.
    variance: float
    variance_years: float
    # Logits of the share of a year's evidence, on the variance and on the candidates, that is
    # kept a year later.
    variance_memory: float
    evidence_memory: float
    # The log of a factor on the forecast's variance.
    widening: float

    # The rest apply only to provisional estimates. The log variance of the last year's revision,
    # over the stock's, and the logit of the share of it that the year before has.
    revision: float
    revision_fade: float
    # The log of a further relative variance, for last years that look filled in.
    filled_in: float
    # The log variance, over the recent autocovariance, that later assessments add to the future.
    reassessment: float
