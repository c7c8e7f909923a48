"""A fitted forecaster as the source of a simulation's recruits."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count

import numpy as np

from engine.errors import FitError
from engine.forecast import Simulation, random_stream
from engine.forecasters.contract import Method, Model, Need, Paths
from engine.history import History
from engine.projection.dynamics import Recruitment
from engine.projection.linkage import Linkage
from engine.records import Floats
from engine.stock import Stock
from engine.years import on_years, spell_years

MAX_LOG_RECRUITMENT = 200


@contextmanager
def _as_fit_error() -> Iterator[None]:
    try:
        yield
    except (ArithmeticError, ValueError) as error:
        raise FitError(f"numerical failure: {error}") from error


@dataclass(frozen=True, eq=False)
class Forecaster:
    """A method fitted to a history, which can start the same paths any number of times."""

    method: Method
    history: History
    model: Model

    @classmethod
    def fit(cls, method: Method, history: History, settings: Simulation) -> "Forecaster":
        """Every failure is a `FitError`."""
        with _as_fit_error():
            return cls(method, history, method.fitted(history, settings.method_settings))

    def recruitment(
        self,
        stock: Stock,
        linkage: Linkage,
        opening_year: int,
        settings: Simulation,
        deterministic: bool = False,
    ) -> Recruitment:
        """Recruits for the years after `opening_year`, from the random stream of a forecast.

        A `deterministic` run has one path, whose recruitment is the model's exact median, or
        else the geometric mean of the draws.
        """
        origin, draws = self.history.origin, settings.draws
        listed_years = count(opening_year + 1 - linkage.shift)
        with _as_fit_error():
            step = self.model.start(draws, random_stream(settings.seed, self.method.key, origin))
            # The matrices already hold these year classes, but the forecast must pass through them.
            for ssb in self.history.future_ssb(max(opening_year - linkage.shift - origin, 0)):
                step(np.full(draws, ssb))

        def draw(parents: Paths) -> Paths:
            year = next(listed_years)
            if year <= origin:
                return linkage.scale * _estimated(stock, year)
            if deterministic and self.model.medians:
                return np.array([linkage.scale * self.model.median(year - origin - 1)])
            with _as_fit_error():
                log_recruits = step(np.full(draws, parents[0]) if deterministic else parents)
            if not (log_recruits < MAX_LOG_RECRUITMENT).all():
                raise FitError("the simulated recruitment is not finite")
            centre = log_recruits.mean(keepdims=True) if deterministic else log_recruits
            return np.asarray(linkage.scale * np.exp(centre))

        earlier = self._earlier_ssb(stock, opening_year, linkage.delay)
        return Recruitment(draw, linkage.delay, earlier.tolist())

    def _earlier_ssb(self, stock: Stock, opening_year: int, delay: int) -> Floats:
        """The parents of the first recruits. A method that can do without gets the last known."""
        years = np.arange(opening_year + 1 - delay, opening_year)
        ssb = stock.parent_ssb(years + stock.lag)
        missing = np.isnan(ssb)
        if missing.any() and Need.SSB in self.method.needs:
            raise FitError(
                f"recruits arrive {delay} years after spawning, and SSB is missing for "
                f"{spell_years(years[missing])}"
            )
        return np.where(missing, self.history.future_ssb(1)[0], ssb)


def _estimated(stock: Stock, year: int) -> Floats:
    recruits = on_years(stock.years, stock.recruitment, np.array([year]))
    if not recruits[0] >= 0:
        raise FitError(f"the at-age data end before {year}, whose recruitment is missing")
    return recruits
