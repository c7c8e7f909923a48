"""What could be known of a stock at the origin that may explain its errors (their table 2)."""

import numpy as np

from engine.comparison.metrics import age_at_half_maturity, lag_one, proportional_variability
from engine.history import History
from engine.records import Floats, Integers

TRAITS = ("a50", "autocorrelation", "variability")


def traits(history: History, ages: Integers, maturity: Floats) -> dict[str, float]:
    """The age at half maturity, and recruitment's lag-1 autocorrelation and variability."""
    return {
        "a50": float(age_at_half_maturity(ages, maturity[None])[0]),
        "autocorrelation": lag_one(np.exp(history.log_recruitment)),
        "variability": proportional_variability(np.exp(history.observed)),
    }
