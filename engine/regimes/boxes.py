"""Recruitment regimes by PELT (Killick et al. 2012), as Sellinger (2023, 1.3.4) applies it."""

from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise

from engine.history import History
from engine.records import Floats
from engine.regimes.settings import MIN_REGIME_YEARS

# A run of tied values would otherwise have an infinite likelihood.
VARIANCE_FLOOR = 1e-6


class Change(StrEnum):
    """What may differ between regimes."""

    MEAN = "mean"
    MEAN_AND_VARIANCE = "mean_and_variance"


@dataclass(frozen=True, eq=False)
class Regime:
    """A run of years, inclusive, and the log recruitments observed in it."""

    first_year: int
    last_year: int
    log_recruitment: Floats

    @property
    def mean(self) -> float:
        """The mean of log recruitment."""
        return float(self.log_recruitment.mean())

    @property
    def sd(self) -> float:
        """The sample sd of log recruitment."""
        return float(self.log_recruitment.std(ddof=1))


def penalty(n: int, change: Change) -> float:
    """AICc's 2pn/(n-p-1), for the p parameters of a change: a date, a mean, perhaps a variance."""
    p = 2 if change is Change.MEAN else 3
    return 2 * p * n / (n - p - 1)


def find_regimes(
    history: History, change: Change = Change.MEAN, min_years: int = MIN_REGIME_YEARS
) -> tuple[Regime, ...]:
    """Split the observed years into regimes, in order. Gaps are skipped, not filled.

    `Change.MEAN` fixes the variance at 1, and misses shifts in quiet stocks.
    """
    x, years = history.observed, history.observed_years
    ends = [len(x)]
    if len(x) >= 2 * min_years:
        # Importing ruptures takes half a second, which most commands can do without.
        from engine.models.segments import segment_ends

        floor = VARIANCE_FLOOR if change is Change.MEAN_AND_VARIANCE else None
        ends = segment_ends(x, penalty(len(x), change), min_years, floor)
    return tuple(
        Regime(int(years[start]), int(years[end - 1]), x[start:end])
        for start, end in pairwise([0, *ends])
    )
