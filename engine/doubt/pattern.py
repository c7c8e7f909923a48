"""The pattern of past revisions, and what it says of one stock. `learned.py` holds the numbers."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from engine.doubt.revisions import PEELS, last_data_year, own_revisions
from engine.doubt.stated import stated_log_sd
from engine.records import Floats
from engine.stock import Stock

Z95 = float(ndtri(0.95))
# However much is known of a stock, each side keeps this share of its general width.
LEAST_WIDTH = 0.5


@dataclass(frozen=True)
class RevisionPattern:
    """All in logs, of a later estimate over the assessment's."""

    # The 5% and 95% points for SSB in the last year with data, and their ratio a year later.
    low: float
    high: float
    growth: float
    # Both widen as (the stock's stated sd / `usual_sd`) ** `sd_power`,
    usual_sd: float
    sd_power: float
    # and as (the mean size of its own revisions / `usual_size`) ** (`size_power` × trust).
    usual_size: float
    size_power: float
    # Both move by `persistence` × trust × (the mean of its own revisions - `usual_bias`).
    usual_bias: float
    persistence: float
    # The sd of a year class's revision: the newest, the oldest, and the yearly fall between them.
    newest_sd: float
    oldest_sd: float
    settling: float

    def own_sd(self, years_seen: ArrayLike) -> Floats:
        """A year class's sd beyond that of SSB, by the years of data on it since it recruited."""
        fading = self.settling ** np.maximum(years_seen, 0)
        whole = self.oldest_sd + (self.newest_sd - self.oldest_sd) * fading
        shared = (self.high - self.low) / (2 * Z95)
        return np.asarray(np.sqrt(np.maximum(whole**2 - shared**2, 0)))


@dataclass(frozen=True)
class OwnRecord:
    """What one stock shows of its own error. NaN is unknown. Arrays hold many stocks."""

    stated_sd: Floats | float = np.nan
    # Of its own revisions: how many, their mean, and their mean size.
    count: Floats | float = 0
    bias: Floats | float = np.nan
    size: Floats | float = np.nan

    @classmethod
    def of(cls, stock: Stock, mohns_rho: float | None = None) -> "OwnRecord":
        """A `mohns_rho` from the user's own peels takes the place of the vintages' mean."""
        (sd,) = stated_log_sd(stock, "ssb", np.array([last_data_year(stock)]))
        revisions = own_revisions(stock)
        size = float(np.mean(np.abs(revisions))) if revisions else np.nan
        if mohns_rho is not None:
            return cls(
                sd, PEELS, -float(np.log1p(mohns_rho)), size if len(revisions) == PEELS else np.nan
            )
        return cls(sd, len(revisions), float(np.mean(revisions)) if revisions else np.nan, size)


def width_and_shift(pattern: RevisionPattern, own: OwnRecord) -> tuple[Floats, Floats]:
    """How a stock's own record scales and moves the general revisions: 1 and 0 with none."""
    trust = own.count / (own.count + 1)
    # Half of the size is the usual one, so that a run of small revisions cannot close the interval.
    size = (1 + own.size / pattern.usual_size) / 2
    width = np.nan_to_num(own.stated_sd / pattern.usual_sd, nan=1) ** pattern.sd_power
    width = width * np.nan_to_num(size, nan=1) ** (pattern.size_power * trust)
    shift = pattern.persistence * trust * np.nan_to_num(own.bias - pattern.usual_bias)
    return np.asarray(width), np.asarray(shift)


def revision_tails(pattern: RevisionPattern, own: OwnRecord) -> tuple[Floats, Floats]:
    """The 5% and 95% points of the revision to come, for SSB in the last year with data."""
    width, shift = width_and_shift(pattern, own)
    return (
        np.minimum(pattern.low * width + shift, LEAST_WIDTH * pattern.low),
        np.maximum(pattern.high * width + shift, LEAST_WIDTH * pattern.high),
    )


def two_piece(scores: Floats, low: Floats | float, high: Floats | float) -> Floats:
    """Standard normal `scores` as errors with a median of 0, and these 5% and 95% points."""
    return np.asarray(np.abs(scores) / Z95 * np.where(scores < 0, low, high))
