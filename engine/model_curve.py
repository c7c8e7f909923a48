"""The stock-recruit curve of an assessment model, to which deviations can be exported."""

from typing import Self

from pydantic import ConfigDict, Field, model_validator

from engine.errors import InputError
from engine.records import Floats, Record


class ModelCurve(Record):
    """A Stock Synthesis model's own Beverton-Holt curve, which its deviations are about."""

    model_config = ConfigDict(allow_inf_nan=False)

    r0: float | None = Field(
        default=None, title="R0", description="The model's unfished recruitment.", gt=0
    )
    ssb0: float | None = Field(
        default=None, title="SSB0", description="The model's unfished SSB.", gt=0
    )
    steepness: float | None = Field(
        default=None, title="Steepness", description="The model's steepness.", gt=0.2, le=1
    )

    @model_validator(mode="after")
    def _all_or_none(self) -> Self:
        if len({value is None for _, value in self}) > 1:
            raise InputError("Give all of R0, SSB0 and steepness, or none.")
        return self

    def expected(self, ssb: Floats) -> Floats | None:
        """Mean recruitment, 4 h R0 S / (SSB0 (1 - h) + S (5 h - 1)), if a curve is given."""
        if not (self.r0 and self.ssb0 and (h := self.steepness)):
            return None
        return 4 * h * self.r0 * ssb / (self.ssb0 * (1 - h) + ssb * (5 * h - 1))
