"""How much of a difference in mean score could be luck."""

import numpy as np
import pandas as pd

from engine.records import Floats, Mask
from engine.resampling import circular_blocks

REPLICATES = 1000
LEVEL = 0.95
# With this many stocks, whole stocks are resampled; with fewer, blocks of years within each.
STOCKS_TO_RESAMPLE = 10
MIN_BLOCKS = 3


def resampled_means(losses: pd.DataFrame, horizon: int) -> Floats | None:
    """Bootstrap replicates (rows) of each method's (column's) mean loss; None if too few.

    `losses` is indexed by stock, then by origin in order. Each stock weighs the same. Forecasts
    `horizon` years ahead overlap for that long, so no block is shorter. A bootstrap of a few
    blocks is too narrow, so its spread is widened to that of Student's t.
    """
    rng = np.random.default_rng(0)
    stocks = [rows.to_numpy() for _, rows in losses.groupby(level=0, sort=False)]
    means = np.array([rows.mean(axis=0) for rows in stocks])
    if whole := len(stocks) >= STOCKS_TO_RESAMPLE:
        pieces, blocks = [(means, 1)], float(len(stocks))
    else:
        pieces = [(rows, max(horizon, round(len(rows) ** (1 / 3)))) for rows in stocks]
        counts = [len(rows) / block for rows, block in pieces]
        if sum(counts) < MIN_BLOCKS * np.sqrt(len(stocks)):
            return None
        blocks = sum(counts) - len(stocks) + 1

    error = np.zeros((REPLICATES, losses.shape[1]))
    for rows, block in pieces:
        n, centred = len(rows), rows - rows.mean(axis=0)
        if n >= 2 * block:
            picks = circular_blocks(n, block, REPLICATES, rng)
            captured = (1 - block / n) * _overlap_captured(block, 1 if whole else horizon)
            error += centred[picks].mean(axis=1) / np.sqrt(captured)
        else:
            # One block cannot show its own variation, so take that of the other stocks' means.
            others = means - means.mean(axis=0)
            error += others[rng.integers(len(stocks), size=REPLICATES)]
    freedom = max(blocks - 1, 2)
    tails = np.sqrt(freedom / rng.chisquare(freedom, (REPLICATES, 1)))
    return np.asarray(means.mean(axis=0) + tails * error / len(pieces))


def _overlap_captured(block: int, horizon: int) -> float:
    """The share of a mean's variance that blocks see, when losses overlap for `horizon` years."""
    lags = np.abs(np.arange(1 - horizon, horizon))
    return float(((1 - lags / horizon) * (1 - lags / block)).sum() / horizon)


def confidence_set(means: Floats, replicates: Floats) -> Mask:
    """The model confidence set of Hansen, Lunde and Nason (2011), by their range statistic.

    The worst method is dropped for as long as the largest standardised difference among those
    left exceeds what luck gives. The set holds the truly best with probability `LEVEL`.
    """
    error = replicates - means
    luck = error[:, :, None] - error[:, None, :]
    spread = luck.std(axis=0) + 1e-12
    behind, luck = (means[:, None] - means) / spread, luck / spread
    kept = np.ones(len(means), dtype=np.bool_)
    while kept.sum() > 1:
        pairs = np.outer(kept, kept)
        worst = np.where(pairs, behind, -np.inf).max(axis=1)
        if worst.max() <= np.quantile(luck[:, pairs].max(axis=1), LEVEL):
            break
        kept[worst.argmax()] = False
    return kept
