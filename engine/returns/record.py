"""The fish that each brood returned at each age."""

from typing import Self

import numpy as np
from pydantic import model_validator

from engine.errors import InputError
from engine.records import FloatField, Floats, IntegerField, Integers, Mask, Record

# A brood is complete when the ages that it lacks usually bring less than this share of its fish.
NEGLIGIBLE = 0.01


class Returns(Record):
    """A row a brood year and a column a total age. NaN marks fish that have not been counted.

    Those of brood b and age a return in the year b + a.
    """

    broods: IntegerField
    ages: IntegerField
    numbers: FloatField

    @model_validator(mode="after")
    def _check(self) -> Self:
        for name, axis in (("brood years", self.broods), ("ages", self.ages)):
            if len(axis) == 0 or (np.diff(axis) != 1).any():
                raise InputError(f"Returns by age: {name} must be consecutive and ascending.")
        if self.numbers.shape != (len(self.broods), len(self.ages)):
            raise InputError("Returns by age: there must be a value for each brood and age.")
        for row, column in np.argwhere(self.numbers < 0)[:1]:
            raise InputError(
                f"Returns by age: brood {self.broods[row]} is negative at age {self.ages[column]}."
            )
        return self

    @property
    def return_years(self) -> Integers:
        """The year in which the fish of each cell return."""
        return np.add.outer(self.broods, self.ages)

    @property
    def last_year(self) -> int:
        """The last year in which fish were counted."""
        return int(self.return_years[~np.isnan(self.numbers)].max(initial=self.broods[0]))

    @property
    def shares(self) -> Floats:
        """The usual part of a brood that returns at each age."""
        counted = ~np.isnan(self.numbers)
        means = np.nansum(self.numbers, axis=0) / np.maximum(counted.sum(axis=0), 1)
        return np.asarray(means / (means.sum() or 1))

    @property
    def complete(self) -> Mask:
        """Which broods have all but a negligible part counted."""
        return np.asarray(np.isnan(self.numbers) @ self.shares < NEGLIGIBLE)

    def known_in(self, year: int) -> "Returns":
        """Without the fish that returned after `year`."""
        return self.replace(numbers=np.where(self.return_years <= year, self.numbers, np.nan))

    def known_with_brood(self, brood: int) -> "Returns":
        """What had returned by the year in which `brood` became complete."""
        earlier = np.where((self.broods <= brood)[:, None], self.numbers, np.nan)
        shares = self.replace(numbers=earlier).shares
        still_out = shares[::-1].cumsum()[::-1] - shares
        return self.known_in(brood + int(self.ages[np.argmax(still_out < NEGLIGIBLE)]))
