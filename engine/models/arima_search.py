"""Choosing an ARIMA model: the stepwise search of Hyndman and Khandakar, and Needle's table."""

from itertools import product

import numpy as np

from engine.errors import FitError
from engine.models.arima import Arima, ScaledSeries, climb, fit_arima
from engine.records import Floats

MAX_ORDER, MAX_DIFFERENCES = 5, 2
# The 5% point of the KPSS statistic for a constant level (Kwiatkowski et al. 1992, table 1).
KPSS_CRITICAL = 0.463
# The changes to (p, q) that the search tries, in order.
MOVES = ((-1, 0), (0, -1), (1, 0), (0, 1), (-1, -1), (-1, 1), (1, -1), (1, 1))


def kpss(x: Floats) -> float:
    """The KPSS statistic against a constant level, with floor(3 √n / 13) Bartlett lags."""
    n, e = len(x), x - x.mean()
    lags = int(3 * np.sqrt(n) / 13)
    memory = sum((1 - lag / (lags + 1)) * (e[lag:] @ e[:-lag]) for lag in range(1, lags + 1))
    return float((np.cumsum(e) ** 2).sum() / n / (e @ e + 2 * memory))


def differences_needed(x: Floats) -> int:
    """How often to difference before KPSS accepts a constant level. The test skips gaps."""
    x = x[~np.isnan(x)]
    for d in range(MAX_DIFFERENCES):
        if np.ptp(x) < 1e-9 or kpss(x) <= KPSS_CRITICAL:
            return d
        x = np.diff(x)
    return MAX_DIFFERENCES


def auto_arima(x: Floats) -> Arima:
    """The stepwise search by AICc (Hyndman and Khandakar 2008), with R's defaults.

    An undifferenced model always has a mean, since a mean of zero in logs depends on the units.
    """
    d = differences_needed(x)
    constants = ((True,), (True, False), (False,))[d]
    series = {constant: ScaledSeries.of(x, d, constant) for constant in constants}
    largest = min(MAX_ORDER, int((~np.isnan(x)).sum()) // 3)
    tried: set[tuple[int, int, bool]] = set()
    leaders: list[Arima] = []

    def improves(p: int, q: int, constant: bool) -> bool:
        if (p, q, constant) in tried or not 0 <= min(p, q) <= max(p, q) <= largest:
            return False
        tried.add((p, q, constant))
        fit = fit_arima(series[constant], p, q)
        if fit is None or (leaders and not fit.aicc < leaders[-1].aicc) or not fit.admissible:
            return False
        leaders.append(fit)
        return True

    constant = constants[0]
    for p, q in ((2, 2), (0, 0), (1, 0), (0, 1)):
        improves(p, q, constant)
    # As in R, the search goes on with a drift even when the plain random walk leads.
    improves(0, 0, constants[-1])
    if not leaders:
        raise FitError("no ARIMA model could be fitted")
    while True:
        p, _, q = leaders[-1].order
        if any(improves(p + more_ar, q + more_ma, constant) for more_ar, more_ma in MOVES):
            continue
        if d != 1 or not improves(p, q, not constant):
            return leaders[-1]
        constant = not constant


def arma_table(x: Floats, largest: int) -> list[Arima]:
    """ARMA(p, q) with no mean, for both orders from 0 to `largest` (Needle et al. 2000, 2.4).

    Each fit starts from the likeliest usable model that it contains, and so is at least as likely.
    """
    series = ScaledSeries.of(x, 0, constant=False)
    table: list[Arima] = []
    for p, q in product(range(largest + 1), repeat=2):
        start = np.zeros(p + q)
        nested = [fit for fit in table if fit.order[2] <= q and usable(fit)]
        if nested:
            best = max(nested, key=lambda fit: round(fit.log_likelihood, 7))
            i, _, j = best.order
            start[:i], start[p : p + j] = best.theta[:i], best.ma
        table.append(climb(series, p, q, start))
    return table


def usable(fit: Arima) -> bool:
    """Whether a fit converged, and did so away from the unit circle."""
    return fit.converged and fit.admissible
