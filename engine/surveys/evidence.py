"""All the indices of one year class, pooled into one noisy observation of its log recruitment."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import nnls

from engine.history import History
from engine.records import Floats
from engine.surveys.calibration import Calibration, calibrate

# A guess at the correlation of two indices' errors, and the shared years that it is worth.
TYPICAL_CORRELATION, CORRELATION_YEARS = 0.3, 10.0
# The degrees of freedom of an index's errors. The fewer, the more a disagreement widens the result.
TAIL = 8.0


@dataclass(frozen=True, eq=False)
class Evidence:
    """The indices put a year class `surprise` above its expected log recruitment."""

    surprise: float
    # The inverse of that observation's variance. It is zero for a year class with no index.
    precision: float
    # Each calibrated index's part of the observation. They add up to one, if it has any precision.
    shares: Floats


def calibrated_ahead(history: History) -> Calibration | None:
    """The indices that cover a year class after the origin.

    The assessment has used those of earlier year classes, which therefore only calibrate.
    """
    ahead = [each for each in history.surveys if each.years[-1] > history.origin]
    return calibrate(history, ahead) if ahead else None


def error_correlation(calibration: Calibration) -> Floats:
    """How alike the indices' errors have been, shrunk towards the guess in Fisher's z."""
    seen = (~np.isnan(calibration.residuals)).astype(np.float64)
    residuals = np.where(seen, calibration.residuals, 0)
    shared, squares = seen @ seen.T, residuals**2 @ seen.T
    measured = residuals @ residuals.T / np.sqrt(squares * squares.T + 1e-12)
    years = np.maximum(shared - 3, 0)
    pooled = years * np.arctanh(np.clip(measured, -0.999, 0.999))
    pooled += CORRELATION_YEARS * np.arctanh(TYPICAL_CORRELATION)
    # Errors that seem to cancel would promise more than independent surveys can give.
    correlation = np.maximum(np.tanh(pooled / (years + CORRELATION_YEARS)), 0)
    np.fill_diagonal(correlation, 1)
    # Pairs are measured on different years, so together they need not make a correlation matrix.
    values, vectors = np.linalg.eigh(correlation)
    return np.asarray(vectors * np.maximum(values, 0.02) @ vectors.T)


def pooled(
    calibration: Calibration,
    correlation: Floats,
    logs: Floats,
    ahead: int,
    mean: float,
    variance: float,
) -> Evidence:
    """The most precise mean of the indices `logs` that gives none a negative weight.

    `mean` and `variance` are those of the year class's log recruitment without them.
    """
    seen, shares = ~np.isnan(logs), np.zeros(len(logs))
    if not seen.any():
        return Evidence(0.0, 0.0, shares)
    expected, noise = calibration.expected(ahead, mean, variance)
    sd = np.sqrt(noise[seen])
    loading, excess = calibration.slope[seen] / sd, (logs - expected)[seen] / sd
    root = np.linalg.cholesky(correlation[seen][:, seen])
    weights, _ = nnls(root.T, np.linalg.solve(root, loading))
    precision = float(weights @ loading)
    if precision < 1e-12:
        return Evidence(0.0, 0.0, shares)
    surprise = float(weights @ excess) / precision
    shares[seen] = weights * loading / precision
    # As for Student's t: indices that disagree more than their records allow are all trusted less.
    own, count = shares[seen], 1 / (shares @ shares)
    misfit, usual = own @ (excess - loading * surprise) ** 2, 1 - np.sum((own @ root) ** 2)
    trust = (TAIL + count * usual) / (TAIL + count * misfit)
    return Evidence(surprise, precision * float(trust), shares)
