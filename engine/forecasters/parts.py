"""The parts of most forecasters: a centre, plus deviations about it, both in log recruitment."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count, islice

import numpy as np
from numpy.random import Generator
from scipy.special import ndtri

from engine.forecasters.contract import Model, Paths, Step
from engine.forecasters.settings import MethodSettings
from engine.models.correlation import autocorrelations, with_gaps
from engine.models.linear import Outlook
from engine.records import Floats, Integers

# Given each path's parent SSB, the median of its log recruitment.
Centre = Callable[[Paths], Paths | float]
# Given the number of paths, yields their deviations year after year.
Deviations = Callable[[int, Generator], Iterator[Paths]]

# What the method reference says of every method that reads `bias_correction`.
CORRECTION_IS_A_SETTING = (
    "The paper corrects for lognormal bias; a centre fitted on logs is already a median, so here "
    "that is a setting, off by default."
)


def uniform(draws: int, rng: Generator) -> Paths:
    """Uniform draws, one from each of `draws` equal slices of (0, 1), in random order.

    Stratifying takes most of the Monte Carlo error out of quantiles and scores.
    """
    shares = (rng.permutation(draws) + rng.random(draws)) / draws
    return np.minimum(np.maximum(shares, 1e-12), 1 - 1e-12)


def normal(draws: int, rng: Generator) -> Paths:
    """Stratified standard normal draws."""
    return np.asarray(ndtri(uniform(draws, rng)))


def centre_plus(centre: Centre, deviations: Deviations, summary: str = "") -> Model:
    """The model x = centre(S) + e."""

    def start(draws: int, rng: Generator) -> Step:
        years = deviations(draws, rng)
        return lambda ssb: centre(ssb) + next(years)

    return Model(start, summary)


def level(log_recruitment: float) -> Centre:
    """A centre that ignores SSB."""
    return lambda _ssb: log_recruitment


def proportional(ssb: Paths) -> Paths:
    """The centre of one recruit per spawner, to which a log rate is added."""
    with np.errstate(divide="ignore"):
        return np.log(ssb)


def capped(centre: Centre, highest_ssb: float) -> Centre:
    """`centre`, rising no further above `highest_ssb`: for a fit that found no limit of its own."""
    return lambda ssb: np.minimum(centre(ssb), centre(np.minimum(ssb, highest_ssb)))


def independent(sigma: float) -> Deviations:
    """Normal deviations with sd `sigma` and no memory."""

    def years(draws: int, rng: Generator) -> Iterator[Paths]:
        while True:
            yield sigma * normal(draws, rng)

    return years


def autocorrelated(last: float, rho: float, sigma: float) -> Deviations:
    """AR(1) deviations that start from `last`, with marginal sd `sigma`.

    e[y] = rho e[y-1] + sqrt(1 - rho²) d[y], with d ~ N(0, sigma²) (Johnson et al. 2016, eq. 2).
    """

    def years(draws: int, rng: Generator) -> Iterator[Paths]:
        deviation = np.full(draws, last)
        while True:
            deviation = rho * deviation + sigma * np.sqrt(1 - rho**2) * normal(draws, rng)
            yield deviation

    return years


def simulated(outlook: Outlook, corrected: bool = False) -> Deviations:
    """The paths of a linear model. If `corrected`, each year loses half its forecast variance."""

    def years(draws: int, rng: Generator) -> Iterator[Paths]:
        paths = outlook.paths(normal(draws, rng) for _ in count())
        if not corrected:
            return paths
        return (x - variance / 2 for x, (_, variance) in zip(paths, outlook.moments(), strict=True))

    return years


def after(skipped: int, deviations: Deviations) -> Deviations:
    """Deviations whose series ended `skipped` years before the origin, run on through those."""
    return lambda draws, rng: islice(deviations(draws, rng), skipped, None)


@dataclass(frozen=True)
class Memory:
    """The AR(1) deviations that Van Beveren et al. (2021) add to a centre."""

    last: float
    rho: float
    sigma: float
    # Years from the last residual to the origin.
    skipped: int = 0

    @classmethod
    def of(cls, years: Integers, residuals: Floats, origin: int) -> "Memory":
        """The lag-1 autocorrelation and the root mean square of the residuals of these years."""
        rho = float(autocorrelations(with_gaps(years, residuals), 1)[0])
        sigma = float(np.sqrt(residuals @ residuals / len(residuals)))
        return cls(float(residuals[-1]), rho, sigma, origin - int(years[-1]))

    def deviations(self, settings: MethodSettings) -> Deviations:
        """They start from the last residual, and lose sigma²/2 under `bias_correction`."""
        plain = after(self.skipped, autocorrelated(self.last, self.rho, self.sigma))
        if not settings.bias_correction:
            return plain
        return lambda draws, rng: (year - self.sigma**2 / 2 for year in plain(draws, rng))
