"""The stock-recruit curve of the model that deviations are exported to."""

from typing import Self

from pydantic import ConfigDict, Field, model_validator

from engine.errors import InputError
from engine.records import Record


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
