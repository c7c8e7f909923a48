"""The design of a backtest."""

from typing import Literal

from pydantic import Field, field_validator

from engine.errors import InputError
from engine.forecast import MAX_HORIZON, Simulation
from engine.forecasters.contract import MIN_YEARS


class BacktestSettings(Simulation):
    """With a stock and a method, these settle every number in the result."""

    horizons: tuple[int, ...] = Field(
        default=(1, 5),
        title="Horizons",
        description="Years from the last training year to the one scored.",
    )
    min_train: int = Field(
        default=20,
        title="First window",
        description="The number of years on which the first forecast is trained.",
        ge=MIN_YEARS,
    )
    window: Literal["expanding", "sliding"] = Field(
        default="expanding",
        title="Window",
        description="An expanding window trains on all earlier years. "
        "A sliding one keeps the length of the first.",
    )
    vintages: bool = Field(
        default=False,
        title="Assessments as published",
        description="Train on each earlier assessment as it was published, "
        "not on cuts of the latest one. The stock needs several vintages.",
    )

    @field_validator("horizons")
    @classmethod
    def _ascending(cls, horizons: tuple[int, ...]) -> tuple[int, ...]:
        if not horizons or not 1 <= min(horizons) <= max(horizons) <= MAX_HORIZON:
            raise InputError(f"Horizons: give at least one, each from 1 to {MAX_HORIZON} years.")
        return tuple(sorted(set(horizons)))

    @property
    def years_kept(self) -> int | None:
        """The most years that a forecast trains on, or None for all of them."""
        return self.min_train if self.window == "sliding" else None
