"""The design of the experiment on regime detectors."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from engine.checks import require_analysable
from engine.errors import InputError
from engine.experiments.design import Design, require_size
from engine.history import History
from engine.regimes.null import MAX_RHO, own_rho
from engine.regimes.settings import DetectorSettings
from engine.stock import Stock

MAX_SERIES = 250_000
MAX_YEARS = 200


class RegimeDesign(Design, DetectorSettings):
    """Every combination of autocorrelation, size and date is a cell, and so is a size of zero."""

    rho: tuple[Annotated[float, Field(ge=-MAX_RHO, le=MAX_RHO)], ...] = Field(
        default=(0, 0.5, 0.8),
        title="Autocorrelation",
        description="The lag-1 autocorrelation of log recruitment within a regime.",
    )
    sizes: tuple[Annotated[float, Field(gt=0, le=10)], ...] = Field(
        default=(1, 2, 3),
        title="Shift sizes",
        description="The fall in mean log recruitment, in multiples of sigma. Series with no "
        "shift are always added.",
    )
    dates: tuple[Annotated[int, Field(ge=2, le=MAX_YEARS)], ...] = Field(
        default=(21,),
        title="Shift dates",
        description="The first year of the new regime, where the series starts in year 1.",
    )
    sigma: float = Field(
        default=0.6,
        title="Sigma",
        description="The sd of log recruitment within a regime.",
        ge=0.01,
        le=5,
    )
    years: int = Field(
        default=40, title="Years", description="The length of a series.", ge=12, le=MAX_YEARS
    )
    replicates: int = Field(
        default=200, title="Replicates", description="Series in each cell.", ge=10, le=10_000
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if max(self.dates) > self.years:
            raise InputError(
                f"Shift dates: should be within the {self.years} years, not {max(self.dates)}."
            )
        if 2 * self.min_years > self.years:
            raise InputError(
                f"Shortest regime: two of {self.min_years} years do not fit in {self.years}."
            )
        cells = len(self.rho) * (len(self.sizes) + 1) * len(self.dates)
        require_size(cells, 1000, "cells")
        require_size(cells * self.replicates, MAX_SERIES, "simulated series")
        return self


def like_stock(design: RegimeDesign, stock: Stock) -> RegimeDesign:
    """The stock's own length, sd and autocorrelation, with each date at its place in the series."""
    require_analysable(stock)
    history = History.of(stock)
    x, n = history.observed, len(history.observed)
    try:
        return design.replace(
            rho=(round(own_rho(history.observed_years, x), 2),),
            sigma=round(float(x.std(ddof=1)), 2),
            years=n,
            dates=[max(2, 1 + (date - 1) * n // design.years) for date in design.dates],
        )
    except InputError as error:
        raise InputError(f"{stock.name} is outside the experiment's range. {error}") from None
