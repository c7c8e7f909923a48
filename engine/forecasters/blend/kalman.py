"""A Kalman filter for every candidate, which also learns a variance that may change.

The variance is discounted as in West and Harrison (1997, 10.8), but towards its prior.
"""

import numpy as np

from engine.compiled import compiled
from engine.forecasters.blend.candidates import LAGGED, LEVEL, MEMORY, REGIME, STATES
from engine.records import Floats


@compiled
def run_filters(
    series: Floats,
    noise: Floats,
    transition: Floats,
    shocks: Floats,
    start: Floats,
    typical_variance: float,
    typical_years: float,
    variance_memory: Floats,
    evidence_memory: float,
    kept: int,
) -> tuple[Floats, Floats, Floats, Floats, Floats]:
    """State means, their relative covariances, the variance, and log evidence: recent and whole.

    Each has a row for the last `kept` years and a column a candidate, as `series` and `noise` have
    for every year. The first year is no gap.
    """
    years, count = series.shape
    means, covariances = np.empty((kept, count, STATES)), np.empty((kept, count, STATES, STATES))
    variances = np.empty((kept, count))
    evidences, wholes = np.empty((kept, count)), np.empty((kept, count))
    mean, cov, link = np.empty(STATES), np.empty((STATES, STATES)), np.empty(STATES)
    for k in range(count):
        persistence = transition[k, REGIME, REGIME]
        first, second = transition[k, MEMORY, MEMORY], transition[k, MEMORY, LAGGED]
        for i in range(STATES):
            mean[i] = 0.0
            for j in range(STATES):
                cov[i, j] = start[k, i, j]
        squares = counted = evidence = whole = 0.0
        for year in range(years):
            # The transition is sparse, and written out because that is several times as fast.
            mean[REGIME] *= persistence
            now = mean[MEMORY]
            mean[MEMORY], mean[LAGGED] = first * now + second * mean[LAGGED], now
            for i in range(STATES):
                cov[REGIME, i] *= persistence
                now = cov[MEMORY, i]
                cov[MEMORY, i], cov[LAGGED, i] = first * now + second * cov[LAGGED, i], now
            for i in range(STATES):
                cov[i, REGIME] *= persistence
                now = cov[i, MEMORY]
                cov[i, MEMORY], cov[i, LAGGED] = first * now + second * cov[i, LAGGED], now
            cov[REGIME, REGIME] += shocks[k, REGIME, REGIME]
            cov[MEMORY, MEMORY] += shocks[k, MEMORY, MEMORY]
            squares *= variance_memory[k]
            counted *= variance_memory[k]

            if not np.isnan(series[year, k]):
                for i in range(STATES):
                    link[i] = cov[i, LEVEL] + cov[i, REGIME] + cov[i, MEMORY]
                expected = mean[LEVEL] + mean[REGIME] + mean[MEMORY]
                spread = link[LEVEL] + link[REGIME] + link[MEMORY] + noise[year, k]
                error = series[year, k] - expected
                for i in range(STATES):
                    gain = link[i] / spread
                    mean[i] += gain * error
                    for j in range(STATES):
                        cov[i, j] -= gain * link[j]
                # The first year only locates the level.
                if year > 0:
                    # Student's t density, less the terms that all candidates share.
                    total = (typical_years * typical_variance + squares) * spread
                    surprise = (typical_years + counted + 1) * np.log(1 + error**2 / total)
                    # Twice the square of the density's ratio of gamma functions, to within 0.2%.
                    gammas = typical_years + counted - 0.5
                    gammas += 1 / (8 * gammas)
                    density = -(np.log(total / gammas) + surprise) / 2
                    evidence, whole = evidence_memory * evidence + density, whole + density
                    squares += error**2 / spread
                    counted += 1

            row = year - (years - kept)
            if row >= 0:
                evidences[row, k], wholes[row, k] = evidence, whole
                variances[row, k] = typical_years * typical_variance + squares
                variances[row, k] /= typical_years + counted
                for i in range(STATES):
                    means[row, k, i] = mean[i]
                    for j in range(STATES):
                        covariances[row, k, i, j] = cov[i, j]
    return means, covariances, variances, evidences, wholes
