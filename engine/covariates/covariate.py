"""An annual series that may explain recruitment."""

import re
from typing import Any, Self

import numpy as np
from pydantic import Field, model_validator

from engine.errors import InputError
from engine.records import FloatField, Floats, IntegerField, Integers, Record
from engine.years import on_years, spell_years

ENVIRONMENT, DEMOGRAPHIC, FISHERY = "environment", "demographic", "fishery"
MAX_SHIFT = 50

# Assessments report these beside recruitment, and a table gives no more of them than a heading.
_DEMOGRAPHIC = re.compile(r"^(tsb|tb|tbiomass|sumn|n ?\d+|total (n|numbers|biomass|stock))\b")
_FISHERY = re.compile(r"^(total )?(f|fbar|fishing ?\w*|catch\w*|landings|discards|yield|tac)\b")


class Covariate(Record):
    """The value of year `t` acts on recruitment in `t + lag`, and is known from `t + delay`.

    Time is told by recruitment: a forecast from origin `t` is issued once the recruitment of `t`
    has been estimated, which is during `t + 1`. So a delay of 0 means that a value comes with its
    year's recruitment, and -1 that it comes a year sooner, as a winter temperature may.
    """

    name: str = Field(title="Covariate name", min_length=1)
    years: IntegerField
    values: FloatField
    unit: str = ""
    # None is the spawning year, whatever the recruitment age is or becomes.
    lag: int | None = Field(default=None, title="Lag", ge=0, le=MAX_SHIFT)
    delay: int = Field(default=0, title="Delay", ge=-1, le=MAX_SHIFT)
    # One model takes only so many variables from a group. SSB is demographic.
    group: str = Field(default=ENVIRONMENT, title="Group", min_length=1)
    # Whether models take the logarithm, in which case a value that is not positive is a gap.
    log: bool = False
    # One that is not used stays with the stock, but no model sees it.
    used: bool = True
    source: str = ""

    @model_validator(mode="before")
    @classmethod
    def _group_by_name(cls, values: Any) -> Any:
        """With no group given, abundance is demographic and logged, and catch and F are unused."""
        if not isinstance(values, dict) or "group" in values:
            return values
        words = re.sub(r"[\W_]+", " ", str(values.get("name", "")).casefold()).strip()
        if _DEMOGRAPHIC.match(words):
            negative = (np.asarray(values.get("values", ()), dtype=np.float64) < 0).any()
            return {"group": DEMOGRAPHIC, "log": not negative, **values}
        return {"group": FISHERY, "used": False, **values} if _FISHERY.match(words) else values

    @model_validator(mode="after")
    def _check_years(self) -> Self:
        if self.years.shape != self.values.shape or (np.diff(self.years) <= 0).any():
            raise InputError(f"Covariate {self.name}: give one value a year, in ascending years.")
        if self.log and (self.values < 0).any():
            raise InputError(
                f"Covariate {self.name} is negative in {spell_years(self.years[self.values < 0])}, "
                "so it has no logarithm."
            )
        return self

    @property
    def label(self) -> str:
        """The name of what a model sees."""
        return f"log {self.name}" if self.log else self.name

    def known_in(self, origin: int) -> "Covariate":
        """The part of the series that was available at `origin`."""
        known = self.years + self.delay <= origin
        return self.replace(years=self.years[known], values=self.values[known])

    def lag_given(self, spawning_lag: int) -> int:
        """The lag, on a stock whose recruits are listed `spawning_lag` years after spawning."""
        return spawning_lag if self.lag is None else self.lag

    def modelled(self) -> tuple[Integers, Floats]:
        """The years that have a value, and those values as a model sees them."""
        kept = self.values > 0 if self.log else ~np.isnan(self.values)
        return self.years[kept], np.log(self.values[kept]) if self.log else self.values[kept]

    def acting_on(self, years: Integers, spawning_lag: int) -> Floats:
        """The modelled value that acts on the recruitment of each year, or NaN."""
        return on_years(*self.modelled(), years - self.lag_given(spawning_lag))
