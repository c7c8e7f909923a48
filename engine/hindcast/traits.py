"""What could be known of a stock at the origin that may explain its errors (their table 2)."""

import numpy as np

from engine.history import History
from engine.records import Floats, Integers

TRAITS = ("a50", "autocorrelation", "variability")


def traits(history: History, ages: Integers, maturity: Floats) -> dict[str, float]:
    """The age at half maturity, and recruitment's lag-1 autocorrelation and variability."""
    recruits = np.exp(history.log_recruitment)
    centred = recruits - np.nanmean(recruits)
    spread = np.nansum(centred**2)
    # Proportional variability is the mean of |a - b| / max(a, b) over all pairs of years.
    gaps = 1 - np.exp(-np.abs(history.observed[:, None] - history.observed))
    return {
        "a50": _age_at_half_maturity(ages, maturity),
        "autocorrelation": np.nansum(centred[1:] * centred[:-1]) / spread if spread else np.nan,
        "variability": gaps.sum() / (gaps.size - len(gaps)),
    }


def _age_at_half_maturity(ages: Integers, maturity: Floats) -> float:
    """Half of its highest value, since a two-sex model's maturity levels off at a half."""
    half = maturity.max() / 2
    first = int(np.argmax(maturity >= half))
    around = slice(max(first - 1, 0), first + 1)
    return float(np.interp(half, maturity[around], ages[around]))
