"""How much of a difference in mean score could be luck."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from engine.records import Floats, Mask
from engine.resampling import circular_blocks

REPLICATES = 1000
LEVEL = 0.95
# With this many stocks, whole stocks are resampled; with fewer, blocks of years within each.
STOCKS_TO_RESAMPLE = 10
MIN_BLOCKS = 3
# Beyond this, more degrees of freedom change little.
AMPLE_FREEDOM = 100


@dataclass(frozen=True, eq=False)
class Resampled:
    """Bootstrap replicates (rows) of the error in each method's (column's) mean loss.

    Their spread is itself an estimate, from few blocks: it has `freedom` degrees of freedom.
    """

    errors: Floats
    freedom: int


def resampled_means(losses: pd.DataFrame, horizon: int) -> Resampled | None:
    """Bootstrap each method's (column's) mean loss, or give None if there are too few rows.

    `losses` is indexed by stock, then by origin in order. Each stock weighs the same. Forecasts
    `horizon` years ahead overlap for that long, so no block is shorter.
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
    return Resampled(error / len(pieces), max(int(blocks - 1), 2))


def _overlap_captured(block: int, horizon: int) -> float:
    """The share of a mean's variance that blocks see, when losses overlap for `horizon` years."""
    lags = np.abs(np.arange(1 - horizon, horizon))
    return float(((1 - lags / horizon) * (1 - lags / block)).sum() / horizon)


def confidence_set(means: Floats, resampled: Resampled) -> Mask:
    """The model confidence set of Hansen, Lunde and Nason (2011), by their range statistic.

    The worst method is dropped for as long as the largest standardised difference among those
    left exceeds what luck gives. The set holds the truly best with probability `LEVEL`.
    """
    errors, freedom = resampled.errors, min(resampled.freedom, AMPLE_FREEDOM)
    behind = (means[:, None] - means) / _spread_of_differences(errors)
    # Each replicate is standardised by a spread as poorly known as the real one, pair by pair.
    few = errors[np.random.default_rng(1).integers(len(errors), size=(len(errors), freedom))]
    luck = (errors[:, :, None] - errors[:, None, :]) / _spread_of_differences(few)
    kept = np.ones(len(means), dtype=np.bool_)
    while kept.sum() > 1:
        pairs = np.outer(kept, kept)
        worst = np.where(pairs, behind, -np.inf).max(axis=1)
        if worst.max() <= np.quantile(luck[:, pairs].max(axis=1), LEVEL):
            break
        kept[worst.argmax()] = False
    return kept


def _spread_of_differences(errors: Floats) -> Floats:
    """The root mean square, over rows, of each column less each other."""
    products = errors.swapaxes(-1, -2) @ errors / errors.shape[-2]
    squares = np.diagonal(products, axis1=-2, axis2=-1)
    variance = squares[..., :, None] + squares[..., None, :] - 2 * products
    return np.asarray(np.sqrt(variance.clip(min=0)) + 1e-9)
