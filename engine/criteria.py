"""Information criteria for choosing among models."""

import numpy as np
from numpy.typing import ArrayLike

from engine.records import Floats


def aicc(log_likelihood: float, parameters: int, n: int) -> float:
    """-2 log L + 2kn/(n-k-1) (Hurvich and Tsai 1989), where k counts the variance too."""
    spare = n - parameters - 1
    return -2 * log_likelihood + 2 * parameters * n / spare if spare > 0 else np.inf


def akaike_weights(criteria: ArrayLike) -> Floats:
    """exp(-Δ/2), scaled to sum to 1."""
    values = np.asarray(criteria, dtype=np.float64)
    support = np.exp(-(values - values.min()) / 2)
    return np.asarray(support / support.sum())
