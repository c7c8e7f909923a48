"""How a backtest's forecasts are judged."""

from typing import Literal, Self

from pydantic import Field, model_validator

from engine.backtest.settings import BacktestSettings
from engine.errors import InputError
from engine.records import Record


class ValueBacktestSettings(BacktestSettings):
    """The backtest behind a value. Forecasts beyond a year overlap, so it asks for none."""

    horizons: tuple[int, ...] = Field(
        default=(1,),
        title="Horizons",
        description="Years from the last training year to the one scored.",
    )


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

    event: Literal["low", "medium", "high"] = Field(
        default="low", title="Event", description="What brings the loss: low, medium or high."
    )
    cost: float = Field(
        title="Cost", description="What protecting costs you a year.", gt=0, allow_inf_nan=False
    )
    loss: float = Field(
        title="Loss", description="What the event costs unprotected.", gt=0, allow_inf_nan=False
    )
