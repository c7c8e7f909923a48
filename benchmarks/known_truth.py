"""Simulated age-structured stocks, projected by the blend and by the process that made them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.signal import lfilter

from engine.at_age import AtAge
from engine.examples import AGES, MATURITY, SELECTIVITY, UNFISHED_RECRUITMENT, WEIGHT, M
from engine.forecasters.blend import BLEND
from engine.forecasters.contract import Method
from engine.forecasters.parts import autocorrelated, centre_plus
from engine.projection.preparation import prepare
from engine.projection.project import projectors
from engine.projection.settings import ProjectionSettings
from engine.records import Floats
from engine.stock import Stock

BURN_IN = 30
UNFISHED = UNFISHED_RECRUITMENT * np.exp(-M * (AGES - 1)) / np.where(AGES < 10, 1, -np.expm1(-M))
UNFISHED_SSB = float(UNFISHED @ (WEIGHT * MATURITY))


@dataclass(frozen=True)
class Truth:
    """Beverton-Holt recruitment with AR(1) deviations. F moves evenly from first to last."""

    sigma: float
    rho: float = 0.0
    # At 1, recruitment does not depend on SSB.
    steepness: float = 1.0
    years: int = 45
    first_f: float = 0.2
    last_f: float = 0.2

    def log_median(self, ssb: Floats) -> Floats:
        """The curve is the arithmetic mean."""
        s, h = ssb / UNFISHED_SSB, self.steepness
        mean = UNFISHED_RECRUITMENT * 4 * h * s / (1 - h + (5 * h - 1) * s)
        return np.asarray(np.log(mean) - self.sigma**2 / 2)

    def stock(self, seed: int) -> tuple[Stock, Method]:
        """One history, and the true process as a method that carries on from it."""
        span = BURN_IN + self.years
        shocks = np.random.default_rng(seed).normal(0, self.sigma, span)
        deviations = lfilter([np.sqrt(1 - self.rho**2)], [1, -self.rho], shocks)
        fbar = np.interp(range(span), [BURN_IN, span - 1], [self.first_f, self.last_f])
        f, numbers = fbar[:, None] * SELECTIVITY, np.tile(UNFISHED, (span, 1))
        for year in range(1, span):
            parents = numbers[year - 1] @ (WEIGHT * MATURITY)
            alive = numbers[year - 1] * np.exp(-f[year - 1] - M)
            recruits = np.exp(self.log_median(parents) + deviations[year])
            numbers[year] = recruits, *alive[:-2], alive[-2:].sum()
        model = centre_plus(self.log_median, autocorrelated(deviations[-1], self.rho, self.sigma))
        method = replace(BLEND, key="truth", fit=lambda *_: model)
        return _assessed(numbers[BURN_IN:], f[BURN_IN:]), method


def _assessed(numbers: Floats, f: Floats) -> Stock:
    years, every = 1970 + np.arange(len(f)), np.ones_like(f)
    at_age = AtAge(
        years=years,
        ages=AGES,
        numbers=numbers,
        f=f,
        m=M * every,
        stock_weight=WEIGHT * every,
        catch_weight=WEIGHT * every,
        maturity=MATURITY * every,
        f_before_spawning=0 * every,
        m_before_spawning=0 * every,
        fbar_ages=(4, 8),
    )
    return Stock(
        name="Known truth",
        simulated=True,
        years=years,
        recruitment=numbers[:, 0],
        ssb=at_age.ssb(),
        recruitment_age=int(AGES[0]),
        at_age=at_age,
    )


def last_ssb(
    stock: Stock, methods: Sequence[Method], years: int, draws: int = 1000, seed: int = 1
) -> list[Floats]:
    """Each method's paths of SSB after `years` at recent F, with no doubt about the stock."""
    basis = prepare(
        stock, ProjectionSettings(years=years, draws=draws, seed=seed, uncertainty="none")
    )
    return [each.project().paths["ssb"][-1] for each in projectors(basis, methods)]
