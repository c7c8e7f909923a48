"""The one interface that serves fan charts, backtests and projections."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.random import Generator

from engine.errors import FitError
from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.records import Floats
from engine.stock import Stock
from engine.years import spell_years

MIN_YEARS = 10
# In a list of keys, every method that applies.
ALL = "all"

# One value for each simulated path.
Paths = Floats
# Advances every path a year: parent SSB in, log recruitment out. No spawners may give -inf.
Step = Callable[[Paths], Paths]
# Begins that many fresh paths at the origin.
Start = Callable[[int, Generator], Step]


@dataclass(frozen=True)
class Model:
    """A fitted method. `start` gives fish, which a projection may grow, catch and spawn."""

    start: Start
    # What was fitted, in a sentence for the page.
    summary: str = ""
    # For a fit that ended on a bound, or a value that looks mistyped, a sentence that says so.
    caution: str = ""
    # For a forecast with no projection, if it differs: SSB is held there, and the outcome is a
    # later assessment's estimate.
    start_estimates: Start | None = None
    # The exact median recruitment of each year, if the method knows it. The last is then held.
    medians: tuple[float, ...] = ()
    # A forecast or projection begins this many years early, in place of the last estimates.
    replaced: int = 0

    def median(self, ahead: int) -> float:
        """Of `medians`, that of the year which is `ahead` of the first."""
        return self.medians[min(ahead, len(self.medians) - 1)]


class Family(StrEnum):
    """The groups in which menus list the methods."""

    RULE = "Working groups' rules"
    COMBINED = "Combined"
    AVERAGE = "Averages"
    TIME_SERIES = "Time series"
    CURVE = "Stock-recruit curves"
    REGIME = "Regimes"
    SAMPLING = "Sampling"
    NEIGHBOURS = "Nearest neighbours"
    ENVIRONMENT = "Environment"
    SURVEY = "Surveys"
    RETURNS = "Salmon returns"


class Source(StrEnum):
    """Where a method was published."""

    SELLINGER = "Sellinger (2023)"
    VAN_BEVEREN = "Van Beveren et al. (2021)"
    NEEDLE = "Needle et al. (2000)"
    KIAER = "Kiaer et al. (2021)"
    ICES = "ICES working groups"
    SHEPHERD = "Shepherd (1997)"
    YEARCLASS = "Yearclass"


class Need(StrEnum):
    """Data that a method requires besides recruitment."""

    SSB = "SSB"
    COVARIATE = "a covariate"
    SURVEY = "a survey index"
    RETURNS = "returns by age"
    ASSUMPTION = "an assumption saved with the stock"

    def met_by(self, stock: Stock) -> bool:
        """Whether the stock has such data at all."""
        if self is Need.ASSUMPTION:
            return stock.assumption is not None
        if self is Need.COVARIATE:
            return any(each.used for each in stock.covariates)
        if self is Need.RETURNS:
            return stock.returns is not None
        if self is Need.SURVEY:
            return stock.surveys is not None and any(each.used for each in stock.surveys.indices)
        return stock.ssb is not None


@dataclass(frozen=True)
class Method:
    """A forecasting method: how to fit it, and what the method reference says of it.

    `fit` is deterministic, and raises `FitError` with the reason when the data do not allow it.
    `equation` is plain text, in which x is log recruitment and S the parent SSB.
    """

    key: str
    label: str
    family: Family
    source: Source
    fit: Callable[[History, MethodSettings], Model]
    idea: str
    equation: str
    assumptions: str
    departures: str = ""
    needs: tuple[Need, ...] = ()
    settings: tuple[str, ...] = ()

    @property
    def name_in_text(self) -> str:
        """The label as it stands in the middle of a sentence."""
        return f"t{self.label[1:]}" if self.label.startswith("The ") else self.label

    def applies_to(self, stock: Stock) -> bool:
        """Whether the stock has the kinds of data that the method needs."""
        return all(need.met_by(stock) for need in self.needs)

    def own_settings(self, settings: MethodSettings) -> MethodSettings:
        """Only the settings that this method declares, so that no other can change its result."""
        return MethodSettings(**{name: getattr(settings, name) for name in self.settings})

    def check(self, history: History) -> None:
        """Raise `FitError` if the history fails the checks that hold for all methods."""
        observed = history.observed
        if len(observed) < MIN_YEARS:
            raise FitError(f"needs {MIN_YEARS} years of recruitment and has {len(observed)}")
        if np.ptp(observed) == 0:
            raise FitError(f"recruitment is constant in {spell_years(history.observed_years)}")
        if Need.SSB in self.needs and len(history.pairs) == 0:
            raise FitError("needs SSB, and no recruitment has a known parent SSB")

    def fitted(self, history: History, settings: MethodSettings) -> Model:
        """Fit the method, after `check`."""
        self.check(history)
        return self.fit(history, self.own_settings(settings))
