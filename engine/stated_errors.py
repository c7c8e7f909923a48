"""What an assessment's own file says of the error in its last state."""

from typing import Self

import numpy as np
from pydantic import model_validator

from engine.errors import InputError
from engine.records import FloatField, Record


class StatedErrors(Record):
    """Errors of the stock in `year`, in whichever forms the file has. Ages are the at-age data's.

    Standard errors and bounds of the series of SSB and recruitment are in `Stock.uncertainty`.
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

    @model_validator(mode="after")
    def _check(self) -> Self:
        dimensions = {"log_covariance": 2, "numbers": 2, "ssb": 1}
        given = {name: each for name in dimensions if (each := getattr(self, name)) is not None}
        if not given:
            raise InputError(f"{self.source}: there is no covariance, replicate or draw.")
        for name, values in given.items():
            if values.ndim != dimensions[name] or values.size == 0 or np.isnan(values).any():
                raise InputError(f"{self.source}: {name} is incomplete.")
        return self
