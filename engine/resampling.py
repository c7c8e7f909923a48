"""Bootstrap samples that keep a series' short-range memory."""

import numpy as np
from numpy.random import Generator

from engine.records import Integers


def circular_blocks(n: int, block: int, replicates: int, rng: Generator) -> Integers:
    """Indices of `replicates` series of length `n`, each joined from random runs of `block`."""
    starts = rng.integers(n, size=(replicates, -(-n // block), 1))
    return ((starts + np.arange(block)) % n).reshape(replicates, -1)[:, :n]
