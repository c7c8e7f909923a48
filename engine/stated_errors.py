"""What an assessment's own file says of the error in its last state."""

from typing import Self

import numpy as np
from pydantic import model_validator

from engine.errors import InputError
from engine.records import FloatField, Floats, IntegerField, Record


class ModelForecast(Record):
    """The assessment model's own forecast, with standard errors, in the units of the series.

    The first year's SSB follows from the last assessed year. Later ones depend on `catch`, and
    their errors include the model's own doubt about future recruitment. NaN marks a gap.
    """

    years: IntegerField
    ssb: FloatField
    ssb_sd: FloatField
    recruitment: FloatField
    recruitment_sd: FloatField
    catch: FloatField

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.years.size == 0 or any(series.shape != self.years.shape for _, series in self):
            raise InputError("The model's forecast needs one value a year of every series.")
        return self


class StatedErrors(Record):
    """Errors of the stock in `year`, in whichever forms the file has. Ages are the at-age data's.

    Standard errors and bounds of the series of SSB and recruitment are in `Stock.uncertainty`.
    Those of years after the series end are in `forecast`, and `year` is then the first of them.
    """

    # For a sentence: "SAM's covariance of the last state".
    source: str
    year: int
    # Of log numbers at the start of the year: a row and a column an age.
    log_covariance: FloatField | None = None
    # Numbers at the start of the year, in the at-age data's unit: a row a replicate.
    numbers: FloatField | None = None
    # Posterior draws of the year's SSB, in the unit of SSB.
    ssb: FloatField | None = None
    forecast: ModelForecast | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        dimensions = {"log_covariance": 2, "numbers": 2, "ssb": 1}
        given = {name: each for name in dimensions if (each := getattr(self, name)) is not None}
        if not given and self.forecast is None:
            raise InputError(f"{self.source}: there is no standard error, covariance or draw.")
        for name, values in given.items():
            if values.ndim != dimensions[name] or values.size == 0 or np.isnan(values).any():
                raise InputError(f"{self.source}: {name} is incomplete.")
        if self.log_covariance is not None and not is_covariance(self.log_covariance):
            raise InputError(f"{self.source}: log_covariance is not a covariance matrix.")
        return self

    def require_ages(self, count: int) -> None:
        """Raise `InputError` unless whatever is given by age has this many ages."""
        for matrix in (self.log_covariance, self.numbers):
            if matrix is not None and matrix.shape[1] != count:
                raise InputError(
                    f"{self.source}: there are {matrix.shape[1]} ages, "
                    f"but the at-age data have {count}."
                )


def is_covariance(matrix: Floats) -> bool:
    """Whether it is square, symmetric and positive semi-definite, to within rounding."""
    if matrix.shape != matrix.T.shape or not np.isfinite(matrix).all():
        return False
    rounding = 1e-6 * np.abs(matrix).max()
    symmetric = np.allclose(matrix, matrix.T, atol=rounding)
    return symmetric and bool(np.linalg.eigvalsh(matrix).min() >= -rounding)
