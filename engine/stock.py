"""A stock as its assessment reports it, and the one place where recruits meet their parents."""

import re
from collections.abc import Mapping
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, field_validator, model_validator

from engine.assumption import Assumption
from engine.at_age import AtAge
from engine.covariates.covariate import Covariate
from engine.errors import InputError
from engine.model_curve import ModelCurve
from engine.records import FloatField, Floats, IntegerField, Integers, Mask, Record
from engine.returns.record import Returns
from engine.stated_errors import StatedErrors
from engine.surveys.indices import CohortIndex, Surveys
from engine.years import on_years, spell_years

MAX_SPAN = 1000
MAX_RECRUITMENT_AGE = 50


class Stock(Record):
    """An immutable record of one stock. Build one from table rows with `Stock.from_rows`.

    `years` are consecutive, and the series hold the values as given, with NaN for a gap. Zeros and
    negative values are kept here and count as gaps in every analysis.
    """

    name: str = Field(title="Stock name", min_length=1)
    years: IntegerField
    recruitment: FloatField
    ssb: FloatField | None = None
    recruitment_unit: str = ""
    ssb_unit: str = ""
    # Given only where catch is not in the unit of SSB. Labels use `unit_of_catch`.
    catch_unit: str = ""
    # None means not stated: recruits are then paired with the SSB of the same year.
    recruitment_age: int | None = Field(
        default=None, title="Recruitment age", ge=0, le=MAX_RECRUITMENT_AGE
    )
    # True when recruitment is already listed under the year in which it was spawned.
    by_year_class: bool = False
    # Recruitment in these years is shown, but never fitted or scored. The assessment assumed
    # the first kind; the user left out the second, and can take it back.
    assumed_years: tuple[int, ...] = ()
    excluded_years: tuple[int, ...] = ()
    # Series along `years`, named recruitment_ or ssb_ followed by sd, cv, or low and high
    # for the bounds of 95%.
    uncertainty: Mapping[str, FloatField] = {}
    covariates: tuple[Covariate, ...] = ()
    surveys: Surveys | None = None
    at_age: AtAge | None = None
    stated_errors: StatedErrors | None = None
    # For salmon, the fish that each brood returned at each age.
    returns: Returns | None = None
    # Named blim, bpa, btrigger, bmsy, fmsy, fmsy_lower, fmsy_upper, flim or fpa. Biomasses are in
    # the unit of SSB.
    reference_points: Mapping[str, float] = {}
    model_curve: ModelCurve | None = None
    # The recruitment that the stock's working group assumes in its projections.
    assumption: Assumption | None = None
    # The settings of its catch options that differ from the defaults, as their flags take them.
    advice: Mapping[str, str] = {}
    assessment_year: int | None = None
    # Earlier assessments of this stock, oldest first, each with its own `assessment_year`.
    vintages: tuple["Stock", ...] = ()
    species: str = ""
    region: str = ""
    fao_area: str = ""
    source: str = ""
    licence: str = ""
    description: str = ""
    simulated: bool = False

    @classmethod
    def from_rows(
        cls,
        name: str,
        years: ArrayLike,
        recruitment: ArrayLike,
        ssb: ArrayLike | None = None,
        uncertainty: Mapping[str, ArrayLike] | None = None,
        **details: Any,
    ) -> "Stock":
        """Lay rows in any order on the calendar. Skipped years become gaps."""
        given = _checked_years(name, years)
        order = np.argsort(given)
        calendar = np.arange(given.min(), given.max() + 1)

        def laid(quantity: str, series: ArrayLike) -> Floats:
            values = np.asarray(series, dtype=np.float64)
            if values.shape != given.shape:
                raise InputError(f"{name}: {len(given)} years but {values.size} of {quantity}.")
            if np.isinf(values).any():
                where = spell_years(given[np.isinf(values)])
                raise InputError(f"{name}: {quantity} is infinite in {where}.")
            return on_years(given[order], values[order], calendar)

        spawners = None if ssb is None else laid("SSB", ssb)
        return cls(
            name=name,
            years=calendar,
            recruitment=laid("recruitment", recruitment),
            ssb=None if spawners is None or np.isnan(spawners).all() else spawners,
            uncertainty={key: laid(key, series) for key, series in (uncertainty or {}).items()},
            **details,
        )

    @model_validator(mode="before")
    @classmethod
    def _tidy_name(cls, values: Any) -> Any:
        """One line, which carries the label of simulated data into every table and figure."""
        if not isinstance(values, dict) or not isinstance(values.get("name"), str):
            return values
        name = " ".join(values["name"].split())
        if name and values.get("simulated") and "simulated" not in name.lower():
            name += " (simulated)"
        return {**values, "name": name}

    @field_validator("assumed_years", "excluded_years")
    @classmethod
    def _ascending(cls, years: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(sorted(set(years)))

    @model_validator(mode="after")
    def _check_series(self) -> Self:
        if len(self.years) == 0 or (np.diff(self.years) != 1).any():
            raise InputError(f"{self.name}: years must be consecutive and ascending.")
        for series in (self.recruitment, self.ssb, *self.uncertainty.values()):
            if series is not None and series.shape != self.years.shape:
                raise InputError(f"{self.name}: every series needs one value a year.")
        if self.stated_errors and self.at_age:
            self.stated_errors.require_ages(len(self.at_age.ages))
        return self

    @property
    def unit_of_catch(self) -> str:
        """Its own if it has one, or else that of SSB, unless that is no plain weight."""
        of_spawning = re.search(r"(?i)output|egg|larva|oocyte|fecund|female", self.ssb_unit)
        return self.catch_unit or ("" if of_spawning else self.ssb_unit)

    @property
    def lag(self) -> int:
        """Years from the parents' SSB to the year under which their recruits are listed."""
        return 0 if self.by_year_class else self.recruitment_age or 0

    @property
    def usable(self) -> Mask:
        """The years whose recruitment is fitted and scored: positive, estimated and kept."""
        usable, left_out = self.recruitment > 0, self.assumed_years + self.excluded_years
        return usable & ~np.isin(self.years, left_out) if left_out else usable

    def parent_ssb(self, years: Integers) -> Floats:
        """The SSB that spawned the recruits of `years`, or NaN where it is not known."""
        if self.ssb is None:
            return np.full(len(years), np.nan)
        return on_years(self.years, np.where(self.ssb > 0, self.ssb, np.nan), years - self.lag)

    def known_indices(self, origin: int, past: bool) -> tuple[CohortIndex, ...]:
        """The survey indices that a forecast from `origin` may see, as `Surveys.known` has it."""
        if self.surveys is None:
            return ()
        return self.surveys.known(origin, self.lag, self.recruitment_age or 0, past)

    def restated(self, **changes: Any) -> "Stock":
        """Correct the name, age or units, in each earlier assessment too that said the same."""
        vintages = [
            earlier.replace(
                **{
                    name: changes[name]
                    for name in changes
                    if getattr(earlier, name) == getattr(self, name)
                }
            )
            for earlier in self.vintages
        ]
        return self.replace(**changes, vintages=vintages)

    def trimmed(self, first: int, last: int) -> "Stock":
        """Use recruitment from `first` to `last` only. Nothing is lost: a later trim may widen."""
        kept = np.setdiff1d(self.years, self.excluded_years)
        holes = [year for year in self.excluded_years if kept.size and kept[0] < year < kept[-1]]
        outside = self.years[(self.years < first) | (self.years > last)]
        if len(outside) == len(self.years):
            span = spell_years(self.years)
            raise InputError(f"{self.name}: {first} to {last} leaves no year of {span}.")
        return self.replace(excluded_years=(*holes, *outside.tolist()))


def _checked_years(name: str, years: ArrayLike) -> Integers:
    given = np.asarray(years, dtype=np.float64)
    if given.size == 0:
        raise InputError(f"{name}: there are no years.")
    for year in given[~np.isfinite(given) | (given != np.round(given))][:1]:
        raise InputError(f"{name}: {year:g} is not a year.")
    if np.ptp(given) >= MAX_SPAN or np.abs(given).max() > 9999:
        raise InputError(
            f"{name}: the years run from {given.min():.0f} to {given.max():.0f}. Is one mistyped?"
        )
    distinct, counts = np.unique(given, return_counts=True)
    if (counts > 1).any():
        raise InputError(
            f"{name}: duplicate year {spell_years(distinct[counts > 1])}. Give one row a year."
        )
    return given.astype(np.int64)
