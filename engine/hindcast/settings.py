"""The design of an SSB hindcast."""

from pydantic import Field, field_validator

from engine.errors import InputError
from engine.forecast import MAX_HORIZON, Simulation
from engine.forecasters.contract import MIN_YEARS


class HindcastSettings(Simulation):
    """With a stock and a method, these settle every number in the result."""

    horizons: tuple[int, ...] = Field(
        default=(3, 5, 10),
        title="Horizons",
        description="Years from the last training year to the one scored.",
    )
    starts: tuple[int, ...] = Field(
        default=(10, 20),
        title="Years before the end",
        description="Years before the end of the assessment at which a forecast starts.",
    )
    every_year: bool = Field(
        default=False,
        title="Start from every year",
        description="Start from every year that has enough data before it. It takes about ten "
        "times as long.",
    )
    min_train: int = Field(
        default=MIN_YEARS,
        title="Fewest training years",
        description="A start needs this many estimated recruitments up to it.",
        ge=MIN_YEARS,
    )
    process_error: bool = Field(
        default=True,
        title="Assessed survival",
        description="Cohorts survive as the assessment found, where that differs from F and M. "
        "The baseline is then the assessment's own SSB.",
    )
    pool_by_horizon: bool = Field(
        default=True,
        title="Pool by horizon",
        description="Methods that use the recent past take one year more than the horizon, as in "
        "Van Beveren et al.",
    )

    @field_validator("horizons")
    @classmethod
    def _horizons(cls, horizons: tuple[int, ...]) -> tuple[int, ...]:
        if not horizons or not 1 <= min(horizons) <= max(horizons) <= MAX_HORIZON:
            raise InputError(f"Horizons: give at least one, each from 1 to {MAX_HORIZON} years.")
        return tuple(sorted(set(horizons)))

    @field_validator("starts")
    @classmethod
    def _starts(cls, starts: tuple[int, ...]) -> tuple[int, ...]:
        if not starts or not 1 <= min(starts) <= max(starts) <= 1000:
            raise InputError("Starts: give at least one, in years before the end, such as 10,20.")
        return tuple(sorted(set(starts)))
