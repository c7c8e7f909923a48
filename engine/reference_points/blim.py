"""Blim by the ICES stock types, a type suggested from the pairs, and Bpa above it."""

from dataclasses import dataclass

import numpy as np
from scipy.stats import spearmanr

from engine.curves.fit import Curve
from engine.records import Floats
from engine.stock import Stock

# What the plot shows, and what Blim then is.
TYPES = {
    1: ("occasional very large year classes", "the lowest SSB that gave a large year class"),
    2: ("recruitment impaired at low SSB", "the breakpoint of a hockey stick"),
    3: ("recruitment still rising at the highest SSB", "the highest SSB"),
    4: ("recruitment that rises as SSB falls", "the lowest SSB, as this type has no rule"),
    5: ("no clear relation of recruitment to SSB", "the lowest SSB"),
    6: ("a narrow range of SSB and no impairment", "set so that Bpa is the lowest SSB"),
}
# A year class is large, or very large, at this many times the usual.
LARGE, VERY_LARGE = 4, 8
# Twice the log likelihood by which a hockey stick must beat a flat line: chi-squared at 5%.
IMPAIRED = 3.84
NARROW_RANGE = 2
# A plateau needs this many pairs beyond the breakpoint.
PLATEAU_PAIRS = 3
LEAST_SSB_SD = 0.2
Z_95, Z_975 = 1.645, 1.96


@dataclass(frozen=True, eq=False)
class Evidence:
    """A freely fitted hockey stick with its pairs, and every SSB of the same period."""

    stick: Curve
    ssb: Floats

    @property
    def breakpoint(self) -> float:
        """In the unit of SSB."""
        return float(self.stick.theta[0] * self.stick.scale)

    def suggested_type(self) -> int:
        """A rule of thumb for what an assessor judges by eye. It takes years as independent."""
        pairs = self.stick.pairs
        x, residuals = pairs.log_recruitment, self.stick.residuals
        if residuals.max() - np.median(residuals) >= np.log(VERY_LARGE):
            return 1
        if x.var() > self.stick.sigma**2 * np.exp(IMPAIRED / len(x)):
            return 2 if np.sum(pairs.ssb > self.breakpoint) >= PLATEAU_PAIRS else 3
        if self.ssb.max() < NARROW_RANGE * self.ssb.min():
            return 6
        falling = np.ptp(x) > 0 and spearmanr(pairs.ssb, x, alternative="less").pvalue < 0.025
        return 4 if falling else 5

    def blim(self, stock_type: int, buffer: float) -> float:
        """`buffer` is Bpa over Blim."""
        pairs, lowest = self.stick.pairs, float(self.ssb.min())
        x = pairs.log_recruitment
        large = x >= min(np.median(x) + np.log(LARGE), x.max())
        by_type = {
            1: float(pairs.ssb[large].min()),
            2: self.breakpoint,
            3: float(pairs.ssb.max()),
            6: lowest / buffer,
        }
        return by_type.get(stock_type, lowest)


def precautionary_buffer(stock: Stock, given_sd: float | None) -> float:
    """Bpa / Blim = exp(1.645 sd), with the log sd of the last SSB."""
    sd = max(_stated_sd(stock), LEAST_SSB_SD) if given_sd is None else given_sd
    return float(np.exp(Z_95 * sd))


def _stated_sd(stock: Stock) -> float:
    if stock.ssb is None:
        return 0
    stated = stock.uncertainty
    with np.errstate(all="ignore"):
        if "ssb_low" in stated and "ssb_high" in stated:
            sd = np.log(stated["ssb_high"] / stated["ssb_low"]) / (2 * Z_975)
        else:
            cv = stated["ssb_sd"] / stock.ssb if "ssb_sd" in stated else stated.get("ssb_cv", [0])
            sd = np.sqrt(np.log1p(np.square(cv)))
    known = sd[np.isfinite(sd)]
    return float(known[-1]) if len(known) else 0
