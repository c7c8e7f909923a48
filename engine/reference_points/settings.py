"""What reference points assume. Flags and controls derive from these."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, ConfigDict, Field, field_validator, model_validator

from engine.errors import InputError
from engine.numbers import brief
from engine.projection.harvest import MAX_F
from engine.projection.settings import Span
from engine.records import Record

# Where two fit alike the earlier is kept, so the one that can never be flat comes first.
CURVES = ("hockey_stick", "ricker", "beverton_holt")
WHOLE_SERIES, CURRENT_REGIME, EACH_CURVE = "whole_series", "current_regime", "each_curve"
ASSUMPTIONS = (WHOLE_SERIES, CURRENT_REGIME, EACH_CURVE)
# The last years of each replicate, which stand for the equilibrium.
KEPT_YEARS = 50
FEWEST_REPLICATES = 50


def _names(given: Any) -> Any:
    return given.replace(",", " ").split() if isinstance(given, str) else given


def _among(given: tuple[str, ...], known: tuple[str, ...]) -> tuple[str, ...]:
    if not given or not set(given) <= set(known):
        unknown = "".join(f" {name!r} is none of them" for name in given if name not in known)
        raise ValueError(f"choose from {', '.join(known)}{';' if unknown else ''}{unknown[:80]}")
    return tuple(name for name in known if name in given)


Names = Annotated[tuple[str, ...], BeforeValidator(_names)]


class ReferencePointSettings(Record):
    """With a stock, these settle every reference point. Biomasses are in the unit of SSB."""

    model_config = ConfigDict(allow_inf_nan=False)

    fbar_ages: Span | None = Field(
        default=None,
        title="Ages of F",
        description="F is the mean over these ages, such as 2-4. By default they are the "
        "assessment's, or else the most fished age.",
    )
    biology_years: Span = Field(
        default="5",
        title="Biology years",
        description="Weights, maturity and M come from this many last years, or from a range "
        "such as 2011-2020.",
    )
    selectivity_years: Span = Field(
        default="5",
        title="Selectivity years",
        description="Selectivity and the landed share come from this many last years, or from a "
        "range.",
    )
    averaged: bool = Field(
        default=False,
        title="Average biology and selectivity",
        description="Use the means of the biology and selectivity years, and not a random one.",
    )
    curves: Names = Field(
        default=CURVES,
        title="Curves",
        description="The stock-recruit curves that compete in each replicate: hockey_stick, "
        "ricker, beverton_holt.",
    )
    breakpoint: float | None = Field(
        default=None,
        title="Breakpoint",
        description="Fix the hockey stick's breakpoint at this SSB. By default it is fitted.",
        gt=0,
    )
    assumptions: Names = Field(
        default=ASSUMPTIONS,
        title="Assumptions",
        description="The recruitment assumptions to compare: whole_series, current_regime, "
        "each_curve.",
    )
    regime_start: int | None = Field(
        default=None,
        title="Regime start",
        description="The first year of recruitment in the current regime. By default that of the "
        "last shift found.",
    )
    autocorrelation: bool = Field(
        default=True,
        title="Autocorrelated recruitment",
        description="Recruitment deviations keep the lag-1 correlation of the residuals.",
    )
    blim: float | None = Field(
        default=None,
        title="Blim",
        description="The limit SSB. By default it follows from the stock type.",
        gt=0,
    )
    stock_type: int | None = Field(
        default=None,
        title="Stock type",
        description="The ICES stock type, 1 to 6, which gives Blim. By default it is suggested "
        "from the stock-recruit pairs.",
        ge=1,
        le=6,
    )
    ssb_sd: float | None = Field(
        default=None,
        title="Log sd of SSB",
        description="The error of the last SSB, which sets Bpa above Blim. By default the "
        "assessment's, but at least 0.2.",
        ge=0,
        le=2,
    )
    btrigger: float | None = Field(
        default=None,
        title="MSY Btrigger",
        description="The SSB below which the advice rule lowers F; 0 means no trigger. By default "
        "it follows from Bpa and the recent F.",
        ge=0,
    )
    fcv: float = Field(
        default=0.212,
        title="Advice error Fcv",
        description="The sd of each year's new error in log F.",
        ge=0,
        le=1,
    )
    fphi: float = Field(
        default=0.423,
        title="Fphi",
        description="The lag-1 correlation of the error in log F.",
        ge=-0.95,
        le=0.95,
    )
    ssbcv: float = Field(
        default=0.0,
        title="SSB error",
        description="SSBcv: the log sd of the SSB that the advice rule sees.",
        ge=0,
        le=1,
    )
    spr: int = Field(
        default=40,
        title="SPR of the proxy (%)",
        description="The US proxy for FMSY leaves this percentage of unfished SSB per recruit.",
        ge=5,
        le=95,
    )
    replicates: int = Field(
        default=1000,
        title="Replicates",
        description="Stocks simulated at each F.",
        ge=FEWEST_REPLICATES,
        le=5000,
    )
    years: int = Field(
        default=200,
        title="Years",
        description=f"Years simulated, of which the last {KEPT_YEARS} are kept.",
        ge=2 * KEPT_YEARS,
        le=500,
    )
    f_values: int = Field(
        default=101, title="Values of F", description="Values of F in a scan.", ge=21, le=201
    )
    f_max: float | None = Field(
        default=None,
        title="Highest F",
        description="The end of each scan. By default a trial run finds how far it must reach.",
        ge=0.01,
        le=MAX_F,
    )
    seed: int = Field(
        default=1, title="Seed", description="The same seed gives the same result.", ge=0, lt=2**53
    )

    @field_validator("curves")
    @classmethod
    def _known_curves(cls, given: tuple[str, ...]) -> tuple[str, ...]:
        return _among(given, CURVES)

    @field_validator("assumptions")
    @classmethod
    def _known_assumptions(cls, given: tuple[str, ...]) -> tuple[str, ...]:
        return _among(given, ASSUMPTIONS)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.breakpoint and "hockey_stick" not in self.curves:
            raise InputError("A breakpoint is given, but the curves leave out the hockey stick.")
        if self.blim and self.stock_type:
            raise InputError("Give Blim or a stock type, not both: the type only serves to set it.")
        if self.blim and self.btrigger and self.btrigger < self.blim:
            raise InputError(
                f"Btrigger, {brief(self.btrigger, 7)}, is below Blim, {brief(self.blim, 7)}. "
                "For no trigger, give 0."
            )
        if self.regime_start is not None and CURRENT_REGIME not in self.assumptions:
            raise InputError("A regime start is given, but the assumptions leave out the regime.")
        return self
