"""A stock's survey indices, and the part of them that exists when a forecast is issued."""

from collections import Counter
from dataclasses import dataclass
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from engine.errors import InputError
from engine.records import FloatField, Floats, IntegerField, Integers, Record
from engine.years import on_years, spell_years

# The end of the year in which the first year class to be forecast recruits.
BACKTEST_ISSUE = 12
# No forecast reaches further than this many years, so no method looks at later indices.
MAX_AHEAD = 30
MAX_ISSUE = 12 * MAX_AHEAD
# The year classes that an index must share with the assessment for its worth to be learned.
MIN_PAIRS = 5


class SurveyIndex(Record):
    """One survey's index of one age, in ascending `years`. A zero is a value; a gap has no year."""

    survey: str = Field(title="Survey name", min_length=1)
    # None where the age is not known, as in an RCT3 file. `years` are then year classes.
    age: int | None = Field(title="Age", ge=0, le=100)
    # The share of the year that has passed when the survey is made.
    timing: float = Field(default=1.0, title="Timing", ge=0, le=1)
    years: IntegerField
    values: FloatField
    # True when the values are logarithms already.
    logged: bool = False
    # One that is not used stays with the stock, but no method sees it.
    used: bool = True
    source: str = ""

    @model_validator(mode="after")
    def _check_values(self) -> Self:
        if self.years.shape != self.values.shape or (np.diff(self.years) <= 0).any():
            raise InputError(f"{self.label}: give one value a year, in ascending years.")
        if len(self.years) == 0 or np.isnan(self.values).any():
            raise InputError(f"{self.label}: every year listed needs a value.")
        if not self.logged and (self.values < 0).any():
            raise InputError(
                f"{self.label} is negative in {spell_years(self.years[self.values < 0])}, which "
                "only an index of logarithms can be."
            )
        return self

    @property
    def label(self) -> str:
        """The name of the series."""
        return self.survey if self.age is None else f"{self.survey}, age {self.age}"

    @property
    def year_classes(self) -> Integers:
        """The year in which the fish of each value were spawned."""
        return self.years - (self.age or 0)


@dataclass(frozen=True, eq=False)
class CohortIndex:
    """An index as a method sees it: under the `years` in which the stock lists those recruits."""

    label: str
    years: Integers
    values: Floats
    logged: bool = False

    def of(self, years: Integers) -> Floats:
        """The index of the recruits of `years`, or NaN."""
        return on_years(self.years, self.values, years)


class Surveys(Record):
    """The indices, and the date on which forecasts are issued."""

    indices: tuple[SurveyIndex, ...] = Field(min_length=1)
    # Months from the end of the year in which the last estimated year class recruited. With None,
    # a forecast uses every index, and one from an earlier origin is issued at `BACKTEST_ISSUE`.
    issue_month: float | None = Field(default=None, title="Issue month", ge=0, le=MAX_ISSUE)

    @model_validator(mode="after")
    def _check_labels(self) -> Self:
        for label, count in Counter(each.label for each in self.indices).items():
            if count > 1:
                raise InputError(f"Two survey indices are named {label}. Rename one.")
        return self

    def in_the_past(self) -> "Surveys":
        """With an issue date, without which an earlier forecast would see every later index."""
        return self if self.issue_month is not None else self.replace(issue_month=BACKTEST_ISSUE)

    def known(self, origin: int, lag: int, age: int, past: bool) -> tuple[CohortIndex, ...]:
        """The indices in use that exist when the forecast from `origin` is issued.

        The stock lists its recruits `lag` years after they were spawned, and they recruit at `age`.
        """
        month = BACKTEST_ISSUE if past and self.issue_month is None else self.issue_month
        known = []
        for each in self.indices:
            exists = each.used & (each.year_classes + lag <= origin + MAX_AHEAD)
            if month is not None:
                surveyed = each.years + age if each.age is None else each.years
                # A survey on the first day of a year is not known on the last of the year before.
                within = max(12 * each.timing, 0.01)
                exists &= 12 * (surveyed - (origin - lag + age) - 1) + within <= month
            if exists.any():
                listed = each.year_classes[exists] + lag
                known.append(CohortIndex(each.label, listed, each.values[exists], each.logged))
        return tuple(known)
