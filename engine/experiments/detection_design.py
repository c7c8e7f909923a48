"""The design of the experiment on detecting a stock-recruit relationship."""

import math
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from engine.checks import require_analysable
from engine.comparison.metrics import depletion
from engine.curves.fit import fit_curve
from engine.curves.forms import BEVERTON_HOLT, RICKER
from engine.dcca import WINDOW
from engine.errors import FitError, InputError
from engine.experiments.design import Design, require_size
from engine.history import History
from engine.regimes.null import MAX_RHO, own_rho
from engine.stock import Stock

MAX_SERIES = 10_000_000
MIN_YEARS, MAX_YEARS = 10, 200


class DetectionDesign(Design):
    """Every combination of the factors is a cell. The default levels are Sellinger's."""

    curves: tuple[Literal["beverton_holt", "ricker"], ...] = Field(
        default=("beverton_holt", "ricker"),
        title="Curves",
        description="The true relationship: beverton_holt, ricker or both.",
    )
    ssb_series: tuple[Literal["uniform", "ar1", "stretched"], ...] = Field(
        default=("uniform", "ar1"),
        title="SSB series",
        description="uniform draws each year afresh between the depletion level and unfished SSB; "
        "ar1 wanders between them; stretched wanders on the log scale and puts every series' 5th "
        "and 95th percentiles exactly on them.",
    )
    steepness: tuple[Annotated[float, Field(ge=0.2, le=1)], ...] = Field(
        default=(0.3, 0.5, 0.7, 0.9),
        title="Steepness",
        description="The share of unfished recruitment at a fifth of unfished SSB, from 0.2 to 1.",
    )
    depletion: tuple[Annotated[float, Field(ge=0.001, le=0.99)], ...] = Field(
        default=(0.1, 0.5),
        title="Depletion",
        description="The lowest SSB as a share of the unfished. A lower one gives more contrast.",
    )
    sigma: tuple[Annotated[float, Field(ge=0.01, le=5)], ...] = Field(
        default=(0.1, 0.3, 0.5, 0.7, 0.9),
        title="Sigma",
        description="The sd of log recruitment about the curve.",
    )
    years: int = Field(
        default=40, title="Years", description="The length of a series.", ge=MIN_YEARS, le=MAX_YEARS
    )
    replicates: int = Field(
        default=1000, title="Replicates", description="Series in each cell.", ge=20, le=20_000
    )
    rho: float = Field(
        default=0,
        title="Noise autocorrelation",
        description="The lag-1 autocorrelation of log recruitment about the curve.",
        ge=-MAX_RHO,
        le=MAX_RHO,
    )
    ssb_rho: float = Field(
        default=0.7,
        title="SSB autocorrelation",
        description="The lag-1 autocorrelation of the ar1 and stretched series.",
        ge=-MAX_RHO,
        le=MAX_RHO,
    )
    window: int = Field(
        default=WINDOW,
        title="DCCA window",
        description="Trends are removed within boxes one year longer than this.",
        ge=5,
        le=100,
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.window >= self.years:
            raise InputError(
                f"DCCA window: should be less than the {self.years} years, not {self.window}."
            )
        factors = (self.curves, self.ssb_series, self.steepness, self.depletion, self.sigma)
        cells = math.prod(map(len, factors))
        require_size(cells, 2000, "cells")
        require_size(cells * self.replicates, MAX_SERIES, "simulated series")
        return self


def like_stock(design: DetectionDesign, stock: Stock) -> DetectionDesign:
    """The stock's own length, contrast in SSB, and noise about the better of the two curves."""
    require_analysable(stock)
    if stock.ssb is None:
        raise InputError(f"{stock.name}: this experiment needs SSB.")
    history = History.of(stock)
    try:
        pairs = history.require_pairs(MIN_YEARS)
        curves = [fit_curve(form, history) for form in (BEVERTON_HOLT, RICKER)]
    except FitError as error:
        raise InputError(f"{stock.name}: {error}.") from None
    best = min(curves, key=lambda curve: curve.aicc)
    try:
        return design.replace(
            ssb_series=("stretched",),
            depletion=(max(round(depletion(pairs.ssb), 3), 0.001),),
            sigma=(round(best.sigma, 2),),
            years=len(pairs),
            window=min(design.window, len(pairs) - 1),
            rho=round(own_rho(pairs.years, best.residuals), 2),
            ssb_rho=round(own_rho(pairs.years, np.log(pairs.ssb)), 2),
        )
    except InputError as error:
        raise InputError(f"{stock.name} is outside the experiment's range. {error}") from None
