"""An assessment's estimates by year and age."""

from typing import Self

import numpy as np
from pydantic import model_validator

from engine.errors import InputError
from engine.records import FloatField, Floats, IntegerField, Mask, Record


class AtAge(Record):
    """Matrices with a row a year and a column an age. NaN marks a value that was not estimated.

    `numbers` are at the start of the year, and numbers times weights are in the unit of SSB.
    Last rows with neither numbers nor F hold what the file gives for future years.
    """

    years: IntegerField
    ages: IntegerField
    numbers: FloatField
    f: FloatField
    m: FloatField
    stock_weight: FloatField
    catch_weight: FloatField
    maturity: FloatField
    f_before_spawning: FloatField
    m_before_spawning: FloatField
    catch_numbers: FloatField | None = None
    # The share of the catch in numbers that is landed, and the weights of the two parts.
    landed_fraction: FloatField | None = None
    landings_weight: FloatField | None = None
    discards_weight: FloatField | None = None
    # The pattern of F, on any scale, that the file gives for years that have no F.
    selectivity: FloatField | None = None
    plus_group: bool = True
    fbar_ages: tuple[int, int] | None = None

    @model_validator(mode="after")
    def _check_shapes(self) -> Self:
        for name, axis in (("years", self.years), ("ages", self.ages)):
            if len(axis) == 0 or (np.diff(axis) != 1).any():
                raise InputError(f"At-age data: {name} must be consecutive and ascending.")
        for name, matrix in self:
            if isinstance(matrix, np.ndarray) and matrix.dtype.kind == "f":
                self._check_matrix(name, matrix)
        if self.landed_fraction is not None:
            for row, column in np.argwhere(self.landed_fraction > 1)[:1]:
                raise InputError(
                    f"At-age data: landed_fraction is above 1 in {self.years[row]} "
                    f"at age {self.ages[column]}."
                )
        return self

    def _check_matrix(self, name: str, matrix: Floats) -> None:
        if matrix.shape != (len(self.years), len(self.ages)):
            raise InputError(
                f"At-age data: {name} has shape {matrix.shape}, "
                f"but there are {len(self.years)} years and {len(self.ages)} ages."
            )
        for row, column in np.argwhere(matrix < 0)[:1]:
            raise InputError(
                f"At-age data: {name} is negative in {self.years[row]} at age {self.ages[column]}."
            )

    @property
    def future(self) -> Mask:
        """The last rows, which have no numbers: years for which the file gives only inputs."""
        empty = np.asarray(np.isnan(self.numbers).all(axis=1))
        return np.asarray(np.logical_and.accumulate(empty[::-1])[::-1])

    def ssb(self) -> Floats:
        """SSB at spawning time: the sum over ages of N w mat exp(-pF F - pM M)."""
        survival = spawning_survival(self.f, self.m, self.f_before_spawning, self.m_before_spawning)
        biomass = self.numbers * self.stock_weight * self.maturity * survival
        return np.asarray(np.where(self.maturity == 0, 0, biomass).sum(axis=1))


def spawning_survival(f: Floats, m: Floats, f_before: Floats, m_before: Floats) -> Floats:
    """exp(-pF F - pM M). A rate that is not known yet does not matter if spawning precedes it."""
    return np.exp(
        -np.where(f_before == 0, 0, f_before * f) - np.where(m_before == 0, 0, m_before * m)
    )
