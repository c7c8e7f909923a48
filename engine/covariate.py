"""An annual series that may explain recruitment."""

from typing import Self

import numpy as np
from pydantic import Field, model_validator

from engine.errors import InputError
from engine.records import FloatField, IntegerField, Record


class Covariate(Record):
    """The value of year `t` acts on recruitment in `t + lag`, and is known from `t + delay`."""

    name: str
    years: IntegerField
    values: FloatField
    unit: str = ""
    lag: int = Field(default=0, ge=0)
    delay: int = Field(default=0, ge=0)

    @model_validator(mode="after")
    def _check_years(self) -> Self:
        if self.years.shape != self.values.shape or (np.diff(self.years) <= 0).any():
            raise InputError(f"Covariate {self.name}: give one value a year, in ascending years.")
        return self

    def known_in(self, origin: int) -> "Covariate":
        """The part of the series that was available at `origin`."""
        known = self.years + self.delay <= origin
        return self.replace(years=self.years[known], values=self.values[known])
