"""The ARIMA likelihood and its maximiser, compiled because a search needs thousands of values.

`theta` holds p AR terms, q MA terms and, optionally, the coefficient of `regressor`. For the exact
likelihood the AR terms are atanh of the partial autocorrelations, so any value is stationary.
statsmodels checks the filter in the tests.
"""

import numpy as np

from engine.compiled import compiled
from engine.records import Floats

Order = tuple[int, int, int]

# The variance of an integrated series' unknown start, in innovation variances.
DIFFUSE = 1e6
MAX_STEPS, TOLERANCE, NUDGE = 100, 1e-8, 2e-6
# Keeps a series that is fitted exactly from having an infinite likelihood.
MIN_VARIANCE = 1e-14


@compiled
def _system(theta: Floats, order: Order) -> tuple[Floats, Floats, Floats]:
    """The AR terms with the differencing, the impulse response, and the first state's covariance.

    The state is the series now and its forecasts for the next r - 1 years (Akaike 1974).
    """
    p, d, q = order
    r = max(p + d, q + 1)
    work, covariance = np.zeros((4, r + q + 1)), np.zeros((r, r))
    ar, psi, ma, rho = work[0], work[1], work[2], work[3]
    ma[0] = rho[0] = unexplained = 1.0
    for j in range(q):
        ma[j + 1] = theta[p + j]
    # Durbin-Levinson gives the AR terms and the autocorrelations of the AR part.
    for k in range(r + q):
        for j in range(min(k, p)):
            rho[k + 1] += ar[j] * rho[k - j]
        if k < p:
            partial = np.tanh(theta[k])
            rho[k + 1] += partial * unexplained
            unexplained *= 1 - partial * partial
            for j in range((k + 1) // 2):
                low, high = ar[j], ar[k - 1 - j]
                ar[j], ar[k - 1 - j] = low - partial * high, high - partial * low
            ar[k] = partial
    for k in range(r):
        psi[k] = ma[k]
        for j in range(min(k, p)):
            psi[k] += ar[j] * psi[k - 1 - j]
        total = 0.0
        for i in range(q + 1):
            for j in range(q + 1):
                total += ma[i] * ma[j] * rho[abs(k + i - j)]
        covariance[0, k] = covariance[k, 0] = total / unexplained
    for i in range(1, r):
        for j in range(1, r):
            covariance[i, j] = covariance[i - 1, j - 1] - psi[i - 1] * psi[j - 1]
    # Each difference undone is a running sum from an unknown start.
    for _ in range(d):
        covariance[0, 0] += DIFFUSE
        for i in range(1, r):
            psi[i] += psi[i - 1]
            ar[r - i] -= ar[r - i - 1]
            for j in range(r):
                covariance[i, j] += covariance[i - 1, j]
        for i in range(1, r):
            for j in range(r):
                covariance[j, i] += covariance[j, i - 1]
        ar[0] += 1
    return ar, psi, covariance


@compiled
def kalman(
    theta: Floats, x: Floats, regressor: Floats, order: Order, errors: Floats
) -> tuple[float, float, Floats, Floats, Floats, Floats]:
    """Filter `x`, in which NaN is a gap, and write its equal-variance innovations to `errors`.

    Returns the cost (-log L a year, less constants), the innovation variance, the AR terms, the
    impulse response, and the next year's state with its covariance in innovation variances.
    """
    p, d, q = order
    ar, psi, covariance = _system(theta, order)
    r, slope = len(covariance), theta[-1] if len(theta) > p + q else 0.0
    work = np.zeros((3, r))
    state, gain, last_row = work[0], work[1], work[2]
    used, squares, log_determinant, product = -d, 0.0, 0.0, 1.0
    for t in range(len(x)):
        error = precision = 0.0
        if not np.isnan(x[t]):
            error, precision = x[t] - slope * regressor[t] - state[0], 1 / covariance[0, 0]
            used += 1
            if used > 0:
                errors[t] = error * np.sqrt(precision)
                squares += error * error * precision
                product *= covariance[0, 0]
                if product > 1e100:
                    log_determinant, product = log_determinant + np.log(product), 1.0
        # The update and the step to the next year are one pass, since the step is a shift.
        along = ahead = corner = 0.0
        for i in range(r):
            gain[i] = covariance[0, i]
            along += ar[r - 1 - i] * gain[i]
            ahead += ar[r - 1 - i] * state[i]
        for i in range(r):
            total = -along * gain[i] * precision
            for j in range(r):
                total += ar[r - 1 - j] * covariance[i, j]
            last_row[i] = total
            corner += ar[r - 1 - i] * total
        for i in range(1, r):
            weight = gain[i] * precision
            state[i - 1] = state[i] + weight * error
            for j in range(1, r):
                covariance[i - 1, j - 1] = (
                    covariance[i, j] - weight * gain[j] + psi[i - 1] * psi[j - 1]
                )
        state[r - 1] = ahead + along * precision * error
        for i in range(r - 1):
            covariance[i, r - 1] = covariance[r - 1, i] = last_row[i + 1] + psi[i] * psi[r - 1]
        covariance[r - 1, r - 1] = corner + psi[r - 1] * psi[r - 1]
    variance = squares / used + MIN_VARIANCE
    cost = (np.log(variance) + (log_determinant + np.log(product)) / used) / 2
    return cost, variance, ar, psi, state, covariance


@compiled
def _cost(
    theta: Floats, x: Floats, regressor: Floats, order: Order, exact: bool, errors: Floats
) -> float:
    """The exact cost, or that of the sum of squares given the first p of a differenced series."""
    if exact:
        return kalman(theta, x, regressor, order, errors)[0]
    p, _, q = order
    slope, squares = theta[-1] if len(theta) > p + q else 0.0, 0.0
    for t in range(p, len(x)):
        error = x[t] - slope * regressor[t]
        for j in range(p):
            error -= theta[j] * (x[t - 1 - j] - slope * regressor[t - 1 - j])
        for j in range(min(q, t - p)):
            error -= theta[p + j] * errors[t - 1 - j]
        errors[t] = error
        squares += error * error
    return float(np.log(squares / (len(x) - p) + MIN_VARIANCE) / 2)


@compiled
def minimise(theta: Floats, x: Floats, regressor: Floats, order: Order, exact: bool) -> bool:
    """Improve `theta` in place by BFGS with backtracking, and say whether it converged."""
    k = len(theta)
    work, inverse, errors = np.zeros((5, k)), np.zeros((k, k)), np.zeros((1, len(x)))[0]
    gradient, change, step, trial, curved = work[0], work[1], work[2], work[3], work[4]
    cost, restart = _cost(theta, x, regressor, order, exact, errors), True
    for _ in range(MAX_STEPS):
        rise = bend = descent = 0.0
        for i in range(k):
            kept = theta[i]
            theta[i] += NUDGE
            slope = (_cost(theta, x, regressor, order, exact, errors) - cost) / NUDGE
            theta[i], change[i], gradient[i] = kept, slope - gradient[i], slope
        for i in range(k):
            curved[i] = 0.0
            for j in range(k):
                curved[i] += inverse[i, j] * change[j]
            rise, bend = rise + step[i] * change[i], bend + curved[i] * change[i]
        restart = restart or not rise > 0
        for i in range(k):
            for j in range(k):
                update = (1 + bend / rise) * step[i] * step[j] - curved[i] * step[j]
                update = (update - step[i] * curved[j]) / rise
                inverse[i, j] = (1.0 if i == j else 0.0) if restart else inverse[i, j] + update
        for i in range(k):
            step[i] = 0.0
            for j in range(k):
                step[i] -= inverse[i, j] * gradient[j]
            descent += step[i] * gradient[i]
        gained = 0.0
        while -np.inf < descent < -TOLERANCE / 100:
            for i in range(k):
                trial[i] = theta[i] + step[i]
            gain = cost - _cost(trial, x, regressor, order, exact, errors)
            if gain > -1e-4 * descent:
                gained, cost = gain, cost - gain
                for i in range(k):
                    theta[i] = trial[i]
                break
            descent /= 5
            for i in range(k):
                step[i] /= 5
        # A stall counts as the end only if plain steepest descent stalls too.
        if gained < TOLERANCE and restart:
            return True
        restart = gained < TOLERANCE
    return False
