"""How a backtest's forecasts are judged."""

from typing import Literal, Self

from pydantic import Field, model_validator

from engine.errors import InputError
from engine.records import Record


class ValueSettings(Record):
    """None of these changes a forecast, so none needs a new backtest."""

    reference: Literal["geomean", "geomean10"] = Field(
        default="geomean",
        title="Reference",
        description="What MSESS is measured against: the geometric mean of all training years "
        "(geomean) or of the last ten (geomean10).",
    )
    scale: Literal["log", "natural"] = Field(
        default="log",
        title="Error scale",
        description="RMSE and MSESS of log recruitment (log), or of recruitment itself against "
        "the arithmetic mean of the forecast (natural), which a few large year classes dominate.",
    )
    since: int | None = Field(
        default=None, title="First year scored", description="Score no year before this one."
    )
    until: int | None = Field(
        default=None, title="Last year scored", description="Score no year after this one."
    )

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.since is not None and self.until is not None and self.since > self.until:
            raise InputError(f"The first year scored, {self.since}, is after the last.")
        return self


class Stakes(Record):
    """A user who can pay `cost` to avoid a `loss` that comes if recruitment is in a tercile."""

    event: Literal["low", "medium", "high"] = Field(default="low", title="Event")
    cost: float = Field(title="Cost", gt=0, allow_inf_nan=False)
    loss: float = Field(title="Loss", gt=0, allow_inf_nan=False)
